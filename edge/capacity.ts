// Turns requests away once those in flight hold all the memory, or all the places in the queue, that is set aside.
import type { EndpointLimits } from "./limits.ts";
import { refuse } from "./problem.ts";

/** One request's share. */
export interface Lease {
  /** Claims room for a body of `bytes` in all. */
  hold(bytes: number): void;
  /** Claims a place in the queue. */
  enqueue(): void;
  release(): void;
}

interface Share {
  bytes: number;
  isQueued: boolean;
  /** Milliseconds since 1970. */
  readonly expiry: number;
}

const busy = (): Error => refuse("busy", "The server has all the work that it can hold. Try again shortly.");

export class Capacity {
  readonly #limits: EndpointLimits;
  readonly #shares = new Set<Share>();

  constructor(limits: EndpointLimits) {
    this.#limits = limits;
  }

  lease(): Lease {
    const { held, queue, uploadSeconds, workSeconds } = this.#limits;
    const share = { bytes: 0, isQueued: false, expiry: Date.now() + 1000 * (uploadSeconds + workSeconds) };
    this.#shares.add(share);
    return {
      hold: (bytes) => {
        if (this.#total((other) => other.bytes) - share.bytes + bytes > held) throw busy();
        share.bytes = bytes;
      },
      enqueue: () => {
        if (this.#total((other) => Number(other.isQueued)) >= queue) throw busy();
        share.isQueued = true;
      },
      release: () => void this.#shares.delete(share),
    };
  }

  #total(amountOf: (share: Share) => number): number {
    const now = Date.now();
    let total = 0;
    for (const share of this.#shares) {
      // Workers can end a request without running its `finally`, so a share that is never released must lapse.
      if (share.expiry < now) this.#shares.delete(share);
      else total += amountOf(share);
    }
    return total;
  }
}

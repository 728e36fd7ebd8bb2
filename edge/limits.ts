import { clip, DEFAULT_LIMITS, fieldError, type Limits } from "../src/internal.ts";

/** What one request may ask for, and how much may wait. `bytes` counts all of a request's files, decompressed. */
export interface EndpointLimits extends Limits {
  /** Bytes of one request's body, as sent. */
  readonly upload: number;
  /** Seconds in which the body must arrive. */
  readonly uploadSeconds: number;
  /** Files in one request. */
  readonly files: number;
  /** Bytes of a layout. */
  readonly layout: number;
  /** Levels of all profiles, or gates of all dwells' moments, in one reply. A gate of a layout counts as four. */
  readonly rows: number;
  /** Dwells times the levels that each is brought to. */
  readonly projections: number;
  /** Seconds of work on one request, where the platform can interrupt it. */
  readonly workSeconds: number;
  /** Requests that are being worked on, or wait for it. */
  readonly queue: number;
  /** Bytes of all the bodies that are held at one time. */
  readonly held: number;
}

/** For Node and Deno: room for an hour of ordinary IQ (12 million values and 33 MB to the half hour). */
export const SERVER_LIMITS: EndpointLimits = {
  ...DEFAULT_LIMITS,
  upload: 100_000_000,
  uploadSeconds: 300,
  files: 2000,
  layout: 5_000_000,
  bytes: 128_000_000,
  values: 25_000_000,
  dwells: 50_000,
  rows: 250_000,
  projections: 5_000_000,
  workSeconds: 60,
  queue: 256,
  held: 600_000_000,
};

/** For Cloudflare Workers, where all requests in flight share 128 MB. */
export const WORKER_LIMITS: EndpointLimits = {
  ...DEFAULT_LIMITS,
  upload: 6_000_000,
  uploadSeconds: 120,
  files: 200,
  layout: 500_000,
  bytes: 6_000_000,
  values: 1_250_000,
  dwells: 2000,
  gates: 5000,
  bins: 4096,
  samples: 65_536,
  rows: 10_000,
  projections: 200_000,
  workSeconds: 30,
  queue: 64,
  held: 32_000_000,
};

/** How long requests in flight may take after a signal to stop. Process managers commonly allow 30 s. */
export const GRACE_MILLISECONDS = 25_000;
/** Deno Deploy kills a process 5 s after its signal. */
export const DEPLOY_GRACE_MILLISECONDS = 4000;

/** Timers count milliseconds in 31 bits, and fire at once if asked for more. */
const LONGEST_SECONDS = 2_000_000;

/** The limits that `readObservation` knows. */
export function readLimitsOf({ bytes, values, dwells, gates, bins, samples }: EndpointLimits): Limits {
  return { bytes, values, dwells, gates, bins, samples };
}

/** Lays `given` over `base`. An unknown name is an error, since a typo would leave a limit open. */
export function resolveLimits(base: EndpointLimits, given: Partial<EndpointLimits> = {}): EndpointLimits {
  for (const [name, value] of Object.entries(given)) {
    const field = `limits.${clip(name)}`;
    if (!Object.hasOwn(base, name)) {
      throw fieldError("invalid-option", field, `is not one of ${Object.keys(base).join(", ")}`);
    }
    if (!(Number.isFinite(value) && value > 0)) throw fieldError("invalid-option", field, "expected a positive number");
  }
  const limits = { ...base, ...given };
  return {
    ...limits,
    // Otherwise the largest upload would be told for ever to try again.
    held: Math.max(limits.held, limits.upload),
    uploadSeconds: Math.min(limits.uploadSeconds, LONGEST_SECONDS),
    workSeconds: Math.min(limits.workSeconds, LONGEST_SECONDS),
  };
}

// What changes at random from one dwell to the next.
import type { Vector } from "../geometry/vector.ts";
import type { Random } from "./random.ts";

/** Metres over which gusts and fading lose all but 1/e of their correlation: the size of the largest eddies. */
const CORRELATION_DEPTH = 300;
/** Gusts toward the east, the north and up, then the fading. */
const PARTS = 4;

/** Gusts and fading by height. Links that record together see the same ones. */
export class Weather {
  readonly #heights: readonly number[];
  readonly #random: Random;
  /** [height][part], each of unit variance. */
  readonly #deviates: Float64Array;

  /** `heights` must rise. */
  constructor(heights: readonly number[], random: Random) {
    this.#heights = heights;
    this.#random = random;
    this.#deviates = new Float64Array(heights.length * PARTS);
    this.advance(0);
  }

  /** Moves on to the next dwell, whose correlation with the last is `memory`. */
  advance(memory: number): void {
    const fresh = new Float64Array(PARTS);
    this.#heights.forEach((height, level) => {
      const kept = level === 0 ? 0 : Math.exp((this.#heights[level - 1] - height) / CORRELATION_DEPTH);
      for (let part = 0; part < PARTS; part++) {
        const at = level * PARTS + part;
        fresh[part] = kept * fresh[part] + Math.sqrt(1 - kept * kept) * this.#random.normal();
        this.#deviates[at] = memory * this.#deviates[at] + Math.sqrt(1 - memory * memory) * fresh[part];
      }
    });
  }

  /** The gust at a height, given the standard deviations of its horizontal and vertical components. */
  gust(height: number, horizontal: number, vertical: number): Vector {
    const [east, north, up] = this.#nearest(height);
    return [horizontal * east, horizontal * north, vertical * up];
  }

  /** The echo's fading at a height, in standard deviations. */
  fading(height: number): number {
    return this.#nearest(height)[PARTS - 1];
  }

  #nearest(height: number): Float64Array {
    let [low, high] = [0, this.#heights.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (2 * height > this.#heights[middle] + this.#heights[middle + 1]) low = middle + 1;
      else high = middle;
    }
    return this.#deviates.subarray(low * PARTS, (low + 1) * PARTS);
  }
}

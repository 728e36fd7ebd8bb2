/** Outputs thrown away after seeding, so that neighbouring seeds give unrelated streams. */
const WARM_UP = 15;

/** Seeded random numbers, from Doty-Humphrey's small fast counter generator (sfc32). */
export class Random {
  readonly #state: Int32Array;
  /** The polar method makes normal deviates in pairs: this holds the second, or NaN. */
  readonly #spare = Float64Array.of(Number.NaN);

  /** Each `stream` and `index` of one seed is a sequence of its own, so one part's draws never shift another's. */
  constructor(seed: number, stream = 0, index = 0) {
    this.#state = Int32Array.of(index, seed, stream, 1);
    for (let i = 0; i < WARM_UP; i++) this.uniform();
  }

  /** In the open interval (0, 1). */
  uniform(): number {
    const state = this.#state;
    const output = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + output;
    return (output + 2 ** 31 + 0.5) / 2 ** 32;
  }

  between(least: number, most: number): number {
    return least + (most - least) * this.uniform();
  }

  /** Zero mean and unit variance, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.#spare[0];
    if (!Number.isNaN(spare)) {
      this.#spare[0] = Number.NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const squared = x * x + y * y;
      if (squared >= 1) continue;
      const stretch = Math.sqrt((-2 * Math.log(squared)) / squared);
      this.#spare[0] = y * stretch;
      return x * stretch;
    }
  }

  /** The sum of `degrees` squared normal deviates, by Marsaglia and Tsang's (2000) method for the gamma law. */
  chiSquare(degrees: number): number {
    if (degrees < 2) return degrees === 0 ? 0 : this.normal() ** 2;
    const shape = degrees / 2 - 1 / 3;
    const slope = 1 / Math.sqrt(9 * shape);
    for (;;) {
      const x = this.normal();
      const root = 1 + slope * x;
      const cube = root * root * root;
      if (cube <= 0) continue;
      const test = this.uniform();
      const squared = x * x;
      if (test < 1 - 0.0331 * squared * squared) return 2 * shape * cube;
      if (Math.log(test) < squared / 2 + shape * (1 - cube + Math.log(cube))) return 2 * shape * cube;
    }
  }

  /** A Poisson count, by Knuth's method: for small means only. */
  count(mean: number): number {
    let count = 0;
    const least = Math.exp(-mean);
    for (let product = this.uniform(); product > least; product *= this.uniform()) count++;
    return count;
  }
}

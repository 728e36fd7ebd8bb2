// Point targets that cross a scatter volume: birds, aircraft, and the air itself where receivers must share it.
import { add, dot, scale, subtract, type Vector } from "../geometry/vector.ts";
import type { ScatterVolume } from "../geometry/volume.ts";
import { type Path, pathLength } from "./paths.ts";
import type { Radar } from "./radar.ts";
import type { Random } from "./random.ts";
import type { Coherent } from "./signal.ts";

/** One target's way through a volume, whose weight makes its power a Gaussian in time. */
export interface Passage {
  /** Metres from the volume's centre when it is strongest, at `middle` seconds into the dwell. */
  readonly nearest: Vector;
  readonly middle: number;
  readonly velocity: Vector;
  /** Seconds: one standard deviation of its power. */
  readonly crossing: number;
  readonly turns: number;
}

/** Standard deviations to which the air's scatterers are followed: 44 dB down. */
const AIR_REACH = 4.5;
/** Scatterers in flight at once. Some 25 of them matter at any instant, which makes the sum near enough Gaussian. */
const LANES = 64;
/** Seconds, in place of for ever: a target at rest still needs a finite crossing time. */
const LONGEST_LIFE = 1e5;
/** An eddy lasts this many of the echo's coherence times, which widens the spectrum by under 1%. */
const EDDY_LIFE = 8;

/** A scatter volume, seen in units in which its weight is a round Gaussian of unit variance. */
export class RoundVolume {
  /** The rows of the covariance's Cholesky factor. */
  readonly #rows: readonly [Vector, Vector, Vector];
  readonly #shortestCrossing: number;

  constructor({ covariance: [xx, yy, zz, xy, xz, yz] }: ScatterVolume, sampleInterval: number) {
    const a = Math.sqrt(xx);
    const [b, d] = [xy / a, xz / a];
    const c = Math.sqrt(yy - b * b);
    const e = (yz - b * d) / c;
    this.#rows = [
      [a, 0, 0],
      [b, c, 0],
      [d, e, Math.sqrt(zz - d * d - e * e)],
    ];
    this.#shortestCrossing = sampleInterval;
  }

  /**
   * A passage at a random distance from the centre, drawn by the volume's weight. Its `middle` is 0. A target that
   * lasts only `life` seconds, as a standard deviation, has time for a fourth axis of that weight.
   */
  passage(velocity: Vector, random: Random, life: number = LONGEST_LIFE): Passage {
    const [first, second, third] = this.#rows;
    const x = velocity[0] / first[0];
    const y = (velocity[1] - second[0] * x) / second[1];
    const round: Vector = [x, y, (velocity[2] - third[0] * x - third[1] * y) / third[2]];
    const crossing = 1 / Math.hypot(...round, 1 / life);
    const anywhere: Vector = [random.normal(), random.normal(), random.normal()];
    const aside = subtract(anywhere, scale(round, (dot(anywhere, round) + random.normal() / life) * crossing ** 2));
    return {
      nearest: [dot(first, aside), dot(second, aside), dot(third, aside)],
      middle: 0,
      velocity,
      crossing: Math.max(crossing, this.#shortestCrossing),
      turns: random.uniform(),
    };
  }
}

/** A passage's echo by one path. `power` is its peak; it is followed for `reach` standard deviations. */
export function passageEcho(passage: Passage, path: Path, power: number, reach: number, radar: Radar): Coherent {
  const { nearest, middle, velocity, crossing, turns } = passage;
  const { sampleInterval, plan } = radar;
  const peak = Math.log(power * path.share) / 2;
  return {
    start: (middle - reach * crossing) / sampleInterval,
    end: (middle + reach * crossing) / sampleInterval,
    logAmplitude: (sample) => peak - ((sample * sampleInterval - middle) / crossing) ** 2 / 4,
    turns(sample) {
      const seconds = sample * sampleInterval;
      return turns + path.shift * seconds - pathLength(path, nearest, velocity, seconds - middle) / plan.wavelength;
    },
  };
}

/** The air in one gate of one dwell, as scatterers that each keep a turbulent velocity of their own. */
export function airPassages(
  volume: RoundVolume,
  wind: Vector,
  turbulence: number,
  { plan, duration }: Radar,
  random: Random,
): Passage[] {
  const life = Math.min((EDDY_LIFE * plan.wavelength) / (4 * Math.PI * turbulence), LONGEST_LIFE);
  const passages: Passage[] = [];
  for (let lane = 0; lane < LANES; lane++) {
    // One scatterer follows another, so the number in flight does not change. The first is already under way.
    for (let entry = 0, passed = random.uniform(); entry < duration; passed = 0) {
      const velocity = add(wind, scale([random.normal(), random.normal(), random.normal()], turbulence));
      const passage = volume.passage(velocity, random, life);
      const lasts = 2 * AIR_REACH * passage.crossing;
      passages.push({ ...passage, middle: entry + (0.5 - passed) * lasts });
      entry += (1 - passed) * lasts;
    }
  }
  return passages;
}

/** The echoes of `airPassages`, whose mean power is `power` in all. */
export function airEchoes(
  passages: readonly Passage[],
  paths: readonly Path[],
  power: number,
  radar: Radar,
): Coherent[] {
  const peak = (power * 2 * AIR_REACH) / (LANES * Math.sqrt(2 * Math.PI));
  return passages.flatMap((passage) => paths.map((path) => passageEcho(passage, path, peak, AIR_REACH, radar)));
}

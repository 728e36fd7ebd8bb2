// The skewness of the upward velocity at one level.
import { FEWEST_DWELLS, linearGains } from "../../geometry/stress.ts";
import type { StressFields } from "../../profile/turbulence-fields.ts";
import { type Fluctuation, partnersOf } from "./fluctuation.ts";
import { blockAt, blocksFor, type Timing, varianceOfSum } from "./sampling-error.ts";

const UP = [[0, 0, 1]];

/** In each of `first`'s dwells, from the beams that record with it: w and its variance from noise. */
function risesOf(first: Fluctuation, beams: readonly Fluctuation[]): Record<"w" | "noises", number[]> | undefined {
  const together = beams.filter((beam) => beam === first || partnersOf(first, beam));
  const rows = together.map(({ sample }) => sample.bragg);
  const [gains] = linearGains(
    rows,
    together.map(({ variance }) => variance),
    Math.sqrt(first.variance),
    UP,
  );
  if (!gains) return undefined;
  const w = first.noises.slice().fill(0);
  const noises = w.slice();
  together.forEach((beam, k) => {
    const partners = beam === first ? undefined : partnersOf(first, beam);
    for (let i = 0; i < w.length; i++) {
      const j = partners ? partners[i] : i;
      w[i] += j < 0 ? Number.NaN : gains[k] * beam.departures[j];
      noises[i] += gains[k] * gains[k] * beam.noises[j];
    }
  });
  return { w, noises };
}

/** It needs a vertical beam, or beams that record together, and w must vary by more than its noise. */
export function addSkewness(fields: StressFields, beams: readonly Fluctuation[], timing: Timing): void {
  const steepness = ({ sample: { bragg } }: Fluctuation): number => bragg[2] ** 2 / (bragg[0] ** 2 + bragg[1] ** 2);
  const first = beams.reduce((best, beam) => (steepness(beam) > steepness(best) ? beam : best));
  const rises = risesOf(first, beams);
  if (!rises) return;
  const { w, noises } = rises;
  let count = 0;
  let second = 0;
  let third = 0;
  let noise = 0;
  for (let i = 0; i < w.length; i++) {
    if (Number.isNaN(w[i])) continue;
    count++;
    second += w[i] * w[i];
    third += w[i] * w[i] * w[i];
    noise += noises[i];
  }
  if (count < FEWEST_DWELLS || !(second > 2 * noise)) return;
  const variance = (second - noise) / count;
  const cube = variance * Math.sqrt(variance);
  const skewness = third / count / cube;
  const blocks = blocksFor(w.length);
  for (let i = 0; i < w.length; i++) {
    // A dwell pulls the third moment itself, and through the mean and the variance.
    const square = w[i] * w[i];
    const pull =
      (w[i] * (square - (3 * second) / count)) / cube - skewness * (1 + (1.5 * (square - second / count)) / variance);
    blocks[blockAt(first.sample.profile.beam.times[i], timing, blocks)] += pull / count || 0;
  }
  fields.wSkewness = skewness;
  fields.wSkewnessError = Math.sqrt(varianceOfSum(blocks));
}

// A beam whose tilt is wrong has its gates at other heights than stated. Reflectivity depends mostly on height, so the
// beam's profile of power is then a stretched copy of the other beams'.
import { integrationEffect } from "../../spectra/integration.ts";
import { isPlain, showsReflectivity } from "../peaks/gains.ts";
import type { BeamPeaks } from "../types.ts";

/** In the logarithm of power: patches of reflectivity make a period's beams differ by about 0.5 dB. */
const PATCHINESS = 0.12;
/** Such a patch spans about this many gates. */
const GATES_PER_PATCH = 2;

/** [gate]: the logarithm of the strongest echo's power, or NaN. */
function powersOf({ peaks, span, pulses }: BeamPeaks): number[] {
  return peaks.map((found) => {
    const peak = found.find(isPlain);
    return Math.log(peak ? peak.snr / integrationEffect(peak.velocity, 0, span, pulses).response : Number.NaN);
  });
}

/** The weighted squares of a beam's differences from the others, if its heights are `stretch` times those stated. */
function misfitOf(
  own: BeamPeaks,
  powers: readonly number[],
  others: readonly [BeamPeaks, number[]][],
  stretch: number,
): number[] {
  const [sums, counts, noises] = [0, 0, 0].map(() => powers.map(() => 0));
  for (const [{ points }, theirs] of others) {
    let below = 0;
    const shares: number[] = [];
    const differences = own.points.map(({ height }, gate) => {
      while (below < points.length - 2 && points[below + 1].height < stretch * height) below++;
      const share = (stretch * height - points[below].height) / (points[below + 1]?.height - points[below].height);
      shares[gate] = share;
      return Math.abs(share - 0.5) < 1
        ? powers[gate] - theirs[below] - share * (theirs[below + 1] - theirs[below])
        : Number.NaN;
    });
    // Beams differ in gain.
    const known = differences.filter(Number.isFinite);
    const gain = known.reduce((sum, difference) => sum + difference, 0) / known.length;
    differences.forEach((difference, gate) => {
      if (Number.isNaN(difference)) return;
      sums[gate] += difference - gain;
      counts[gate]++;
      // Interpolation smooths the other beam's noise, which must not count as a better fit.
      noises[gate] += shares[gate] ** 2 + (1 - shares[gate]) ** 2;
    });
  }
  return sums.map((sum, gate) => {
    const noise = (1 / Number(own.peaks[gate].find(isPlain)?.significance)) ** 2 || 0;
    return sum ** 2 / (counts[gate] ** 2 + noises[gate]) / (PATCHINESS ** 2 + noise);
  });
}

/** Gives the odds, against the stated heights, that a beam's gates are a number of times as high. */
export function heightOdds(own: BeamPeaks, beams: readonly BeamPeaks[]): (stretch: number) => number {
  const others = beams.flatMap((beam): [BeamPeaks, number[]][] =>
    beam !== own && showsReflectivity(beam) && showsReflectivity(own) ? [[beam, powersOf(beam)]] : [],
  );
  const powers = powersOf(own);
  const stated = misfitOf(own, powers, others, 1);
  return (stretch) => {
    let [before, after, gates] = [1, 1, 0];
    misfitOf(own, powers, others, stretch).forEach((misfit, gate) => {
      if (Number.isNaN(misfit + stated[gate])) return;
      before += stated[gate];
      after += misfit;
      gates++;
    });
    // The patchiness is not known, so only the ratio of the misfits counts.
    return (gates / (2 * GATES_PER_PATCH)) * Math.log(before / after);
  };
}

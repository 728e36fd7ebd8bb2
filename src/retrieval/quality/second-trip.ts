// An echo from beyond the unambiguous range folds into the lower gates with the wind of its true height. It breaks from
// the profile below, and is stronger than the air that it covers.
import { LIGHT_SPEED } from "../../observation/dwell.ts";
import { DIFFERENT_WIND, HIGHEST_PRECIPITATION } from "../atmosphere.ts";
import type { WindSolution } from "../types.ts";

/** 4 dB, as a logarithm. The air's own SNR falls with height. */
const STRONGER = 0.92;
/** 1/s: a strong shear, over the deep gap that the two echoes' overlap may leave. */
const DEEP_SHEAR = 0.008;
/** Levels over which the power on each side of a break is averaged. */
const RUN = 3;

/** Whether a cloud could lie at the height from which a second trip would come. */
function canFold({ samples: [{ profile, point }] }: WindSolution): boolean {
  const { sampleInterval = Number.NaN, coherentIntegrations = Number.NaN } = profile.beam.header;
  const unambiguous = (LIGHT_SPEED * sampleInterval) / (2 * coherentIntegrations);
  return point.height * (1 + unambiguous / point.range) < HIGHEST_PRECIPITATION;
}

function meanPower(levels: readonly WindSolution[]): number {
  const powers = levels.flatMap(({ samples }) => samples.map(({ radial }) => Math.log(radial.snr)));
  return powers.reduce((sum, power) => sum + power, 0) / powers.length;
}

function differ(below: WindSolution, above: WindSolution): boolean {
  const change = Math.hypot(above.wind.u - below.wind.u, above.wind.v - below.wind.v);
  return change > 2 * DIFFERENT_WIND + DEEP_SHEAR * (above.height - below.height);
}

/** `levels` are those that have a wind. Those with larger errors than `maxError` may be blends, and are passed over. */
export function mayBeSecondTrip(levels: readonly WindSolution[], maxError: number): boolean[] {
  const sure = levels.filter(({ wind }) => wind.uVariance + wind.vVariance <= maxError ** 2);
  const folded = new Set<WindSolution>();
  let lastAir = 0;
  for (let i = 1; i < sure.length; i++) {
    const goesOn = folded.has(sure[i - 1]) && !differ(sure[i - 1], sure[i]);
    const begins = (): boolean =>
      differ(sure[lastAir], sure[i]) &&
      canFold(sure[i]) &&
      meanPower(sure.slice(i, i + RUN)) > meanPower(sure.slice(Math.max(lastAir + 1 - RUN, 0), lastAir + 1)) + STRONGER;
    if (goesOn || begins()) folded.add(sure[i]);
    else lastAir = i;
  }
  return levels.map((level) => folded.has(level));
}

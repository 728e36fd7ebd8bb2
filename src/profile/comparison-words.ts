// The findings of a comparison as sentences, for its table and its figure.
import type { WindComparison } from "./comparison.ts";

/** Standard errors by which a fit must differ from no change, before it is advised. */
const SIGNIFICANT = 3;
/** Degrees. A smaller turn changes a wind by under 2%, and antennas and sondes are not aligned much better. */
const LEAST_ADVISED_OFFSET = 1;

const VERDICTS = {
  honest: "The stated errors are honest",
  "too-small": "The stated errors are too small, unless the reference's own error or distance explains the rest",
  "too-large": "The stated errors are larger than the differences, as when both sides come from the same data",
};

function plusMinus(value: number, error: number | null, decimals: number): string {
  const shown = (number: number): string => (Number(number.toFixed(decimals)) + 0).toFixed(decimals);
  // An error that rounded to zero would claim a perfect fit.
  return error === null ? shown(value) : `${shown(value)} ± ${shown(Math.max(error, 10 ** -decimals))}`;
}

function differenceInWords({ count, profileCount, rms, median }: WindComparison): string {
  const levels = `${count} level${count === 1 ? "" : "s"} of ${profileCount} profile${profileCount === 1 ? "" : "s"}`;
  return `In ${levels}, the vector difference is ${rms.toFixed(2)} m/s rms, with a median of ${median.toFixed(2)} m/s.`;
}

function errorsInWords({ statedErrors, errorRatio, withinTwoErrors }: WindComparison): string[] {
  if (errorRatio === null || withinTwoErrors === null) return [];
  const figures = `Differences are ${errorRatio.toFixed(2)} times the stated errors, and ${Math.round(100 * withinTwoErrors)}% are within two of them.`;
  return statedErrors ? [figures, `${VERDICTS[statedErrors]}.`] : [figures];
}

function biasInWords({ uBias, vBias, speedBias }: WindComparison): string {
  const [u, v, speed] = [uBias, vBias, speedBias].map((bias) => plusMinus(bias, null, 2));
  return `The radar's bias is ${u} m/s in u, ${v} m/s in v and ${speed} m/s in speed.`;
}

function fitInWords({ azimuthOffset, azimuthOffsetError, speedRatio, speedRatioError }: WindComparison): string {
  if (azimuthOffset === null || speedRatio === null) return "The winds are too light to show the antenna's azimuth.";
  return `The azimuth offset is ${plusMinus(azimuthOffset, azimuthOffsetError, 1)}°, and the speed ratio ${plusMinus(speedRatio, speedRatioError, 3)}.`;
}

/** Degrees, to a tenth, if the fit is sure and large enough to act on. */
export function advisedOffset({ azimuthOffset, azimuthOffsetError }: WindComparison): number | undefined {
  const least = Math.max(LEAST_ADVISED_OFFSET, SIGNIFICANT * (azimuthOffsetError ?? Number.POSITIVE_INFINITY));
  return azimuthOffset !== null && Math.abs(azimuthOffset) >= least ? Number(azimuthOffset.toFixed(1)) : undefined;
}

/** For a user of the command. */
export function adviceInWords(comparison: WindComparison): string[] {
  const offset = advisedOffset(comparison)?.toFixed(1);
  return offset ? [`If the reference is right, add ${offset} to --azimuth-offset and retrieve the winds again.`] : [];
}

/** Without advice. */
export function findingsInWords(comparison: WindComparison): string[] {
  return [differenceInWords(comparison), biasInWords(comparison), ...errorsInWords(comparison), fitInWords(comparison)];
}

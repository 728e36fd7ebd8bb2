// The checks that keep a level from being good.
import type { WindSettings } from "../../options/retrieval.ts";
import { FLAG_BITS, flagsOf } from "../../profile/flags.ts";

import { clamp } from "../../statistics.ts";
import { checkCompany } from "../../wind/company.ts";
import type { InvertedLevel } from "../inversion/invert-winds.ts";
import type { Sample } from "../inversion/sampling.ts";
import { checkContinuity } from "./vertical-continuity.ts";

/** The logarithm of the odds that a level's echoes must reach together, beyond what its neighbours lend. */
const NEEDED_EVIDENCE = 6;
/** Below this evidence an echo's errors have heavy tails, as they have beside contamination. */
const DOUBTFUL_EVIDENCE = 9;
/** The share of the error limit that a level gets for no such reason, for one, and for several. */
const ERROR_SHARES = [1, 0.7, 0.58];
const CLEANED = FLAG_BITS.clutter | FLAG_BITS.interference | FLAG_BITS.transient | FLAG_BITS.rain;
/** m/s. If a quarter of the radial velocities scatter more, many are noise, which draws the wind toward calm. */
const NOISE_SCATTER = 2;
/** m/s. Jet streams reach about 130, so a faster wind comes from a fill value or a wrong unit. */
const FASTEST_WIND = 150;
/** The checks that `qualityControl` switches off. */
const CONTROLS = FLAG_BITS["beams-disagree"] | FLAG_BITS.unsteady | FLAG_BITS.ambiguous | FLAG_BITS["point-targets"];

function varianceOf({ wind }: InvertedLevel): number {
  return wind.uVariance + wind.vVariance;
}

function evidenceOf({ profile: { evidence }, gate, share }: Sample): number {
  return share > 0 ? (1 - share) * evidence[gate] + share * evidence[gate + 1] : evidence[gate];
}

function checkErrors(level: InvertedLevel, maxError: number): void {
  // The evidence is NaN where echoes were not weighed against noise, and then no comparison holds.
  const evidence = level.samples.map(evidenceOf);
  // A dwell or two have large errors from gusts alone. After averaging, a large error is a sign of something else.
  const isAveraged = level.samples[0].profile.beam.dwells.length > 2;
  const soiling = level.flags & (isAveraged ? CLEANED : 0);
  const reasons =
    flagsOf(soiling | (level.flags & FLAG_BITS.outlier)).length +
    Number(evidence.some((odds) => odds < DOUBTFUL_EVIDENCE));
  const limit = maxError * ERROR_SHARES[clamp(reasons, isAveraged ? 1 : 0, ERROR_SHARES.length - 1)];
  if (!(varianceOf(level) <= limit ** 2)) level.flags |= FLAG_BITS["large-error"];
  const noisy = level.samples.filter(({ variance }) => variance > NOISE_SCATTER ** 2).length;
  if (evidence.reduce((sum, odds) => sum + odds) < NEEDED_EVIDENCE || 4 * noisy > level.samples.length)
    level.flags |= FLAG_BITS["weak-echo"];
}

/** Adds to the levels' flags. */
export function judgeLevels(levels: readonly InvertedLevel[], settings: WindSettings): void {
  const withWind = levels.filter(({ wind }) => !Number.isNaN(wind.u + wind.v));
  for (const level of withWind) {
    checkErrors(level, settings.maxError);
    if (Math.hypot(level.wind.u, level.wind.v) > FASTEST_WIND) level.flags |= FLAG_BITS.implausible;
  }
  if (!settings.qualityControl) {
    for (const level of levels) level.flags &= ~CONTROLS;
    return;
  }
  checkCompany(withWind, settings.maxError);
  checkContinuity(withWind);
}

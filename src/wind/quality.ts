// The checks that keep a level from being good.
import type { WindSettings } from "../options/retrieval.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import { DOUBTS } from "../profile/level.ts";
import { checkContinuity } from "./continuity.ts";
import type { InvertedLevel } from "./invert.ts";
import type { Sample } from "./levels.ts";
import { FAINT_EVIDENCE } from "./series.ts";

/** The logarithm of the odds that a level's echoes must reach together, beyond what its neighbours lend. */
const NEEDED_EVIDENCE = 6;
/** A faint echo's errors have heavy tails, so a level that rests on one gets only this share of the limit. */
const FAINT_ERROR_SHARE = 0.7;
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
  const limit = evidence.some((odds) => odds < FAINT_EVIDENCE) ? FAINT_ERROR_SHARE * maxError : maxError;
  if (!(varianceOf(level) <= limit ** 2)) level.flags |= FLAG_BITS["large-error"];
  if (evidence.reduce((sum, odds) => sum + odds) < NEEDED_EVIDENCE) level.flags |= FLAG_BITS["weak-echo"];
}

/** Adds to the levels' flags. */
export function judgeLevels(levels: readonly InvertedLevel[], settings: WindSettings): void {
  const withWind = levels.filter(({ wind }) => !Number.isNaN(wind.u + wind.v));
  for (const level of withWind) checkErrors(level, settings.maxError);
  if (settings.qualityControl)
    checkContinuity(withWind.filter(({ flags }) => !(flags & DOUBTS & ~FLAG_BITS["large-error"])));
  else for (const level of levels) level.flags &= ~CONTROLS;
}

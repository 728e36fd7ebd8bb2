// The checks that keep a level from being good.
import type { WindSettings } from "../options/retrieval.ts";
import { FLAG_BITS } from "../profile/flags.ts";

import { checkCompany } from "./company.ts";
import { checkContinuity } from "./continuity.ts";
import type { InvertedLevel } from "./invert.ts";
import type { Sample } from "./levels.ts";

/** The logarithm of the odds that a level's echoes must reach together, beyond what its neighbours lend. */
const NEEDED_EVIDENCE = 6;
/** Errors have heavy tails below this evidence, and beside outliers, so such a level gets only a share of the limit. */
const DOUBTFUL = { evidence: 9, errorShare: 0.7 };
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
  const isDoubtful = level.flags & FLAG_BITS.outlier || evidence.some((odds) => odds < DOUBTFUL.evidence);
  const limit = isDoubtful ? DOUBTFUL.errorShare * maxError : maxError;
  if (!(varianceOf(level) <= limit ** 2)) level.flags |= FLAG_BITS["large-error"];
  if (evidence.reduce((sum, odds) => sum + odds) < NEEDED_EVIDENCE) level.flags |= FLAG_BITS["weak-echo"];
}

/** Adds to the levels' flags. */
export function judgeLevels(levels: readonly InvertedLevel[], settings: WindSettings): void {
  const withWind = levels.filter(({ wind }) => !Number.isNaN(wind.u + wind.v));
  for (const level of withWind) checkErrors(level, settings.maxError);
  if (!settings.qualityControl) {
    for (const level of levels) level.flags &= ~CONTROLS;
    return;
  }
  checkCompany(withWind, settings.maxError);
  checkContinuity(withWind);
}

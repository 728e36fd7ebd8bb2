// The checks that keep a level from being good.
import type { WindSettings } from "../options/retrieval.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import { DOUBTS } from "../profile/level.ts";
import type { InvertedLevel } from "./invert.ts";

/** The logarithm of the odds that a level's echoes must reach together, beyond what its neighbours lend. */
const NEEDED_EVIDENCE = 6;
/** A step between levels is a break if it exceeds this in m/s, plus this shear per second, plus its own errors. */
const BREAK = { speed: 2, shear: 0.04, deviations: 3 };
/** Levels between breaks need this many together to be believed. A sharp shear layer has that on both sides. */
const SHORTEST_RUN = 3;
/** The checks that `qualityControl` switches off. */
const CONTROLS = FLAG_BITS["beams-disagree"] | FLAG_BITS.unsteady | FLAG_BITS.ambiguous | FLAG_BITS["point-targets"];

function varianceOf({ wind }: InvertedLevel): number {
  return wind.uVariance + wind.vVariance;
}

function isBreak(below: InvertedLevel, above: InvertedLevel): boolean {
  const step = Math.hypot(above.wind.u - below.wind.u, above.wind.v - below.wind.v);
  const errors = BREAK.deviations * Math.sqrt((varianceOf(below) + varianceOf(above)) / 2);
  return step > BREAK.speed + BREAK.shear * (above.height - below.height) + errors;
}

/** Flags short runs of levels that break away from a longer run beside them. */
function checkContinuity(levels: readonly InvertedLevel[]): void {
  const runs: InvertedLevel[][] = [];
  for (const level of levels) {
    const run = runs.at(-1);
    if (run && !isBreak(run[run.length - 1], level)) run.push(level);
    else runs.push([level]);
  }
  if (runs.length === 1 || levels.length < SHORTEST_RUN) return;
  const longest = runs.reduce((most, run) => Math.max(most, run.length), 0);
  runs.forEach((run, i) => {
    if (run.length >= Math.min(SHORTEST_RUN, Math.max(longest, 2))) return;
    // A run that was cut short by a spike, and goes on beyond it, is no outlier itself.
    const [before, after] = [runs[i - 2], runs[i + 2]];
    const goesOn =
      (after && !isBreak(run[run.length - 1], after[0])) || (before && !isBreak(before[before.length - 1], run[0]));
    const isEnd = i === 0 || i === runs.length - 1;
    if (!(goesOn && isEnd)) for (const level of run) level.flags |= FLAG_BITS.discontinuous;
  });
}

function evidenceOf({ samples }: InvertedLevel): number {
  return samples.reduce(
    (sum, { profile: { evidence }, gate, share }) =>
      sum + (share > 0 ? (1 - share) * evidence[gate] + share * evidence[gate + 1] : evidence[gate]),
    0,
  );
}

/** Adds to the levels' flags. */
export function judgeLevels(levels: readonly InvertedLevel[], settings: WindSettings): void {
  const withWind = levels.filter(({ wind }) => !Number.isNaN(wind.u + wind.v));
  for (const level of withWind) {
    if (!(varianceOf(level) <= settings.maxError ** 2)) level.flags |= FLAG_BITS["large-error"];
    if (evidenceOf(level) < NEEDED_EVIDENCE) level.flags |= FLAG_BITS["weak-echo"];
  }
  if (settings.qualityControl)
    checkContinuity(withWind.filter(({ flags }) => !(flags & DOUBTS & ~FLAG_BITS["large-error"])));
  else for (const level of levels) level.flags &= ~CONTROLS;
}

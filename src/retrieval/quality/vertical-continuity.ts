// Finds levels that disagree with the levels above and below them. A jet or a shear layer is steep too, but the profile leans into a jet,
// and stays on the far side of a shear layer.
import { hypot } from "../../statistics.ts";
import type { WindSolution } from "../types.ts";
import { restsOnLines } from "./other-echoes.ts";

/** A step between levels is a break if it exceeds this in m/s, plus this shear per second, plus its own errors. */
const BREAK = { speed: 2, shear: 0.04, deviations: 3 };
/** Levels between breaks are believed if there are this many together. */
const SHORTEST_RUN = 3;
/** The profile leans into a break if the step before it goes the same way by this share. */
const LEAN = 0.2;

/** The change of the wind from one level to the next. */
interface Step {
  readonly u: number;
  readonly v: number;
  readonly isBreak: boolean;
}

function stepBetween({ height: low, wind: below }: WindSolution, { height: high, wind: above }: WindSolution): Step {
  const u = above.u - below.u;
  const v = above.v - below.v;
  const error = Math.sqrt((below.uVariance + below.vVariance + above.uVariance + above.vVariance) / 2);
  return { u, v, isBreak: hypot(u, v) > BREAK.speed + BREAK.shear * (high - low) + BREAK.deviations * error };
}

/** How far `other` goes along `step`, as a share of it. */
function shareAlong(step: Step, other: Step | undefined): number {
  return other ? (step.u * other.u + step.v * other.v) / (step.u ** 2 + step.v ** 2) : 0;
}

/** Whether the short run between the steps `into` and `out` is an outlier. An index outside `steps` is an end. */
function breaksAway(steps: readonly Step[], into: number, out: number): boolean {
  const entry: Step | undefined = steps[into];
  const exit: Step | undefined = steps[out];
  if (entry && exit) {
    const isPeak = shareAlong(entry, steps[into - 1]) > LEAN && shareAlong(exit, steps[out + 1]) > LEAN;
    return shareAlong(entry, exit) < LEAN && !isPeak;
  }
  // At an end of the profile: the break may be the next run's fault, if the profile comes straight back from it.
  const [step, next] = entry ? [entry, steps[into - 1]] : [exit, steps[out + 1]];
  return Math.abs(shareAlong(step, next)) < LEAN;
}

/** `levels` are those that have a wind. */
export function breakFromProfile(levels: readonly WindSolution[]): boolean[] {
  const breaks = levels.map(() => false);
  if (levels.length < SHORTEST_RUN) return breaks;
  const steps = levels.slice(1).map((level, i) => stepBetween(levels[i], level));
  let first = 0;
  for (let last = 0; last < levels.length; last++) {
    if (last < steps.length && !steps[last].isBreak) continue;
    // Clutter can fill many gates, so a calm that breaks away is doubted however deep it is.
    const isSlight = last - first + 1 < SHORTEST_RUN || levels.slice(first, last + 1).every(restsOnLines);
    if (isSlight && last - first + 1 < levels.length && breaksAway(steps, first - 1, last))
      breaks.fill(true, first, last + 1);
    first = last + 1;
  }
  return breaks;
}

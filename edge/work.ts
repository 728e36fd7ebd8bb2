// Small files can ask for much: a tiny `average` makes a profile of every dwell, and `heights` multiplies its levels.
// The work is therefore counted from the headers, before any is done. Transforms need no count of their own:
// `bins` cannot exceed a gate's samples, and `overlap` at most quadruples the segments.

import type { Dwell, RetrievalOptions } from "../src/internal.ts";
import { fieldError, payloadOf, restoredSizes, Schedule, splitIntoPeriods } from "../src/internal.ts";
import type { EndpointLimits } from "./limits.ts";

/** An evaluation gives about this many times the numbers of a level for each gate of each link. */
const ROWS_PER_PLANNED_GATE = 4;
/** An upload with the most values may have a half-hour mean every five minutes. */
const STEPS_OF_LARGEST_UPLOAD = 6;

function check(count: number, limit: number, what: string, field: string, advice: string): void {
  if (count <= limit) return;
  throw fieldError("limit-exceeded", field, `asks for ${count} ${what}, more than the limit of ${limit}. ${advice}`);
}

/** `gates` are a layout's links times its heights. They also bound the search for receivers, whose trials are few. */
export function checkDesignWork(gates: number, limits: EndpointLimits): void {
  check(gates, Math.floor(limits.rows / ROWS_PER_PLANNED_GATE), "gates of links", "heights", "Ask for fewer heights.");
}

export function checkMomentWork(dwells: readonly Dwell[], limits: EndpointLimits): void {
  const gates = dwells.reduce((sum, { ranges }) => sum + ranges.length, 0);
  check(gates, limits.rows, "gates", "file", "Send fewer dwells at a time.");
}

/** Sliding means work on each dwell once for every step in a period. */
function checkSteps(dwells: readonly Dwell[], options: RetrievalOptions, limits: EndpointLimits): void {
  const { length, step } = new Schedule(options);
  const steps = Math.ceil(length / step);
  if (steps === 1) return;
  const advice = "Take a longer step, or send fewer dwells at a time.";
  const [gates, values] = [(dwell: Dwell) => dwell.ranges, (dwell: Dwell) => payloadOf(dwell).data].map((listOf) =>
    dwells.reduce((sum, dwell) => sum + steps * listOf(dwell).length, 0),
  );
  check(gates, limits.projections, "levels of dwells", "step", advice);
  check(values, STEPS_OF_LARGEST_UPLOAD * limits.values, "values over all steps", "step", advice);
}

export function checkWindWork(dwells: readonly Dwell[], options: RetrievalOptions, limits: EndpointLimits): void {
  const { average, heights, prior } = options;
  checkSteps(dwells, options, limits);
  const periods = splitIntoPeriods(dwells, options);
  const priorLevels = prior?.profiles.reduce((sum, { levels }) => sum + levels.length + 1, 0) ?? 0;
  const fewer = "Send only the profiles that are near the radar's data in time.";
  check(periods.length * priorLevels, limits.projections, "levels of the prior over all periods", "prior", fewer);
  let rows = 0;
  let projections = 0;
  for (const period of periods) {
    const levels = heights?.length ?? period.dwells.reduce((most, { ranges }) => Math.max(most, ranges.length), 0);
    rows += levels;
    projections += levels * period.dwells.length;
  }
  for (const own of new Schedule(options).sort(dwells).values()) {
    const sizes = restoredSizes(own);
    rows += heights ? 0 : sizes.reduce((most, size) => Math.max(most, size), 0);
    projections += sizes.reduce((sum, size) => sum + size, 0);
  }
  const field = heights ? "heights" : "file";
  const advice = "Ask for fewer heights, or send fewer dwells at a time.";
  check(projections, limits.projections, "levels of dwells", field, advice);
  check(
    rows,
    limits.rows,
    "levels",
    heights || average === undefined ? field : "average",
    `${advice} A longer average helps too.`,
  );
}

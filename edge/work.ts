// Small files can ask for much: a tiny `average` makes a profile of every dwell, and `heights` multiplies its levels.
// The work is therefore counted from the headers, before any is done. Transforms need no count of their own:
// `bins` cannot exceed a gate's samples, and `overlap` at most quadruples the segments.
import { fieldError } from "../src/errors.ts";
import type { Dwell } from "../src/observation/model.ts";
import { splitIntoPeriods } from "../src/observation/periods.ts";
import type { WindOptions } from "../src/options/retrieval.ts";
import type { EndpointLimits } from "./limits.ts";

/** An evaluation gives about this many times the numbers of a level for each gate of each link. */
const ROWS_PER_PLANNED_GATE = 4;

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

export function checkWindWork(
  dwells: readonly Dwell[],
  { average, heights }: WindOptions,
  limits: EndpointLimits,
): void {
  let rows = 0;
  let projections = 0;
  for (const period of splitIntoPeriods(dwells, average)) {
    const levels = heights?.length ?? period.dwells.reduce((most, { ranges }) => Math.max(most, ranges.length), 0);
    rows += levels;
    projections += levels * period.dwells.length;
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

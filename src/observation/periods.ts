// Sorts dwells into averaging periods.
import { durationOf } from "./dwell.ts";
import type { Dwell } from "./model.ts";

const DEFAULT_MINUTES = 30;
const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

/** The dwells of one mode that start in one averaging period, in order of time. */
export interface Period {
  readonly mode: string | null;
  readonly dwells: readonly Dwell[];
  /** Milliseconds since 1970: the first dwell's start, and the last one's end. */
  readonly start: number;
  readonly end: number;
}

/**
 * When the period that holds `dwell` begins on the clock, in milliseconds since 1970. Periods are counted from
 * midnight UTC. A block that the instrument has averaged is a period of its own, unless `minutes` is given.
 */
export function periodStartOf(dwell: Pick<Dwell, "time"> & { averaged?: boolean }, minutes?: number): number {
  const time = Date.parse(dwell.time);
  if (minutes === undefined && dwell.averaged) return time;
  const length = Math.round((minutes ?? DEFAULT_MINUTES) * MINUTE);
  const midnight = Math.floor(time / DAY) * DAY;
  return midnight + Math.floor((time - midnight) / length) * length;
}

/** Periods in order of their start on the clock, then of their modes' names. */
export function splitIntoPeriods(dwells: readonly Dwell[], minutes?: number): Period[] {
  const timed = dwells.map((dwell) => ({ dwell, time: Date.parse(dwell.time) })).sort((a, b) => a.time - b.time);
  const periods = new Map<
    string,
    { clock: number; mode: string | null; dwells: Dwell[]; start: number; end: number }
  >();
  for (const { dwell, time } of timed) {
    const clock = periodStartOf(dwell, minutes);
    const key = `${clock} ${dwell.mode ?? ""}`;
    const period = periods.get(key) ?? { clock, mode: dwell.mode || null, dwells: [], start: time, end: time };
    period.dwells.push(dwell);
    period.end = Math.max(period.end, time + 1000 * durationOf(dwell));
    periods.set(key, period);
  }
  return [...periods.values()].sort((a, b) => a.clock - b.clock || ((a.mode ?? "") < (b.mode ?? "") ? -1 : 1));
}

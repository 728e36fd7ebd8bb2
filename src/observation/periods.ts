// Sorts dwells into averaging periods.

import { groupBy } from "../group.ts";
import { durationOf } from "./dwell.ts";
import type { Dwell } from "./model.ts";
import { type ModeDwells, unnamedModes } from "./modes.ts";

const DEFAULT_MINUTES = 30;
const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

/** The dwells of one mode that start in one averaging period, in order of time. */
export interface Period {
  readonly mode: string | null;
  readonly dwells: readonly Dwell[];
  /** Milliseconds since 1970: the period's start on the clock. */
  readonly clock: number;
  /** Likewise: the first dwell's start, and the last one's end. */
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

function periodOf(clock: number, { mode, dwells }: ModeDwells): Period {
  const end = dwells.reduce(
    (latest, dwell) => Math.max(latest, Date.parse(dwell.time) + 1000 * durationOf(dwell)),
    clock,
  );
  return { clock, mode, dwells, start: Date.parse(dwells[0].time), end };
}

/** Periods in order of their start on the clock, then of their modes' names. */
export function splitIntoPeriods(dwells: readonly Dwell[], minutes?: number): Period[] {
  const timed = dwells
    .map((dwell) => ({ dwell, time: Date.parse(dwell.time), clock: periodStartOf(dwell, minutes) }))
    .sort((a, b) => a.time - b.time);
  return groupBy(timed, ({ dwell, clock }) => `${clock} ${dwell.mode ?? ""}`)
    .flatMap((group) => {
      const [{ dwell, clock }] = group;
      const members = group.map((member) => member.dwell);
      const modes = dwell.mode ? [{ mode: dwell.mode, dwells: members }] : unnamedModes(members);
      return modes.map((mode) => periodOf(clock, mode));
    })
    .sort((a, b) => a.clock - b.clock || ((a.mode ?? "") < (b.mode ?? "") ? -1 : 1));
}

// Sorts dwells into averaging periods.

import { groupBy } from "../group.ts";
import { durationOf } from "./dwell.ts";
import type { Dwell } from "./model.ts";
import { type ModeDwells, unnamedModes } from "./modes.ts";
import { millisecondsOf, parseTime } from "./time.ts";

export const DEFAULT_MINUTES = 30;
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

/** The options that say which dwells are averaged together. See `WindOptions`. */
export interface Timing {
  readonly average?: number;
  readonly step?: number;
  readonly from?: string;
  readonly to?: string;
}

/** As `parseTime`, and a date alone is its midnight UTC. */
export function parseTimeOrDate(text: string): number {
  return parseTime(/^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T00:00` : text);
}

type TimedDwell = Pick<Dwell, "time"> & { readonly averaged?: boolean };

/** Where the periods lie on the clock. Times are in milliseconds since 1970, and a period is known by its start. */
export class Schedule {
  /** Milliseconds in a period. */
  readonly length: number;
  /** Milliseconds from one period's start to the next one's. Steps are counted from midnight UTC. */
  readonly step: number;
  readonly #slides: boolean;
  readonly #keepsBlocks: boolean;
  readonly #from: number;
  readonly #to: number;

  constructor({ average, step, from, to }: Timing = {}) {
    this.length = Math.round((average ?? DEFAULT_MINUTES) * MINUTE);
    this.step = step === undefined ? this.length : Math.round(step * MINUTE);
    this.#slides = step !== undefined;
    this.#keepsBlocks = average === undefined && step === undefined;
    this.#from = from === undefined ? Number.NEGATIVE_INFINITY : parseTimeOrDate(from);
    this.#to = to === undefined ? Number.POSITIVE_INFINITY : parseTimeOrDate(to);
  }

  #stepStartOf(time: number): number {
    const midnight = Math.floor(time / DAY) * DAY;
    return midnight + Math.floor((time - midnight) / this.step) * this.step;
  }

  /** A block that the instrument has averaged is a period of its own, unless a period or a step is asked for. */
  #isBlock(dwell: TimedDwell): boolean {
    return this.#keepsBlocks && dwell.averaged === true;
  }

  /** The periods in which a dwell starts: none if it is not selected, and several if periods overlap. */
  clocksOf(dwell: TimedDwell): number[] {
    const time = millisecondsOf(dwell.time);
    if (time < this.#from || time >= this.#to) return [];
    if (this.#isBlock(dwell)) return [time];
    if (!this.#slides) return [this.#stepStartOf(time)];
    const clocks: number[] = [];
    for (let clock = this.#stepStartOf(time); clock + this.length > time; clock = this.#stepStartOf(clock - 1)) {
      clocks.push(clock);
    }
    return clocks;
  }

  /** The first time that is past the period at `clock`, which holds `dwell`. */
  endOf(clock: number, dwell: TimedDwell): number {
    if (this.#isBlock(dwell)) return clock + 1;
    return Math.min(clock + this.length, this.#slides ? Number.POSITIVE_INFINITY : (Math.floor(clock / DAY) + 1) * DAY);
  }

  /** The dwells of each period, in the order given. */
  sort(dwells: readonly Dwell[]): Map<number, Dwell[]> {
    const byClock = new Map<number, Dwell[]>();
    for (const dwell of dwells) {
      for (const clock of this.clocksOf(dwell)) if (!byClock.get(clock)?.push(dwell)) byClock.set(clock, [dwell]);
    }
    return byClock;
  }

  /**
   * One period's dwells by mode, in order of the modes' names. A mode without a dwell in the period's first step is
   * left out, since the next period holds all its dwells.
   */
  periodsAt(clock: number, dwells: readonly Dwell[]): Period[] {
    const ordered = dwells
      .map((dwell) => ({ dwell, time: millisecondsOf(dwell.time) }))
      .sort((a, b) => a.time - b.time)
      .map(({ dwell }) => dwell);
    return groupBy(ordered, ({ mode }) => mode ?? "")
      .flatMap((own) => (own[0].mode ? [{ mode: own[0].mode, dwells: own }] : unnamedModes(own)))
      .map((mode) => periodOf(clock, mode))
      .filter(({ start }) => !this.#slides || this.#stepStartOf(start) === clock)
      .sort((a, b) => ((a.mode ?? "") < (b.mode ?? "") ? -1 : 1));
  }
}

function periodOf(clock: number, { mode, dwells }: ModeDwells): Period {
  const end = dwells.reduce(
    (latest, dwell) => Math.max(latest, millisecondsOf(dwell.time) + 1000 * durationOf(dwell)),
    clock,
  );
  return { clock, mode, dwells, start: millisecondsOf(dwells[0].time), end };
}

/** Periods in order of their start on the clock, then of their modes' names. A number is their length in minutes. */
export function splitIntoPeriods(dwells: readonly Dwell[], timing?: Timing | number): Period[] {
  const schedule = new Schedule(typeof timing === "number" ? { average: timing } : timing);
  return [...schedule.sort(dwells)].sort(([a], [b]) => a - b).flatMap(([clock, own]) => schedule.periodsAt(clock, own));
}

// What a reader hands on, and the helpers with which it builds that.
import { type BraggwindError, dataError } from "../../errors.ts";
import { checkLimit, type Limits } from "../../observation/limits.ts";

export type Fields = Record<string, unknown>;

/** An observation in our conventions, not yet validated. A time that ends without a zone is on the file's own clock. */
export interface Draft {
  readonly format?: unknown;
  readonly version?: unknown;
  readonly site?: unknown;
  readonly dwells?: unknown;
  /** For a container such as netCDF: whose layout was found in it. */
  readonly layout?: string;
  /** The text was not Unicode, and its names may be garbled. */
  readonly isGuessed?: boolean;
  /** The velocities are positive toward the radar, and are reversed once they have been decoded. */
  readonly isToward?: boolean;
}

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A fault in a text file. Lines count from 1. */
export function lineError(line: number, problem: string): BraggwindError {
  return dataError(`line ${line}`, problem);
}

/** `value` if it is a number above zero. Files write 0 or a fill for a setting that they do not know. */
export function ifPositive(value: number | undefined): number | undefined {
  return value !== undefined && value > 0 && Number.isFinite(value) ? value : undefined;
}

/** Counts what a reader is about to allocate, so that it stops at a limit and not after it. */
export class Budget {
  readonly limits: Limits;
  #dwells = 0;
  #values = 0;

  constructor(limits: Limits) {
    this.limits = limits;
  }

  spendValues(count: number, field: string): void {
    this.#values += count;
    checkLimit(this.limits, "values", this.#values, field);
  }

  spendDwells(count: number, gates: number, field: string, valuesPerGate = 0): void {
    this.#dwells += count;
    checkLimit(this.limits, "dwells", this.#dwells, field);
    checkLimit(this.limits, "gates", gates, field);
    this.spendValues(count * gates * valuesPerGate, field);
  }
}

/** Degrees. Within this of the zenith, an unknown azimuth costs less than 0.1 m/s in a wind of 10 m/s. */
const MOST_TILT = 0.5;

/** Whether a beam needs no azimuth. Files write a vertical beam as 90, 89.99 or 90.02. */
export function isVertical(elevation: unknown): boolean {
  return Math.abs(Number(elevation) - 90) <= MOST_TILT;
}

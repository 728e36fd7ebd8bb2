// What a station remembers of a file, so that it need not read the file again until a period needs its dwells.

import { durationOf } from "../../observation/dwell.ts";
import type { Dwell, Site } from "../../observation/model.ts";
import type { Schedule } from "../../observation/periods.ts";
import { payloadOf } from "../../observation/repeats.ts";
import type { Source } from "../sources.ts";

export interface FilePeriod {
  readonly clock: number;
  /** The first time that is past the period. */
  readonly end: number;
  /** Changes when the file's dwells in this period do. */
  digest: string;
}

/** Times are in milliseconds since 1970. */
export interface FileSummary {
  readonly source: Source;
  readonly site: Site;
  /** When it was last written, by this computer's clock. */
  readonly arrived: number;
  /** The start of its first dwell, and the end of its last. */
  readonly oldest: number;
  readonly newest: number;
  /** When the radar's next dwell should start. A period that ends by then is complete. */
  readonly nextStart: number;
  readonly periods: readonly FilePeriod[];
}

function sumOf(dwell: Dwell): number {
  let sum = Date.parse(dwell.time) % 86_400_000;
  for (const value of payloadOf(dwell).data) sum += value || 0;
  return sum + dwell.azimuth + dwell.elevation + dwell.ranges.length;
}

export function summarise(
  dwells: readonly Dwell[],
  byClock: ReadonlyMap<number, readonly Dwell[]>,
  schedule: Schedule,
): Pick<FileSummary, "oldest" | "newest" | "nextStart" | "periods"> {
  const starts = [...new Set(dwells.map(({ time }) => Date.parse(time)))].sort((a, b) => a - b);
  const gaps = starts.slice(1).map((start, i) => start - starts[i]);
  const usualGap = gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1] ?? 0;
  const newest = dwells.reduce((end, dwell) => Math.max(end, Date.parse(dwell.time) + 1000 * durationOf(dwell)), 0);
  const sums = new Map(dwells.map((dwell) => [dwell, sumOf(dwell)]));
  return {
    oldest: starts[0],
    newest,
    nextStart: Math.max(newest, starts[starts.length - 1] + Math.max(usualGap, 1)),
    periods: Array.from(byClock, ([clock, own]) => ({
      clock,
      end: schedule.endOf(clock, own[0]),
      digest: `${own.length} ${own.reduce((sum, dwell) => sum + (sums.get(dwell) ?? 0), 0)}`,
    })),
  };
}

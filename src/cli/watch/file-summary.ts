// What a station remembers of a file, so that it need not read the file again until a period needs its dwells.

import { durationOf } from "../../observation/dwell.ts";
import type { Dwell, NumericArray, Observation, Site } from "../../observation/model.ts";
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
  /** Of its values alone, whatever their times. Empty if they are all missing. */
  readonly values?: string;
}

/** What a file holds, wherever and whenever it was found. */
export type Contents = Omit<FileSummary, "source" | "arrived">;

/** Milliseconds by which a radar's clock may be fast without being wrong. */
const CLOCK_MARGIN = 600_000;

/** FNV-1a. */
function hashOf(length: number, codeAt: (index: number) => number): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < length; i++) hash = Math.imul(hash ^ codeAt(i), 0x01000193);
  return hash >>> 0;
}

/** Of a dwell's values, and of all else that it states. */
function hashesOf(dwell: Dwell): [values: number, rest: number] {
  const { buffer, byteOffset, byteLength } = payloadOf(dwell).data;
  const words = new Uint16Array(buffer, byteOffset, byteLength / 2);
  const { iq, spectra, velocities, snr, width, errors, ...header } = dwell as Dwell &
    Record<string, NumericArray | undefined>;
  const text = JSON.stringify([header, ...[snr, width, errors].map((array) => array?.data.join())]);
  return [hashOf(words.length, (i) => words[i]), hashOf(text.length, (i) => text.charCodeAt(i))];
}

export function summarise(
  { site, dwells }: Observation,
  byClock: ReadonlyMap<number, readonly Dwell[]>,
  schedule: Schedule,
): Contents {
  const starts = [...new Set(dwells.map(({ time }) => Date.parse(time)))].sort((a, b) => a - b);
  const gaps = starts.slice(1).map((start, i) => start - starts[i]);
  const usualGap = gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1] ?? 0;
  const newest = dwells.reduce((end, dwell) => Math.max(end, Date.parse(dwell.time) + 1000 * durationOf(dwell)), 0);
  const hashes = new Map(dwells.map((dwell) => [dwell, hashesOf(dwell)]));
  const digestOf = (own: readonly Dwell[], part: 0 | 1): string =>
    own.reduce((sum, dwell) => sum + Number(hashes.get(dwell)?.[part]), 0).toString(36);
  return {
    site,
    values: dwells.some((dwell) => payloadOf(dwell).data.some(Boolean)) ? digestOf(dwells, 0) : "",
    oldest: starts[0],
    newest,
    nextStart: Math.max(newest, starts[starts.length - 1] + Math.max(usualGap, 1)),
    periods: Array.from(byClock, ([clock, own]) => ({
      clock,
      end: schedule.endOf(clock, own[0]),
      digest: `${digestOf(own, 0)} ${digestOf(own, 1)}`,
    })),
  };
}

/** Whether it held dwells that had yet to begin when it came. */
export function isAhead({ periods, oldest, arrived }: FileSummary): boolean {
  return Math.max(oldest, ...periods.map(({ clock }) => clock)) > arrived + CLOCK_MARGIN;
}

/** Whether a file's times were put right. Otherwise the radar has written its next scan over the last. */
export function isMendOf(old: FileSummary, fresh: FileSummary): boolean {
  if (isAhead(old) && !isAhead(fresh)) return true;
  const follows = fresh.oldest > old.oldest && fresh.oldest <= old.nextStart + (old.nextStart - old.oldest) / 2;
  const hasMoved = fresh.oldest !== old.oldest || fresh.newest !== old.newest;
  return hasMoved && !follows && Boolean(fresh.values) && fresh.values === old.values;
}

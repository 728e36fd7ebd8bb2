// How a receiver was locked over many dwells, as figures and in words.
import type { Reception } from "../observation/model.ts";

/** Its lock is the last dwell's, and its problem the last that it had. Its counts are sums, and its other figures are means. */
export interface ReceptionSummary extends Reception {
  /** The share of the dwells that had a lock, from 0 to 1. */
  readonly lockedShare: number;
  /** Where the last dwell had no lock: the start of the first of those in a row. */
  readonly unlockedSince?: string;
}

/** Of dwells or of periods, in order of time. Undefined unless some were decoded from raw samples. */
export function summariseReception(
  parts: readonly { readonly time: string; readonly reception?: Reception & Partial<ReceptionSummary> }[],
): ReceptionSummary | undefined {
  const all = parts.flatMap(({ time, reception }) => (reception ? { time, ...reception } : []));
  if (all.length === 0) return undefined;
  const valuesOf = (name: "clockError" | "directSnr" | "gaps" | "lostSamples" | "clippedShare"): number[] =>
    all.flatMap((each) => each[name] ?? []);
  const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
  const meanOf = (values: readonly number[]): number | undefined =>
    values.length > 0 ? sumOf(values) / values.length : undefined;
  const { lock, problem } = all[all.length - 1];
  const shares = all.map(({ lockedShare, lock }) => lockedShare ?? Number(lock !== "none"));
  const lastLocked = shares.findLastIndex((share) => share > 0);
  return {
    lock,
    problem: problem ?? all.findLast((each) => each.problem)?.problem,
    lockedShare: sumOf(shares) / all.length,
    unlockedSince: lock === "none" ? (all[lastLocked]?.unlockedSince ?? all[lastLocked + 1]?.time) : undefined,
    clockError: meanOf(valuesOf("clockError")),
    directSnr: meanOf(valuesOf("directSnr")),
    gaps: sumOf(valuesOf("gaps")),
    lostSamples: sumOf(valuesOf("lostSamples")),
    clippedShare: meanOf(valuesOf("clippedShare")),
  };
}

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

/** Each with its label. */
export function receptionInWords(summary: ReceptionSummary): [label: string, text: string][] {
  const {
    lock,
    problem,
    lockedShare,
    unlockedSince,
    clockError,
    directSnr,
    gaps = 0,
    lostSamples = 0,
    clippedShare = 0,
  } = summary;
  const partly = lockedShare < 1 ? `, in ${percent(lockedShare)} of its dwells (in the others, ${problem})` : "";
  const locks = {
    "direct-signal": `to the direct signal${partly}`,
    gps: `by its GPS clock alone${partly}`,
    none: `none since ${unlockedSince}: ${problem}`,
  };
  const lines: [string, string | false][] = [
    ["lock", locks[lock]],
    ["clock error", clockError !== undefined && `${Number((1e6 * clockError).toFixed(4))} ppm`],
    ["direct", directSnr !== undefined && `${directSnr.toFixed(1)} dB above a raw sample's noise`],
    [
      "lost",
      gaps === 0
        ? "no samples"
        : `samples in ${gaps === 1 ? "1 gap" : `${gaps} gaps`}${lostSamples > 0 ? `, ${lostSamples} by its own count` : ""}`,
    ],
    ["clipped", `${percent(Math.round(1e3 * clippedShare) / 1e3)} of the values`],
  ];
  return lines.flatMap(([label, text]) => (text ? [[label, text]] : []));
}

// Faults that show as nothing at all: no echo in any beam, or a beam that is no longer recorded.
import { MOST_SWUNG_BEAMS } from "../../observation/beams.ts";
import type { WindProfile } from "../../profile/model.ts";
import type { BeamPeaks } from "../../retrieval/types.ts";
import type { BeamHistory, BeamRecord, Finding } from "./findings.ts";
import { type GateEcho, medianOf } from "./measures.ts";

export const SILENCE: Finding = { fault: "dead", sign: "silence", probability: 1 };

/** The periods that show how often a beam is used. */
const RECENT = 48;
/** A beam of a mode that has gone too is missed after this many of its usual intervals. */
const MISSED_TURNS = 2.5;

/** Noise gives a stray echo here and there, but the air's fill neighbouring gates. */
export function isEcholess(echoes: readonly (GateEcho | undefined)[]): boolean {
  return !echoes.some((echo, gate) => echo && (echoes.length === 1 || echoes[gate + 1]));
}

/** Whether a beam that is not among a period's `beams` should have been. A scan's rays come and go. */
export function isMissed({ mode, records }: BeamHistory, period: WindProfile, beams: readonly BeamPeaks[]): boolean {
  if (beams.length > MOST_SWUNG_BEAMS) return false;
  const start = Date.parse(period.start);
  const isRecorded = ({ finding }: BeamRecord): boolean => finding?.sign !== "not-recorded";
  const last = records.findLastIndex(isRecorded);
  const recorded = records
    .slice(0, last + 1)
    .slice(-RECENT)
    .filter(isRecorded);
  const starts = recorded.map((record) => Date.parse(record.start));
  const interval = medianOf(starts.slice(1).map((time, i) => time - starts[i]));
  if (interval === null) return false;
  const turns = (start - starts[starts.length - 1]) / interval;
  // Where the data stop, the last period may hold less than one round of the beams.
  const isWholeRound = beams.some(({ times, isAveraged }) => isAveraged || times.length > 1);
  return turns > MISSED_TURNS || (mode === period.mode && isWholeRound && turns > 0.75);
}

export function absentRecord(start: string, end: string): BeamRecord {
  const unknown = { noise: null, greatestHeight: null, meanResidual: null, frequencyOffset: null, timeOffset: null };
  return {
    start,
    end,
    ...unknown,
    echoShare: 0,
    interferenceShare: 0,
    weakness: null,
    isChecked: false,
    repeatsVertical: false,
    finding: { fault: "dead", sign: "not-recorded", probability: 1 },
  };
}

// A beam's health in plain sentences.

import type { Link } from "../../observation/model.ts";
import { brief } from "../../observation/words.ts";
import type { BeamMeasures } from "../../profile/health.ts";
import { beamInWords } from "../../profile/health-words.ts";
import { receptionInWords } from "../../profile/reception.ts";
import { SURE } from "../../retrieval/beam-faults/diagnose-beams.ts";
import type { BeamRecord, Fault, Finding } from "./findings.ts";
import { meanOf, medianOf } from "./measures.ts";

/** Periods close together in which a beam was found faulty. */
export interface Episode {
  /** Those of its commonest fault. */
  readonly findings: readonly Finding[];
  readonly start: string;
  readonly end: string;
  readonly periods: number;
  readonly isFromStart: boolean;
  readonly isOver: boolean;
  /** Whether it lasted long enough to count. */
  readonly isLasting: boolean;
}

interface Case extends BeamMeasures {
  readonly records: readonly BeamRecord[];
  readonly episodes: readonly Episode[];
  /** The one that gives the status. */
  readonly episode?: Episode;
  /** The beam that could have caused the same misfit. */
  readonly rival?: Link;
}

/** dB of weakness, and a share of gates with interference, that are worth a sentence. */
const NOTABLE = { weakness: 6, interference: 0.05 };

const MISFITS: Partial<Record<Fault, string>> = {
  stuck: "Stuck: against the other beams, its velocities are those of a beam at the zenith.",
  reversed: "Reversed: against the other beams, its velocities have the wrong sign.",
  mispointed: "Mispointed: its velocities miss the other beams' wind in proportion to that wind.",
};

function faultInWords({ findings }: Episode): string {
  const [{ fault, sign }] = findings;
  const excess = Math.round(Number(medianOf(findings.map((finding) => finding.excess ?? null))));
  switch (sign) {
    case "no-echo":
      return "Dead: it has almost no echo where the other beams have one.";
    case "silence":
      return "Dead: no beam has an echo, as when the transmitter has failed.";
    case "not-recorded":
      return "Dead: the radar's files no longer hold it.";
    case "noise-of-others":
      return `Noisy: its noise is ${excess} dB above that of the other beams.`;
    case "noise-of-past":
      return `Noisy: its noise is ${excess} dB above its own earlier level.`;
    case "repeats-vertical":
      return "Stuck: it repeats the vertical beam at all heights. No other beam can check it, so the winds still use it.";
    case "sudden-change":
      return fault === "stuck"
        ? "Stuck: it suddenly began to repeat the vertical beam, while the other beam did not change. The winds still use it."
        : "Reversed: its velocities suddenly changed sign at all heights, while the other beam's did not. The same would be seen if it had been reversed before and was then mended. The winds still use it.";
    case "misfit":
      return MISFITS[fault] ?? "";
  }
}

const minute = (time: string): string => `${time.slice(0, 16).replace("T", " ")} UTC`;
const percent = (share: number): string => `${Math.round(100 * share)}%`;

function whenInWords({ start, end, periods, isFromStart, isOver }: Episode, all: number): string {
  if (all === 1) return "";
  const span = isOver ? ` from ${minute(start)} to ${minute(end)}, and not since` : ` since ${minute(start)}`;
  return `This was found in ${periods} of ${all} periods${isFromStart && !isOver ? "" : span}.`;
}

function doubtInWords({ episode, rival }: Case): string {
  if (!rival) return "";
  const other = `the beam at ${beamInWords(rival)}`;
  if (!episode) return `The fault laid on ${other} may be this beam's instead, so check both.`;
  const probability = Number(meanOf(episode.findings.map((finding) => finding.probability)));
  if (episode.findings.some((finding) => finding.probability >= SURE)) return "";
  return `The data cannot tell it for certain from ${other}, so check both: the probability that it is this one is ${percent(probability)}.`;
}

function passingInWords({ episodes, episode, records }: Case): string {
  const others = episodes.filter((other) => other !== episode);
  if (others.length === 0) return "";
  const faults = [...new Set(others.map(({ findings }) => findings[0].fault))].join(" or ");
  const count = others.reduce((sum, { periods }) => sum + periods, 0);
  const last = minute(others[others.length - 1].start);
  const outcome = others.some(({ isLasting }) => isLasting) ? "but not now" : "which is too brief to call a fault";
  return episode
    ? `It also seemed ${faults} in ${count} other period${count === 1 ? "" : "s"}, last from ${last}.`
    : `It seemed ${faults} in ${count} of ${records.length} periods, last from ${last}, ${outcome}.`;
}

function soundInWords({ records, echoShare }: Case): string {
  if (echoShare === 0) return "No fault was found, but it has no echo to judge it by.";
  if (records.some(({ isChecked }) => isChecked)) return "No fault was found.";
  const repeats = records.filter(({ repeatsVertical }) => repeatsVertical).length > records.length / 2;
  return repeats
    ? "No fault was found, but it repeats the vertical beam: either the wind blows square across it, or it is stuck at the zenith."
    : "No fault was found, but there are too few beams to check its pointing and its sign.";
}

function remarks({ records, episode, interferenceShare, frequencyOffset, timeOffset, reception }: Case): string[] {
  const weakness = medianOf(records.map((record) => record.weakness)) ?? 0;
  const late = timeOffset === null ? "" : ` and ${brief(1e6 * timeOffset)} µs`;
  return [
    !episode && weakness > NOTABLE.weakness ? `Its SNR is ${Math.round(weakness)} dB below the other beams'.` : "",
    interferenceShare > NOTABLE.interference ? `Interference touched ${percent(interferenceShare)} of its gates.` : "",
    frequencyOffset === null ? "" : `Its receiver was off by ${brief(frequencyOffset)} Hz${late}, which was corrected.`,
    reception
      ? `Its receiver's ${receptionInWords(reception)
          .map(([label, text]) => `${label}: ${text}`)
          .join("; ")}.`
      : "",
  ];
}

export function verdictOf(beam: Case): string {
  const { episode, records } = beam;
  const status = episode
    ? [
        faultInWords(episode),
        whenInWords(episode, records.length),
        episode.isLasting ? "" : "It has yet to be confirmed.",
      ]
    : [soundInWords(beam)];
  return [...status, doubtInWords(beam), passingInWords(beam), ...remarks(beam)].filter(Boolean).join(" ");
}

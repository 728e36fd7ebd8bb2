// A radar's health as a fold over its periods, for a file, an archive and a live station alike.

import { BraggwindError } from "../../errors.ts";
import { isSameLink } from "../../observation/beams.ts";
import { linkOf } from "../../observation/dwell.ts";
import type { Link, Site } from "../../observation/model.ts";
import type { RadarHealth } from "../../profile/health.ts";
import type { FinishedPeriod } from "../../retrieval/doppler.ts";
import type { Diagnosis } from "../../retrieval/types.ts";
import { absentRecord, isEcholess, isMissed, SILENCE } from "./absence.ts";
import type { BeamHistory, BeamRecord, Finding } from "./findings.ts";
import { type JudgedBeam, judgeBeams } from "./judge.ts";
import { echoesOf, measureBeam } from "./measures.ts";
import { findNoise, peersOf, weaknessOf } from "./noise.ts";
import { watchBeam } from "./three-beams.ts";

/** Over all modes and periods. It bounds the search for each period's beams among the known ones. */
const MOST_BEAMS = 4096;

function findingOf({ fault, probability }: Diagnosis): Finding {
  return { fault, probability, sign: fault === "dead" ? "no-echo" : "misfit" };
}

/** The place of the first record whose middle is not before a time. */
function placeAmong(records: readonly BeamRecord[], start: string): number {
  const time = Date.parse(start);
  return records.findLastIndex((record) => Date.parse(record.start) + Date.parse(record.end) < 2 * time) + 1;
}

function insert(records: BeamRecord[], record: BeamRecord): void {
  const place = placeAmong(records, record.start);
  const { start, end } = records[place] ?? {};
  const middle = (Date.parse(`${start}`) + Date.parse(`${end}`)) / 2;
  records.splice(place, Number(middle <= Date.parse(record.end)), record);
}

export class HealthMonitor {
  #histories: BeamHistory[] = [];

  /**
   * Takes the periods, best in order of time. One that comes again replaces its earlier self. Those of other
   * techniques than Doppler's have no beams, and are passed over.
   */
  add({ profile, stages, modes = [], excluded = [] }: FinishedPeriod): void {
    for (const period of modes) this.add(period);
    if (!stages) return;
    const { start, end, mode, levels } = profile;
    const seen = stages.peaks.beams.map((beam) => {
      const echoes = echoesOf(beam, stages);
      const measures = measureBeam(beam, echoes, stages);
      return { beam, echoes, measures, noise: measures.noise };
    });
    const isSilent =
      seen.every(({ echoes }) => isEcholess(echoes)) && levels.every(({ quality }) => quality !== "good");
    const taken = new Set<BeamHistory>();
    for (const own of seen) {
      const history = this.#historyOf(mode, own.beam.header, taken);
      const place = placeAmong(history.records, start);
      const peers = peersOf(own, seen);
      const record = { start, end, ...own.measures, weakness: weaknessOf(own, peers) };
      const diagnosis = stages.faults.find(({ beam }) => beam === own.beam);
      const isNewest = place === history.records.length;
      const watched = isNewest ? watchBeam(own, seen, stages.peaks, history.watch) : undefined;
      history.watch = watched?.watch ?? history.watch;
      // Noise hides echoes, so it comes before a lack of them.
      const finding =
        findNoise(own, peers, record, isNewest ? history.records : history.records.slice(0, place)) ??
        (isSilent ? SILENCE : diagnosis ? findingOf(diagnosis) : watched?.finding);
      const repeatsVertical = watched?.watch.repetition !== undefined;
      insert(history.records, { ...record, finding, isChecked: record.meanResidual !== null, repeatsVertical });
    }
    const beams = stages.peaks.beams;
    for (const history of this.#histories) {
      if (taken.has(history) || excluded.some((link) => isSameLink(link, history.link))) continue;
      if (isMissed(history, profile, beams)) insert(history.records, absentRecord(start, end));
    }
  }

  /** The beams as they are now: a fault that is over counts no more, and a new one counts at once. */
  present(): JudgedBeam[] {
    return judgeBeams(this.#histories, true);
  }

  /** Keeps only the periods that end in a span, in milliseconds since 1970, so that a station can run for ever. */
  keepBetween(from: number, to: number): void {
    for (const { records } of this.#histories) {
      const kept = records.filter(({ end }) => Date.parse(end) >= from && Date.parse(end) <= to);
      records.splice(0, records.length, ...kept);
    }
    this.#histories = this.#histories.filter(({ records }) => records.length > 0);
  }

  /** The health over the periods so far. More may be added afterwards. */
  report(site: Site): RadarHealth {
    const beams = judgeBeams(this.#histories, false).map(({ episode, ...beam }) => beam);
    const starts = beams.map(({ periods }) => periods[0].start);
    const ends = beams.map(({ periods }) => periods[periods.length - 1].end);
    const inOrder = (times: string[]): string[] => times.sort((a, b) => Date.parse(a) - Date.parse(b));
    const [start, end] = [inOrder(starts)[0] ?? null, inOrder(ends).at(-1) ?? null];
    return { format: "braggwind-health", version: 1, site, start, end, beams };
  }

  #historyOf(mode: string | null, link: Link, taken: Set<BeamHistory>): BeamHistory {
    let history = this.#histories.find(
      (known) =>
        Math.abs(known.link.elevation - link.elevation) < 1 &&
        known.mode === mode &&
        !taken.has(known) &&
        isSameLink(known.link, link),
    );
    if (!history) {
      history = { mode, link: linkOf(link), records: [] };
      if (this.#histories.push(history) > MOST_BEAMS)
        throw new BraggwindError("limit-exceeded", `The radar has more than ${MOST_BEAMS} beams to judge.`);
    }
    taken.add(history);
    return history;
  }
}

/** For a report that a user asked for, where having nothing to judge is an error. */
export function withBeams(health: RadarHealth): RadarHealth {
  if (health.beams.length > 0) return health;
  const causes = "Scattered detections have none, and the options from and to may select no dwell.";
  throw new BraggwindError("invalid-data", `There are no beams to judge. ${causes}`);
}

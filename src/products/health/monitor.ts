// A radar's health as a fold over its periods, for a file, an archive and a live station alike.
import { BraggwindError } from "../../errors.ts";
import { isSameLink } from "../../observation/beams.ts";
import { linkOf } from "../../observation/dwell.ts";
import type { Link, Site } from "../../observation/model.ts";
import type { RadarHealth } from "../../profile/health.ts";
import type { FinishedPeriod } from "../../retrieval/doppler.ts";
import type { Diagnosis } from "../../retrieval/types.ts";
import type { BeamHistory, Finding } from "./findings.ts";
import { judgeBeams } from "./judge.ts";
import { echoesOf, measureBeam } from "./measures.ts";
import { findNoise, peersOf, weaknessOf } from "./noise.ts";
import { watchBeam } from "./three-beams.ts";

/** Over all modes and periods. It bounds the search for each period's beams among the known ones. */
const MOST_BEAMS = 4096;

function findingOf({ fault, probability }: Diagnosis): Finding {
  return { fault, probability, sign: fault === "dead" ? "no-echo" : "misfit" };
}

export class HealthMonitor {
  #histories: BeamHistory[] = [];

  /** Takes the periods in order of time. Those of other techniques than Doppler's have no beams, and are passed over. */
  add({ profile: { start, end, mode }, stages, modes = [] }: FinishedPeriod): void {
    for (const period of modes) this.add(period);
    if (!stages) return;
    const seen = stages.peaks.beams.map((beam) => {
      const echoes = echoesOf(beam, stages);
      const measures = measureBeam(beam, echoes, stages);
      return { beam, echoes, measures, noise: measures.noise };
    });
    const taken = new Set<BeamHistory>();
    for (const own of seen) {
      const history = this.#historyOf(mode, own.beam.header, taken);
      const peers = peersOf(own, seen);
      const record = { start, end, ...own.measures, weakness: weaknessOf(own, peers) };
      const diagnosis = stages.faults.find(({ beam }) => beam === own.beam);
      const watched = watchBeam(own, seen, stages.peaks, history.watch);
      history.watch = watched?.watch ?? history.watch;
      history.records.push({
        ...record,
        // Noise hides echoes, so it comes before a lack of them.
        finding:
          findNoise(own, peers, record, history.records) ?? (diagnosis ? findingOf(diagnosis) : watched?.finding),
        isChecked: record.meanResidual !== null,
        repeatsVertical: watched?.watch.repetition !== undefined,
      });
    }
  }

  /** Forgets the periods that ended before a time, in milliseconds since 1970, so that a station can run for ever. */
  forgetBefore(time: number): void {
    for (const { records } of this.#histories) {
      const first = records.findIndex(({ end }) => Date.parse(end) >= time);
      records.splice(0, first < 0 ? records.length : first);
    }
    this.#histories = this.#histories.filter(({ records }) => records.length > 0);
  }

  /** The health over the periods so far. More may be added afterwards. */
  report(site: Site): RadarHealth {
    const beams = judgeBeams(this.#histories);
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

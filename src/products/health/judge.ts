// From each period's findings to one status for a beam. Weather can mimic a fault for a period, but not for long.

import { groupBy } from "../../group.ts";
import type { BeamHealth, BeamPeriod } from "../../profile/health.ts";
import { summariseReception } from "../../profile/reception.ts";
import type { BeamHistory, BeamRecord, Finding } from "./findings.ts";
import { meanOf, medianOf } from "./measures.ts";
import { type Episode, verdictOf } from "./verdict.ts";

/** A fault counts once it has been found in this many periods, or in half of all that there are. */
const LASTING = 3;
/** A light wind hides a fault of pointing, so an episode goes on over this many periods without a finding. */
const LONGEST_GAP = 2;

function isShared(finding: Finding | undefined): finding is Finding {
  return finding !== undefined && finding.probability < 1;
}

/**
 * A misfit that two beams could have caused is laid on the one that all periods together make likelier, so that the
 * blame does not pass to and fro. Gives each beam's records with the findings that stay its own, and its rival.
 */
function settleBlame(histories: readonly BeamHistory[]): { records: BeamRecord[]; rival?: BeamHistory }[] {
  const blame = histories.map(({ records }) =>
    records.reduce((sum, { finding }) => sum + (finding?.sign === "misfit" ? finding.probability : 0), 0),
  );
  const suspects = new Map<string, number[]>();
  histories.forEach(({ mode, records }, beam) => {
    for (const { start, finding } of records)
      if (isShared(finding)) suspects.set(`${start} ${mode}`, [...(suspects.get(`${start} ${mode}`) ?? []), beam]);
  });
  return histories.map(({ mode, records }, beam) => {
    let rival: number | undefined;
    const settled = records.map((record) => {
      if (!isShared(record.finding)) return record;
      const [first, second] = (suspects.get(`${record.start} ${mode}`) ?? []).toSorted((a, b) => blame[b] - blame[a]);
      const other = first === beam ? second : first;
      if (other !== undefined && (rival === undefined || blame[other] > blame[rival])) rival = other;
      return first === beam ? record : { ...record, finding: undefined };
    });
    return { records: settled, rival: rival === undefined ? undefined : histories[rival] };
  });
}

function episodesOf(records: readonly BeamRecord[]): Episode[] {
  const runs: number[][] = [];
  records.forEach(({ finding }, i) => {
    if (!finding) return;
    const run = runs.at(-1);
    if (run && i - run[run.length - 1] <= LONGEST_GAP + 1) run.push(i);
    else runs.push([i]);
  });
  return runs.map((run) => {
    const [first, last] = [run[0], run[run.length - 1]];
    const kinds = groupBy(
      run.map((i) => records[i].finding as Finding),
      ({ fault }) => fault,
    );
    const findings = kinds.reduce((most, kind) => (kind.length >= most.length ? kind : most));
    return {
      findings,
      start: records[first].start,
      end: records[last].end,
      periods: run.length,
      isFromStart: first === 0,
      isOver: records.length - 1 - last > (findings[0].sign === "misfit" ? LONGEST_GAP : 0),
      isLasting: run.length >= Math.min(LASTING, records.length / 2),
    };
  });
}

function periodOf({ finding, isChecked, repeatsVertical, weakness, start, end, ...measures }: BeamRecord): BeamPeriod {
  return { start, end, status: finding?.fault ?? "ok", ...measures };
}

export interface JudgedBeam extends BeamHealth {
  /** The episode that gives the status. */
  readonly episode?: Episode;
}

/**
 * The beams by mode, and otherwise in order of their first appearance. The status is that of the last fault that
 * lasted, or for the `present` that of a fault which goes on, however new it is.
 */
export function judgeBeams(histories: readonly BeamHistory[], present: boolean): JudgedBeam[] {
  const judged = settleBlame(histories).map(({ records, rival }) => {
    const episodes = episodesOf(records);
    return {
      records,
      rival,
      episodes,
      episode: episodes.findLast(({ isLasting, isOver }) => (present ? !isOver : isLasting)),
    };
  });
  const beams = judged.map(({ records, rival, episodes, episode }, i): JudgedBeam => {
    const { mode, link } = histories[i];
    const column = (name: keyof Omit<BeamPeriod, "start" | "end" | "status" | "reception">) =>
      records.map((record) => record[name]);
    const heights = column("greatestHeight").filter((height) => height !== null);
    const isRivalBlamed = rival && judged[histories.indexOf(rival)].episode?.findings.every(isShared);
    const reception = summariseReception(records.map(({ start, reception }) => ({ time: start, reception })));
    const measures = {
      noise: medianOf(column("noise")),
      echoShare: meanOf(column("echoShare")) ?? 0,
      greatestHeight: heights.length > 0 ? heights.reduce((a, b) => Math.max(a, b)) : null,
      usualHeight: medianOf(heights),
      meanResidual: meanOf(column("meanResidual")),
      interferenceShare: meanOf(column("interferenceShare")) ?? 0,
      frequencyOffset: meanOf(column("frequencyOffset")),
      timeOffset: meanOf(column("timeOffset")),
      ...(reception && { reception }),
    };
    return {
      mode,
      ...link,
      status: episode?.findings[0].fault ?? "ok",
      verdict: verdictOf({
        ...measures,
        records,
        episodes,
        episode,
        rival: episode || isRivalBlamed ? rival?.link : undefined,
      }),
      ...measures,
      periods: records.map(periodOf),
      episode,
    };
  });
  return groupBy(beams, ({ mode }) => mode ?? "").flat();
}

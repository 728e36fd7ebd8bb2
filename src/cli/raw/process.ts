// From raw recordings to a command's results. Only the spectra of the open periods are held.
import { basename } from "node:path";
import { deserialize, serialize } from "node:v8";
import { BraggwindError } from "../../errors.ts";
import type { Dwell } from "../../observation/model.ts";
import { Schedule } from "../../observation/periods.ts";
import { formatTime } from "../../observation/time.ts";
import { inTimeOrder } from "../../receiver/in-time-order.ts";
import { ResultSpool, type SpoolEntry } from "../archive/result-spool.ts";
import { spectraMaker } from "../as-spectra.ts";
import { causeOf, hasFailed, reportBadData, warn } from "../messages.ts";
import { readSource, type Source } from "../sources.ts";
import { type Job, type Outcome, openStages, type Task, type TaskResults } from "../tasks.ts";
import { decodeFeeds, rawInputOf } from "./decode.ts";

interface Timed {
  readonly time: string;
  readonly dwell: Dwell;
  readonly path: string;
}

/** Gated files beside the recordings, such as the spectra that a remote site has sent. */
export async function gatedDwells(sources: readonly Source[], options: object): Promise<Timed[]> {
  const all: Timed[] = [];
  for (const source of sources) {
    const reading = await readSource(source, options).catch((error) => reportBadData(causeOf(error)));
    for (const dwell of reading?.observation.dwells ?? []) all.push({ time: dwell.time, dwell, path: source[0].path });
  }
  return all.sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
}

export const NO_DWELL = "The recordings are too short: none holds enough of one beam for a spectrum.";

export async function processRecordings<Name extends Task>(job: Job<Name>): Promise<Outcome<Name>[]> {
  const { options } = job;
  const { site, feeds, others } = await rawInputOf(job.sources, options);
  for (const { name } of others.length > 0 ? [] : (options.station?.receivers ?? [])) {
    if (!feeds.some(({ receiver }) => receiver.name === name))
      warn(`The receiver ${name} has no recording among these files.`);
  }
  const decoded = decodeFeeds(feeds, options);
  const [schedule, spool, stages, asSpectra] = [
    new Schedule(options),
    new ResultSpool(),
    await openStages(job),
    await spectraMaker(options),
  ];
  const open = new Map<number, { dwells: Dwell[]; end: number }>();
  const [inputs, analyses] = [new Map<number, string[]>(), [] as SpoolEntry[]];
  const close = async (until: number): Promise<void> => {
    for (const [clock, { dwells, end }] of [...open].sort(([a], [b]) => a - b)) {
      if (end > until) continue;
      open.delete(clock);
      try {
        analyses.push(spool.put(serialize(await stages.analyse(clock, dwells, site))));
      } catch (error) {
        if (error instanceof BraggwindError && error.code === "invalid-option") throw error;
        reportBadData(`period from ${formatTime(clock)}: ${causeOf(error)}`);
      }
    }
  };
  let hasDwells = false;
  for await (const { time, dwell, path } of inTimeOrder<Timed>(decoded, await gatedDwells(others, options))) {
    hasDwells = true;
    await close(Date.parse(time));
    const clocks = schedule.clocksOf(dwell);
    const compact = clocks.length > 0 ? asSpectra(dwell) : dwell;
    for (const clock of clocks) {
      if (!open.get(clock)?.dwells.push(compact))
        open.set(clock, { dwells: [compact], end: schedule.endOf(clock, dwell) });
      inputs.set(clock, [...new Set(inputs.get(clock)).add(basename(path))]);
    }
  }
  await close(Number.POSITIVE_INFINITY);
  if (!hasDwells && !hasFailed()) reportBadData(NO_DWELL);
  function* results(): Generator<TaskResults[Name]> {
    for (const entry of analyses) yield* stages.finish(deserialize(entry()), site);
  }
  return analyses.length > 0 ? [{ site, results: results(), inputs }] : [];
}

// The work of one thread on an archive: it reads files, and analyses their periods.
import { setImmediate } from "node:timers/promises";
import { serialize } from "node:v8";
import { BraggwindError } from "../../errors.ts";
import type { Dwell, Site } from "../../observation/model.ts";
import { Schedule } from "../../observation/periods.ts";
import { joinDwells } from "../../observation/repeats.ts";
import { isSameSite, majoritySite } from "../../observation/site.ts";
import { aboutInput } from "../input.ts";
import { causeOf } from "../messages.ts";
import { readSource } from "../sources.ts";
import { type Job, openStages, type Stages } from "../tasks.ts";
import { type Contents, summarise } from "../watch/file-summary.ts";
import type { Failure, Pass, PeriodFiles, Report } from "./protocol.ts";
import { garbageCollector } from "./v8-tuning.ts";
import { claimItems, type WorkQueue } from "./work-queue.ts";

interface FileContent {
  readonly file: number;
  readonly site: Site;
  readonly contents?: Contents;
  readonly warnings: readonly string[];
  /** By period. */
  readonly dwells: ReadonlyMap<number, Dwell[]>;
}

/** The periods of one site that the next file may add to. */
interface OpenPeriods {
  readonly site: Site;
  readonly open: Map<number, FileContent[]>;
  /** A period that comes up again after it was analysed is left to the second pass. */
  readonly closed: Set<number>;
}

export function failureOf(error: unknown): Failure {
  const { code, field } = error instanceof BraggwindError ? error : { code: "invalid-data" as const, field: undefined };
  return { code, field, message: causeOf(error) };
}

function hasGeodeticPlace({ transmitter, receiver }: Dwell): boolean {
  return [transmitter, receiver].some((place) => place && "latitude" in place);
}

export class ArchiveReader {
  readonly #job: Job;
  readonly #report: (report: Report) => void;
  readonly #schedule: Schedule;
  readonly #collectBefore = garbageCollector();
  #stages: Promise<Stages<unknown>> | undefined;

  constructor(job: Job, report: (report: Report) => void) {
    this.#job = job;
    this.#report = report;
    this.#schedule = new Schedule(job.options);
  }

  run(pass: Pass): Promise<void> {
    return pass.kind === "files" ? this.#readFiles(pass.queue) : this.#readPeriods(pass.queue, pass.periods);
  }

  /** A bad file is reported, and has no content. */
  async #read(file: number): Promise<FileContent | undefined> {
    // Lets messages and signals in: nothing else here waits.
    await setImmediate();
    const source = this.#job.sources[file];
    this.#collectBefore(source[0].size);
    try {
      const { observation, warnings } = await readSource(source, this.#job.options);
      const dwells = this.#schedule.sort(observation.dwells);
      const contents = this.#job.summarises ? summarise(observation, dwells, this.#schedule) : undefined;
      return { file, site: observation.site, dwells, contents, warnings: warnings.map(({ message }) => message) };
    } catch (error) {
      const { message } = error instanceof BraggwindError ? error : aboutInput(source[0].path, error);
      this.#report({ kind: "bad-file", file, message });
      return undefined;
    }
  }

  /** A failure is only reported, since the period may prove to have more files. */
  async #analyse(clock: number, contents: readonly FileContent[], knownSite?: Site): Promise<void> {
    const ordered = contents.toSorted((a, b) => a.file - b.file);
    const site = knownSite ?? majoritySite(ordered.map((content) => content.site));
    const dwells = joinDwells(ordered.map((content) => content.dwells.get(clock) ?? []));
    this.#stages ??= openStages(this.#job);
    const result = await (await this.#stages).analyse(clock, dwells, site).then(serialize, failureOf);
    const files = ordered.map(({ file }) => file);
    this.#report({ kind: "period", clock, site, files, dependsOnSite: dwells.some(hasGeodeticPlace), result });
  }

  async #close({ open, closed }: OpenPeriods, last?: FileContent): Promise<void> {
    for (const [clock, contents] of open) {
      if (last?.dwells.has(clock)) continue;
      open.delete(clock);
      closed.add(clock);
      await this.#analyse(clock, contents);
    }
  }

  async #readFiles(queue: WorkQueue): Promise<void> {
    const sites: OpenPeriods[] = [];
    for (const file of claimItems(queue)) {
      const content = await this.#read(file);
      if (!content) continue;
      const { dwells, ...told } = content;
      this.#report({ kind: "file", ...told, clocks: [...dwells.keys()] });
      const known = sites.find(({ site }) => isSameSite(site, content.site));
      const periods = known ?? { site: content.site, open: new Map(), closed: new Set() };
      if (!known) sites.push(periods);
      for (const [clock, own] of content.dwells) {
        if (periods.closed.has(clock)) continue;
        // Only this period's dwells, so that an open period does not keep its files' other dwells in memory.
        const part = { ...content, dwells: new Map([[clock, own]]) };
        if (!periods.open.get(clock)?.push(part)) periods.open.set(clock, [part]);
      }
      await this.#close(periods, content);
    }
    for (const periods of sites) await this.#close(periods);
  }

  async #readPeriods(queue: WorkQueue, periods: readonly PeriodFiles[]): Promise<void> {
    // A file stays decoded while one period after another needs it.
    const held = new Map<number, FileContent | undefined>();
    for (const i of claimItems(queue)) {
      const { clock, site, files } = periods[i];
      const needed = new Set(files);
      for (const file of held.keys()) if (!needed.has(file)) held.delete(file);
      for (const file of files) if (!held.has(file)) held.set(file, await this.#read(file));
      await this.#analyse(
        clock,
        files.flatMap((file) => held.get(file) ?? []),
        site,
      );
    }
  }
}

// The work of one thread on an archive. A period is known by its start on the clock, and a file by its place in the job.
import { setImmediate } from "node:timers/promises";
import { BraggwindError, type ErrorCode } from "../../errors.ts";
import { joinDwells, joinSites } from "../../formats/read/join.ts";
import type { Dwell, Site } from "../../observation/model.ts";
import { periodStartOf } from "../../observation/periods.ts";
import { aboutInput } from "../input.ts";
import { causeOf } from "../messages.ts";
import { readSource } from "../sources.ts";
import { type Job, perform } from "../tasks.ts";
import { type Claims, claim } from "./claims.ts";
import { collector } from "./engine.ts";

/** A period and the files that have dwells in it, rising. */
export interface PeriodFiles {
  readonly period: number;
  readonly files: readonly number[];
}

export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
  readonly field?: string;
}

export type Order =
  /** Read every file once, and work out each period when the files move on from it. */
  | { readonly kind: "sweep"; readonly claims: Claims }
  /** Work out these periods from all their files. */
  | { readonly kind: "mend"; readonly claims: Claims; readonly periods: readonly PeriodFiles[] };

export type Report =
  | { readonly kind: "file"; readonly file: number; readonly site: Site; readonly periods: readonly number[] }
  | { readonly kind: "bad-file"; readonly file: number; readonly message: string }
  | ({ readonly kind: "period"; readonly results: readonly unknown[]; readonly failure?: Failure } & PeriodFiles);

/** One file's dwells in one period. */
interface Part {
  readonly site: Site;
  readonly dwells: Dwell[];
}

export class Lane {
  readonly #job: Job;
  readonly #report: (report: Report) => void;
  readonly #makeRoomFor = collector();

  constructor(job: Job, report: (report: Report) => void) {
    this.#job = job;
    this.#report = report;
  }

  follow(order: Order): Promise<void> {
    return order.kind === "sweep" ? this.#sweep(order.claims) : this.#mend(order.claims, order.periods);
  }

  /** By period. A bad file is reported, and has no parts. */
  async #read(file: number): Promise<Map<number, Part>> {
    // Lets messages and signals in: nothing else here waits.
    await setImmediate();
    const source = this.#job.sources[file];
    this.#makeRoomFor(source[0].size);
    const parts = new Map<number, Part>();
    try {
      const { site, dwells } = (await readSource(source, this.#job.options)).observation;
      for (const dwell of dwells) {
        const period = periodStartOf(dwell, this.#job.options.average);
        const part = parts.get(period) ?? { site, dwells: [] };
        part.dwells.push(dwell);
        parts.set(period, part);
      }
      this.#report({ kind: "file", file, site, periods: [...parts.keys()] });
    } catch (error) {
      const { message } = error instanceof BraggwindError ? error : aboutInput(source[0].path, error);
      this.#report({ kind: "bad-file", file, message });
    }
    return parts;
  }

  /** A failure is only reported: the period may yet turn out to have more files. */
  async #workOut(period: number, partsByFile: ReadonlyMap<number, Part>): Promise<void> {
    const ordered = [...partsByFile].sort(([a], [b]) => a - b);
    const files = ordered.map(([file]) => file);
    try {
      const site = ordered.reduce<Site>((known, [, part]) => joinSites(known, part.site), {});
      const dwells = joinDwells(ordered.map(([, part]) => part.dwells));
      const results = await perform(this.#job, { format: "braggwind-observation", version: 1, site, dwells });
      this.#report({ kind: "period", period, files, results });
    } catch (error) {
      const { code, field } =
        error instanceof BraggwindError ? error : { code: "invalid-data" as const, field: undefined };
      this.#report({ kind: "period", period, files, results: [], failure: { code, field, message: causeOf(error) } });
    }
  }

  async #sweep(claims: Claims): Promise<void> {
    const open = new Map<number, Map<number, Part>>();
    // A period that comes up again has its files scattered, and is left to be mended.
    const closed = new Set<number>();
    const close = async (isDue: (period: number) => boolean): Promise<void> => {
      for (const [period, partsByFile] of open) {
        if (!isDue(period)) continue;
        open.delete(period);
        closed.add(period);
        await this.#workOut(period, partsByFile);
      }
    };
    for (const file of claim(claims)) {
      const parts = await this.#read(file);
      for (const [period, part] of parts) {
        if (!closed.has(period)) open.set(period, (open.get(period) ?? new Map()).set(file, part));
      }
      if (parts.size > 0) await close((period) => !parts.has(period));
    }
    await close(() => true);
  }

  async #mend(claims: Claims, periods: readonly PeriodFiles[]): Promise<void> {
    // A file stays decoded while one period after another needs it.
    const held = new Map<number, Map<number, Part>>();
    for (const i of claim(claims)) {
      const { period, files } = periods[i];
      const needed = new Set(files);
      for (const file of held.keys()) if (!needed.has(file)) held.delete(file);
      const partsByFile = new Map<number, Part>();
      for (const file of files) {
        if (!held.has(file)) held.set(file, await this.#read(file));
        const part = held.get(file)?.get(period);
        if (part) partsByFile.set(file, part);
      }
      await this.#workOut(period, partsByFile);
    }
  }
}

// The messages between an archive's threads. A period is known by its start on the clock, and a file by its index in the job.
import type { ErrorCode } from "../../errors.ts";
import type { Site } from "../../observation/model.ts";
import type { Contents } from "../watch/file-summary.ts";
import type { WorkQueue } from "./work-queue.ts";

/** A period of one site, and the files that have dwells in it, rising. */
export interface PeriodFiles {
  readonly clock: number;
  readonly site: Site;
  readonly files: readonly number[];
}

export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
  readonly field?: string;
}

export type Pass =
  /** Read every file once, and analyse each period as soon as a file has no dwell in it. */
  | { readonly kind: "files"; readonly queue: WorkQueue }
  /** Analyse these periods, from all their files. */
  | { readonly kind: "periods"; readonly queue: WorkQueue; readonly periods: readonly PeriodFiles[] };

export interface PeriodReport extends PeriodFiles {
  readonly kind: "period";
  /** Whether a dwell has a place on WGS84, which makes the analysis depend on the site's exact position. */
  readonly dependsOnSite: boolean;
  /** What the task's `analyse` gave, serialised; or why it failed. */
  readonly result: Uint8Array | Failure;
}

export type Report =
  | {
      readonly kind: "file";
      readonly file: number;
      readonly site: Site;
      readonly clocks: readonly number[];
      readonly contents?: Contents;
      readonly warnings: readonly string[];
    }
  | { readonly kind: "bad-file"; readonly file: number; readonly message: string }
  | PeriodReport;

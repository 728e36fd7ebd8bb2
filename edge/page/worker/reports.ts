// The health report and the comparison, as the page needs them.

import { HEALTH_OPTIONS, pickOptions } from "../../../src/internal.ts";
import * as braggwind from "../../../src/mod.ts";
import { observationOf } from "./observation.ts";
import type { Job } from "./protocol.ts";

type Bytes = Uint8Array<ArrayBuffer>;

interface ComparisonJob {
  readonly document: braggwind.ProfilesDocument;
  /** The id differs for each choice of files. */
  readonly reference: { readonly id: number; readonly files: readonly File[] };
  readonly readOptions: braggwind.ReferenceOptions;
  readonly options: braggwind.ComparisonOptions;
}

/** A station's archive of soundings takes seconds to read, so the last reference is kept. */
let kept: { key: string; winds: Promise<braggwind.ReferenceWinds>; remarks: string[] } | undefined;

async function compare({ document, reference, readOptions, options }: ComparisonJob): Promise<{
  comparison: braggwind.WindComparison;
  remarks: string[];
}> {
  const key = JSON.stringify([reference.id, readOptions]);
  if (kept?.key !== key) {
    const remarks: string[] = [];
    const onWarning = (message: string): unknown => remarks.push(message);
    kept = { key, remarks, winds: braggwind.readReference(reference.files, { ...readOptions, onWarning }) };
  }
  const { winds, remarks } = kept;
  return { comparison: await braggwind.compareWinds(document, await winds, options), remarks };
}

function writeComparison(input: {
  comparison: braggwind.WindComparison;
  format: braggwind.ComparisonWriteOptions["format"];
}): Promise<Bytes> {
  return braggwind.writeComparison(input.comparison, { format: input.format });
}

async function assessHealth({ job }: { job: Job }): Promise<braggwind.RadarHealth> {
  return braggwind.assessHealth(await observationOf(job), pickOptions(HEALTH_OPTIONS, job.windOptions));
}

function writeHealth(input: {
  health: braggwind.RadarHealth;
  format: braggwind.HealthWriteOptions["format"];
}): Promise<Bytes> {
  return braggwind.writeHealth(input.health, { format: input.format });
}

export const REPORT_TASKS = { compare, writeComparison, assessHealth, writeHealth };

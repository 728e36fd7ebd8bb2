// The retrieval, as the page needs it: with progress, and with the spectra of any one period afterwards.

import type { Dwell, Gathered, Observation, Site } from "../../../src/internal.ts";
import {
  beamInWords,
  explainedModes,
  HealthMonitor,
  type ModeMemory,
  Processor,
  processorSettings,
  validateObservation,
} from "../../../src/internal.ts";
import { BraggwindError, type ExplainedProfile, profilesDocument, type WindProfile } from "../../../src/mod.ts";
import { observationOf, readerOf } from "./observation.ts";
import { otherFilesOf, refusalOf } from "./other-files.ts";
import type { Job, Report, Result } from "./protocol.ts";

/**
 * The winds so far are shown after 1, 4, 16, … files, up to half of all. Each showing works on all that was read, so
 * together they add less than two thirds to the retrieval's time.
 */
const GROWTH = 4;

/** All that went into a period's profiles. Earlier periods guide its choice of echoes, through the memories. */
interface Checkpoint {
  readonly clock: number;
  readonly dwells: readonly Dwell[];
  readonly site: Site;
  readonly memories: readonly ModeMemory[];
}

/** Of the last retrieval that was finished, by `nameOf` its profiles. */
let kept: { readonly key: string; readonly checkpoints: Map<string, Checkpoint> } | undefined;

const keyOf = ({ source, ...rest }: Job): string => JSON.stringify([source.id, rest]);
const nameOf = ({ start, mode }: WindProfile): string => JSON.stringify([start, mode]);

/** The profiles of `retrieveWinds`, and what `assessHealth` would find. */
async function profilesOf(
  job: Job,
  observation: Observation,
  report?: Report,
): Promise<{ profiles: WindProfile[]; faults: string[] }> {
  const { site, dwells: all } = validateObservation(observation);
  const processor = await Processor.open(processorSettings(job.windOptions));
  const periods = [...processor.schedule.sort(all)].sort(([a], [b]) => a - b);
  const checkpoints = new Map<string, Checkpoint>();
  const profiles: WindProfile[] = [];
  const monitor = new HealthMonitor();
  for (const [done, [clock, dwells]] of periods.entries()) {
    await report?.({ done, total: periods.length });
    const checkpoint = { clock, dwells, site, memories: processor.memories };
    for (const period of processor.finishModes(await processor.analyseModes(clock, dwells, site))) {
      const { profile } = period;
      if ((job.windOptions.technique ?? "doppler") === "doppler") monitor.add(period);
      checkpoints.set(nameOf(profile), checkpoint);
      profiles.push(profile);
    }
  }
  if (profiles.length === 0) throw new BraggwindError("invalid-option", "No dwell lies between “From” and “To”.");
  kept = { key: keyOf(job), checkpoints };
  const faulty = monitor.report(site).beams.filter(({ status }) => status !== "ok");
  return { profiles, faults: [...new Set(faulty.map((beam) => `the beam at ${beamInWords(beam)} is ${beam.status}`))] };
}

async function resultOf(
  job: Job,
  { observation, skipped, warnings }: Gathered,
  report?: Report,
): Promise<Result | undefined> {
  if (!observation) return undefined;
  const { data } = job.source;
  const origin = { corrections: job.readOptions, inputs: "files" in data ? data.files.map(({ name }) => name) : [] };
  const { profiles, faults } = await profilesOf(job, observation, report);
  const document = profilesDocument(profiles, observation.site, job.windOptions, origin);
  const dwells = observation.dwells.length;
  return {
    job,
    document,
    dwells,
    faults,
    references: [],
    skipped: skipped.map(({ error }) => error.message),
    warnings,
  };
}

/** With `isNew`, the winds of the first files are reported while the rest are read. */
export async function retrieve({ job, isNew }: { job: Job; isNew: boolean }, report: Report): Promise<Result> {
  const reader = await readerOf(job);
  const total = reader.length;
  for (let done = 1, nextShown = 1; done <= total; done++) {
    await reader.read(done - 1);
    const isShown = isNew && done === nextShown && 2 * done <= total;
    if (isShown) nextShown *= GROWTH;
    // A fault of the first files alone may not be one of the set. If it is, it is told at the end.
    const part = isShown
      ? await resultOf({ ...job, firstUnits: done }, await reader.gather(done)).catch(() => undefined)
      : undefined;
    await report({ done, total, part });
  }
  const gathered = await reader.gather(total);
  const { stored, ...others } = await otherFilesOf(job, gathered);
  const result = await resultOf(job, gathered, report);
  if (result) return { ...result, ...others };
  if (!stored) throw refusalOf(gathered);
  if (stored.profiles.length === 0) throw new BraggwindError("invalid-data", "The stored file holds no profile.");
  return { job, document: stored, dwells: undefined, faults: [], warnings: [], ...others };
}

/** Works one period out again from its checkpoint, so the spectra are those behind the very winds that are shown. */
export async function explain({ job, profile }: { job: Job; profile: WindProfile }): Promise<ExplainedProfile> {
  // A new worker has to go through the earlier periods first.
  if (kept?.key !== keyOf(job)) await profilesOf(job, await observationOf(job));
  const checkpoint = kept?.checkpoints.get(nameOf(profile));
  if (checkpoint) {
    const { clock, dwells, site, memories } = checkpoint;
    const processor = await Processor.open({ ...processorSettings(job.windOptions), keepsOriginal: true }, memories);
    const periods = processor.finishModes(await processor.analyseModes(clock, dwells, site));
    const found = periods.find((period) => nameOf(period.profile) === nameOf(profile));
    if (found) return explainedModes(found);
  }
  throw new Error(`No period starts at ${profile.start}.`);
}

// The one road from periods to profiles, for a file, a stream and an archive alike.
//
// `analyse` needs no other period, so it may run on any thread and in any order. `finish` is cheap, and takes the
// periods in order of time. It looks only back, so a live feed and a later reprocessing give the same winds.
import { type Kernels, loadKernels } from "../kernel/load.ts";
import type { Site } from "../observation/model.ts";
import type { Period } from "../observation/periods.ts";
import { formatTime } from "../observation/time.ts";
import type { WindSettings } from "../options/retrieval.ts";
import { addLayers, type LayerMemory } from "../products/layers/add-layers.ts";
import type { WindLevel, WindProfile } from "../profile/model.ts";
import { noteOn } from "../profile/note.ts";
import type { ReferenceWinds } from "../profile/reference.ts";
import { type DopplerResult, retrieveLevels } from "./doppler.ts";
import { defaultHeights, steadyHeights } from "./inversion/heights.ts";
import { type DetectedPeriod, detectPeaks } from "./peaks/detect-peaks.ts";
import { aged, combined, priorFromReference, remembered } from "./prior.ts";
import type { PeriodTimes, WindPrior } from "./types.ts";

export interface ProcessorSettings extends WindSettings {
  readonly prior?: ReferenceWinds;
  /** Keep the mean spectra behind the levels. */
  readonly keepsOriginal?: boolean;
}

/** A period after the work that needs no other. Spaced antennas and the transverse beam have their levels by then. */
export type AnalysedPeriod = DetectedPeriod | (PeriodTimes & { readonly site: Site; readonly levels: WindLevel[] });

export interface FinishedPeriod {
  readonly profile: WindProfile;
  /** Of the Doppler technique. */
  readonly stages?: DopplerResult & { readonly peaks: DetectedPeriod };
}

/** What one mode's periods leave for the next. It is plain data, which JSON can hold. */
export interface ModeMemory {
  readonly mode: string | null;
  /** The middle of the last period. */
  readonly time: number;
  readonly heights: readonly number[];
  readonly winds: WindPrior;
  readonly layers?: LayerMemory;
}

type Technique = (kernels: Kernels, period: Period, site: Site, settings: WindSettings) => WindLevel[];

/** The other two techniques are seldom used, so they load on demand. */
async function loadTechnique(name: WindSettings["technique"]): Promise<Technique | undefined> {
  if (name === "spaced-antenna") return (await import("./techniques/spaced-antenna/mod.ts")).spacedAntennaLevels;
  if (name === "transverse-beam") return (await import("./techniques/transverse-beam/mod.ts")).transverseBeamLevels;
  return undefined;
}

export class Processor {
  readonly #kernels: Kernels;
  readonly #technique: Technique | undefined;
  readonly #settings: ProcessorSettings;
  readonly #memories: Map<string | null, ModeMemory>;

  private constructor(
    kernels: Kernels,
    technique: Technique | undefined,
    settings: ProcessorSettings,
    memories: readonly ModeMemory[],
  ) {
    this.#kernels = kernels;
    this.#technique = technique;
    this.#settings = settings;
    this.#memories = new Map(memories.map((memory) => [memory.mode, memory]));
  }

  /** `memories` are those of an earlier processor, whose work this one takes up. */
  static async open(settings: ProcessorSettings, memories: readonly ModeMemory[] = []): Promise<Processor> {
    const [kernels, technique] = await Promise.all([loadKernels(), loadTechnique(settings.technique)]);
    return new Processor(kernels, technique, settings, memories);
  }

  get memories(): ModeMemory[] {
    return [...this.#memories.values()];
  }

  analyse(period: Period, site: Site): AnalysedPeriod {
    if (!this.#technique) return detectPeaks(this.#kernels, period, site, this.#settings);
    const { mode, start, end } = period;
    return { mode, start, end, site, levels: this.#technique(this.#kernels, period, site, this.#settings) };
  }

  finish(period: AnalysedPeriod): FinishedPeriod {
    const { mode, site } = period;
    const earlier = this.#memories.get(mode)?.layers;
    const finished = this.#findWinds(period);
    const layers = addLayers(finished.profile, site, earlier);
    const time = (period.start + period.end) / 2;
    this.#memories.set(mode, { mode, heights: [], winds: [], ...this.#memories.get(mode), time, layers });
    return finished;
  }

  #findWinds(period: AnalysedPeriod): FinishedPeriod {
    const profileOf = (levels: WindLevel[]): WindProfile => ({
      start: formatTime(period.start),
      end: formatTime(period.end),
      mode: period.mode,
      levels,
      note: noteOn(levels, this.#settings),
    });
    if ("levels" in period) return { profile: profileOf(period.levels) };

    const result = this.#retrieve(period);
    const profile = profileOf(result.levels);
    const receivers = period.beams.flatMap(({ offsets }) => offsets ?? []);
    if (receivers.length > 0) profile.receivers = receivers;
    if (result.faults.length > 0) profile.faults = result.faults.map(({ beam, isLeftOut, ...fault }) => fault);
    return { profile, stages: { ...result, peaks: period } };
  }

  #retrieve(period: DetectedPeriod): DopplerResult {
    const settings = this.#settings;
    const { mode, site, beams } = period;
    const time = (period.start + period.end) / 2;
    const last = this.#memories.get(mode);
    const heights = settings.heights
      ? [...new Set(settings.heights)].sort((a, b) => a - b)
      : steadyHeights(defaultHeights(beams), last?.heights);
    const recent = last ? aged(last.winds, time - last.time) : [];
    const prior = settings.prior ? combined(recent, priorFromReference(settings.prior, time, site)) : recent;

    const result = retrieveLevels(this.#kernels, period, heights, prior, settings);
    const remembers = settings.continuity && settings.chain === "late";
    this.#memories.set(mode, { mode, time, heights, winds: remembers ? remembered(result.levels, recent) : [] });
    return result;
  }
}

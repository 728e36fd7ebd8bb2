// The one road from periods to profiles, for a file, a stream and an archive alike.
//
// `analyseModes` needs no other period, so it may run on any thread and in any order. `finishModes` takes the
// periods in order of time. It looks only back, so a live feed and a later reprocessing give the same winds.

import { groupBy } from "../group.ts";
import { type Kernels, loadKernels } from "../kernel/load.ts";
import { isBistatic } from "../observation/beams.ts";
import { isDetection } from "../observation/detections.ts";
import { linkOf } from "../observation/dwell.ts";
import type { Dwell, Site } from "../observation/model.ts";
import { type Period, Schedule } from "../observation/periods.ts";
import { joinDwells } from "../observation/repeats.ts";
import { formatTime } from "../observation/time.ts";
import type { WindSettings } from "../options/retrieval.ts";
import type { Exclusion } from "../options/station.ts";
import { addLayers, type LayerMemory } from "../products/layers/add-layers.ts";
import type { addTurbulence } from "../products/turbulence/add-turbulence.ts";
import type { RadarRecord, WindLevel, WindProfile } from "../profile/model.ts";
import { noteOn } from "../profile/note.ts";
import type { ReferenceWinds } from "../profile/reference.ts";
import { type FinishedPeriod, retrieveLevels } from "../retrieval/doppler.ts";
import { defaultHeights, steadyHeights } from "../retrieval/inversion/heights.ts";
import { type DetectedPeriod, detectPeaks } from "../retrieval/peaks/detect-peaks.ts";
import { aged, combined, priorFromReference, remembered } from "../retrieval/prior.ts";
import { learnSite, type SiteMemory, withKnownClutter } from "../retrieval/site-memory.ts";
import type { PeriodTimes, WindPrior } from "../retrieval/types.ts";
import { describeLevels } from "./describe-levels.ts";
import type { Excluded } from "./exclusions.ts";
import { recordOf, withGeometry } from "./radar-record.ts";

export interface ProcessorSettings extends WindSettings {
  readonly prior?: ReferenceWinds;
  readonly exclude?: readonly Exclusion[];
  /** Keep the mean spectra behind the levels. */
  readonly keepsOriginal?: boolean;
}

/** A period after the work that needs no other. Spaced antennas and the transverse beam have their levels by then. */
export type AnalysedPeriod = Analysis &
  Pick<Period, "clock"> & { readonly radar: RadarRecord; readonly excluded?: Excluded };
type Analysis = DetectedPeriod | (PeriodTimes & { readonly site: Site; readonly levels: WindLevel[] });

/** What a period leaves for the later ones of its mode. It is plain data, which JSON can hold. */
export interface ModeMemory {
  readonly mode: string | null;
  readonly clock: number;
  /** The period's middle, and its last dwell's end. */
  readonly time: number;
  readonly end: number;
  readonly heights: readonly number[];
  readonly winds: WindPrior;
  readonly clutter?: SiteMemory;
  readonly layers?: LayerMemory;
}

type Technique = (kernels: Kernels, period: Period, site: Site, settings: WindSettings) => WindLevel[];

/** The other two techniques are seldom used, so they load on demand. */
async function loadTechnique(name: WindSettings["technique"]): Promise<Technique | undefined> {
  if (name === "spaced-antenna")
    return (await import("../retrieval/techniques/spaced-antenna/mod.ts")).spacedAntennaLevels;
  if (name === "transverse-beam")
    return (await import("../retrieval/techniques/transverse-beam/mod.ts")).transverseBeamLevels;
  return undefined;
}

type Merge = (modes: readonly WindProfile[], settings: WindSettings) => WindProfile;

/** The code that loads with the first processor, and not with the package. */
interface Parts {
  readonly technique?: Technique;
  readonly merge?: Merge;
  readonly addTurbulence: typeof addTurbulence;
}

let turbulence: Promise<Pick<Parts, "addTurbulence">> | undefined;

/** It stays out of the core bundle. Node takes longer to find a loaded module again than to retrieve a level. */
function loadTurbulence(): Promise<Pick<Parts, "addTurbulence">> {
  turbulence ??= import("../products/turbulence/add-turbulence.ts");
  return turbulence;
}

export class Processor {
  readonly schedule: Schedule;
  readonly #kernels: Kernels;
  readonly #technique: Technique | undefined;
  readonly #merge: Merge | undefined;
  readonly #addTurbulence: Parts["addTurbulence"];
  readonly #settings: ProcessorSettings;
  /** By mode, in order of time: the last period's, or with sliding means those of the last period's length. */
  readonly #memories = new Map<string | null, readonly ModeMemory[]>();

  private constructor(kernels: Kernels, settings: ProcessorSettings, { technique, merge, addTurbulence }: Parts) {
    this.schedule = new Schedule(settings);
    this.#kernels = kernels;
    this.#technique = technique;
    this.#merge = merge;
    this.#addTurbulence = addTurbulence;
    this.#settings = settings;
  }

  /** `memories` are those of an earlier processor, whose work this one takes up. */
  static async open(settings: ProcessorSettings, memories: readonly ModeMemory[] = []): Promise<Processor> {
    const [kernels, technique, merging, { addTurbulence }] = await Promise.all([
      loadKernels(),
      loadTechnique(settings.technique),
      settings.mergeModes ? import("../retrieval/merge-modes.ts") : undefined,
      loadTurbulence(),
    ]);
    const processor = new Processor(kernels, settings, { technique, merge: merging?.mergeModes, addTurbulence });
    for (const own of groupBy(memories, ({ mode }) => mode ?? "")) processor.#memories.set(own[0].mode, own);
    return processor;
  }

  get memories(): ModeMemory[] {
    return [...this.#memories.values()].flat();
  }

  /** The code for detections, IQ, velocities and remote receivers loads on demand. */
  async #analyse(period: Period, site: Site): Promise<Analysis> {
    const { mode, start, end, dwells } = period;
    const [kernels, settings] = [this.#kernels, this.#settings];
    const levels = dwells.some(isDetection)
      ? (await import("../retrieval/techniques/detections/mod.ts")).detectionLevels(kernels, dwells, settings)
      : this.#technique?.(kernels, period, site, settings);
    if (levels) return { mode, start, end, site, levels };
    const isRemote = dwells.some((dwell) => isBistatic(dwell) && !dwell.reception);
    const remote = isRemote ? await import("../retrieval/peaks/receiver-offsets.ts") : undefined;
    const iq = dwells.some((dwell) => "iq" in dwell) ? await import("../spectra/estimate.ts") : undefined;
    const cleaning = iq ? { ...settings, estimate: iq.estimateSpectra } : settings;
    const isChosen = settings.chain === "classic" || dwells.some((dwell) => "velocities" in dwell);
    const chosen = isChosen ? await import("../retrieval/peaks/chosen-velocities.ts") : undefined;
    return detectPeaks(kernels, period, site, cleaning, chosen?.chosenPeaks, remote?.correctReceivers);
  }

  /** For each mode among the dwells of the period that starts at `clock`. */
  async analyseModes(clock: number, given: readonly Dwell[], site: Site): Promise<AnalysedPeriod[]> {
    const dwells = joinDwells([given]);
    const isRagged = dwells.some((dwell) => "velocities" in dwell && dwell.ranges.length !== dwells[0].ranges.length);
    const whole = isRagged ? (await import("../observation/omitted-gates.ts")).restoreOmittedGates(dwells) : dwells;
    const modes: AnalysedPeriod[] = [];
    const { exclude = [], heights } = this.#settings;
    const excluding = exclude.length > 0 ? await import("./exclusions.ts") : undefined;
    for (const { dwells: all, ...times } of this.schedule.periodsAt(clock, whole)) {
      const {
        dwells = all,
        excluded,
        levels,
      } = excluding?.applyExclusions({ ...times, dwells: all }, site, exclude, heights) ?? {};
      const analysis = levels ? { ...times, site, levels } : await this.#analyse({ ...times, dwells }, site);
      modes.push({ ...analysis, clock, radar: recordOf(all), excluded });
    }
    return modes;
  }

  /** `finish` for the modes of one period, merged if that was asked for. */
  finishModes(modes: readonly AnalysedPeriod[]): FinishedPeriod[] {
    // Where the data stop, a sliding mean would only repeat the end of the one before it.
    const hasNewDwells = ({ mode, end }: AnalysedPeriod): boolean =>
      !this.#overlaps || end > (this.#memories.get(mode)?.at(-1)?.end ?? Number.NEGATIVE_INFINITY);
    if (!this.#merge) return modes.filter(hasNewDwells).map((period) => this.finish(period));
    if (!modes.some(hasNewDwells)) return [];
    const finished = modes.map((period) => this.finish(period));
    return [
      {
        profile: this.#merge(
          finished.map(({ profile }) => profile),
          this.#settings,
        ),
        modes: finished,
      },
    ];
  }

  get #overlaps(): boolean {
    return this.schedule.step < this.schedule.length;
  }

  finish(period: AnalysedPeriod): FinishedPeriod {
    const { mode, clock, end, site } = period;
    const time = (period.start + end) / 2;
    const own = this.#memories.get(mode) ?? [];
    // A period that shares dwells with this one would confirm its own mistakes, so the guide is the last that has none.
    const guide = own.findLastIndex((memory) => !this.#overlaps || memory.clock + this.schedule.length <= clock);
    const earlier: ModeMemory | undefined = own[guide];
    const { finished, ...left } =
      "levels" in period
        ? { finished: { profile: this.#profileOf(period, period.levels) }, heights: [], winds: [] }
        : this.#retrieve(period, time, earlier, own.at(-1)?.heights);
    const { profile } = finished;
    const { spans = [], links } = period.excluded ?? {};
    for (const { height, flags } of profile.levels) {
      if (!flags.includes("excluded") && spans.some(([from, to]) => height >= from && height <= to))
        flags.push("excluded");
    }
    profile.note = noteOn(profile.levels, this.#settings);
    const layers = addLayers(profile, site, earlier?.layers);
    profile.radar = withGeometry(period.radar, finished);
    const kept = this.#overlaps ? own.slice(Math.max(guide, 0)) : [];
    this.#memories.set(mode, [...kept, { mode, clock, time, end, ...left, layers }]);
    return { ...finished, excluded: links };
  }

  #profileOf({ start, end, mode }: PeriodTimes, levels: WindLevel[]): WindProfile {
    return { start: formatTime(start), end: formatTime(end), mode, levels, note: null };
  }

  #retrieve(
    detected: DetectedPeriod,
    time: number,
    earlier: ModeMemory | undefined,
    lastHeights: readonly number[] | undefined,
  ): Pick<ModeMemory, "heights" | "winds" | "clutter"> & { finished: FinishedPeriod } {
    const settings = this.#settings;
    const known = earlier?.clutter ?? [];
    const period = { ...detected, beams: withKnownClutter(detected.beams, known) };
    const { site, beams } = period;
    const heights = settings.heights
      ? [...new Set(settings.heights)].sort((a, b) => a - b)
      : steadyHeights(defaultHeights(beams), lastHeights);
    const recent = earlier ? aged(earlier.winds, time - earlier.time) : [];
    const prior = settings.prior ? combined(recent, priorFromReference(settings.prior, time, site)) : recent;

    const result = retrieveLevels(this.#kernels, period, heights, prior, settings);
    const levels = describeLevels(result.winds, result.verdicts, beams, result.faults);
    this.#addTurbulence(levels, result.winds, period);
    const profile = this.#profileOf(period, levels);
    const receivers = beams.flatMap(({ offsets }) => offsets ?? []);
    if (receivers.length > 0) profile.receivers = receivers;
    const unchecked = beams.flatMap(({ isUnchecked, header }) => (isUnchecked ? linkOf(header) : []));
    if (unchecked.length > 0) profile.uncheckedReceivers = unchecked;
    if (result.faults.length > 0) profile.faults = result.faults.map(({ beam, isLeftOut, ...fault }) => fault);
    const remembers = settings.continuity && settings.chain !== "classic";
    const winds = remembers ? remembered(levels, recent) : [];
    const clutter = remembers && settings.clutterFilter ? learnSite(result.radials, known) : [];
    return { finished: { profile, stages: { ...result, peaks: period } }, heights, winds, clutter };
  }
}

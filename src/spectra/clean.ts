// Brings one beam's dwells to cleaned spectra, ready for a search.

import type { Kernels } from "../kernel/load.ts";
import { type SpectraBatch, withSpectra } from "../kernel/spectra-batch.ts";
import type { Beam } from "../observation/beams.ts";
import { type VelocityAxis, velocityAxisOf } from "../observation/dwell.ts";
import type { IqDwell, SpectraDwell } from "../observation/model.ts";
import type { MomentSettings } from "../options/retrieval.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import { BIN_MARKS } from "../profile/model.ts";
import { wrapBin } from "../statistics.ts";
import { averagesOf } from "./averages.ts";
import { type Bursts, removeBursts } from "./bursts.ts";
import type { estimateSpectra } from "./estimate.ts";
import { windowResponse } from "./window.ts";

/** A beam whose dwells hold IQ or spectra. */
export type SpectralBeam = Beam<IqDwell | SpectraDwell>;

/** The share of the gates that must agree on a doubted carrier. The far end of an echo is even over fewer. */
const MOST_GATES = 0.4;

export interface CleaningSettings extends MomentSettings {
  /** Take out only the carriers that are beyond doubt. */
  readonly doubtsCarriers?: boolean;
  /** Keep the mean spectra as they were before cleaning. */
  readonly keepsOriginal?: boolean;
  /** Dwells of IQ need `estimateSpectra`. It is passed in, so that its code loads only for them. */
  readonly estimate?: typeof estimateSpectra;
}

/** A beam's spectra after cleaning. `batch` is valid only within `withCleanSpectra`. */
export interface CleanSpectra {
  readonly batch: SpectraBatch;
  readonly axis: VelocityAxis;
  /** Whether all that the beam holds is the same in every gate, as a carrier is. */
  readonly isEven: boolean;
  /** The Doppler shifts of the carriers that were removed, in m/s. */
  readonly carriers: readonly number[];
  /** Undefined if none were found, or none were sought. */
  readonly bursts: Bursts | undefined;
  /** m/s that a remote receiver's oscillator adds, and that `axis` allows for. */
  readonly velocityOffset: number;
  readonly averages: number;
  readonly window: SpectraDwell["window"];
  /** What the window adds to a line's variance, in bins². */
  readonly windowVariance: number;
  /** Pulses summed into each sample. */
  readonly pulses: number;
  /** [dwell]: what the batch's noises must be multiplied by to be on the input's scale. */
  readonly powerUnits: readonly number[];
  /** [gate]: what was removed from any of the dwells, as `FLAG_BITS`. */
  readonly flags: Uint32Array;
  /** [dwell][gate in the dwell's own order]: 1 where a transient was taken out of IQ. */
  readonly transients: readonly (Uint8Array | undefined)[];
  /** [gate][bin], as `BIN_MARKS`. */
  readonly marks: Uint8Array;
  /** [gate][bin]: the mean before cleaning, in units of the noise, if it was asked for. */
  readonly original: Float32Array | undefined;
}

/** The middle of each run of bins that a carrier was removed from. That is done in every gate alike, so the first tells. */
function carriersOf(marks: Uint8Array, { bins, zeroBin, step }: VelocityAxis): number[] {
  const isMarked = (bin: number): boolean => (marks[wrapBin(bin, bins)] & BIN_MARKS.interference) > 0;
  const shifts: number[] = [];
  for (let first = 0; first < bins; first++) {
    if (!isMarked(first) || isMarked(first - 1)) continue;
    let last = first;
    while (isMarked(last + 1)) last++;
    shifts.push((zeroBin - (first + last) / 2) * step);
  }
  return shifts;
}

function flagsOfGates(
  beam: SpectralBeam,
  marks: Uint8Array,
  transients: CleanSpectra["transients"],
  axis: VelocityAxis,
  hasInterference: boolean,
): Uint32Array {
  const { bins, zeroBin } = axis;
  const zero = wrapBin(Math.round(zeroBin), bins);
  const flags = new Uint32Array(beam.order.length).fill(hasInterference ? FLAG_BITS.interference : 0);
  for (let gate = 0; gate < flags.length; gate++) {
    if (marks[gate * bins + zero] & BIN_MARKS.clutter) flags[gate] |= FLAG_BITS.clutter;
  }
  for (const removed of transients) {
    for (let gate = 0; removed && gate < flags.length; gate++) {
      if (removed[beam.order[gate]]) flags[gate] |= FLAG_BITS.transient;
    }
  }
  return flags;
}

/** The classic chain takes no transients out of IQ. */
export function estimationOf(settings: MomentSettings): MomentSettings {
  return settings.chain === "classic" ? { ...settings, transientFilter: false } : settings;
}

/** Estimates spectra where the dwells hold IQ, divides each by its noise, cleans them, and runs `job` on the result. */
export function withCleanSpectra<Result>(
  kernels: Kernels,
  beam: SpectralBeam,
  settings: CleaningSettings,
  { velocityOffset = 0, removesBursts = false }: { readonly velocityOffset?: number; readonly removesBursts?: boolean },
  job: (spectra: CleanSpectra) => Result,
): Result {
  const isClassic = settings.chain === "classic";
  const estimation = estimationOf(settings);
  const estimates = beam.dwells.map((dwell) => {
    if (!("iq" in dwell)) return { dwell, transients: undefined, powerUnit: 1 };
    if (!settings.estimate) throw new TypeError("IQ needs the setting `estimate`.");
    return settings.estimate(kernels, dwell, estimation);
  });
  const dwells = estimates.map(({ dwell }) => dwell);
  const [first] = dwells;
  const { variance: windowVariance, correlation } = windowResponse(first.window ?? "hann");
  const correlationLength = 1 + 2 * (correlation[0] + correlation[1]);
  const averages = averagesOf(dwells);

  return withSpectra(kernels, { dwells, order: beam.order, averages, windowVariance, correlationLength }, (batch) => {
    const original = settings.keepsOriginal ? batch.meanSpectra() : undefined;
    // The classic chain's whole defence against clutter is to bridge the bin at zero Doppler.
    const found = settings.clutterFilter ? (isClassic ? 1 : batch.holeAtZero()) : 0;
    const spoilt = Math.max(first.dcBins ?? 0, found);
    if (spoilt > 0) batch.refillZeroBins(spoilt);
    // The instrument spoils its own zero, but clutter lies at the transmitter's.
    const own = velocityAxisOf(first);
    const axis = { ...own, zeroBin: own.zeroBin - velocityOffset / own.step };
    batch.setZeroBin(axis.zeroBin);
    const agreeing = settings.doubtsCarriers ? MOST_GATES : 0;
    const isEven = !isClassic && settings.interferenceFilter && batch.removeInterference(agreeing);
    // Birds near zero Doppler would pass for clutter, and strong clutter hides their bursts, so they are sought twice.
    let bursts = removesBursts ? removeBursts(batch, averages) : undefined;
    const hasClutter = !isClassic && settings.clutterFilter && batch.removeClutter();
    if (hasClutter && removesBursts) bursts = removeBursts(batch, averages, bursts);

    const marks = batch.marks();
    const carriers = carriersOf(marks, axis);
    const transients = estimates.map((estimate) => estimate.transients);
    return job({
      batch,
      axis,
      isEven,
      bursts,
      carriers,
      velocityOffset,
      averages,
      window: first.window,
      windowVariance,
      pulses: first.coherentIntegrations ?? 1,
      powerUnits: estimates.map(({ powerUnit }) => powerUnit),
      flags: flagsOfGates(beam, marks, transients, axis, carriers.length > 0),
      transients,
      marks,
      original,
    });
  });
}

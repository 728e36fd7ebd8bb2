// The records that pass between the stages. Velocities are in m/s, variances in m²/s², heights in metres above the
// site, and times in milliseconds since 1970. "Odds" are natural logarithms of likelihood ratios.
// Records that every gate or level has are built by one literal each, and never by spreading another: a spread copy has
// a shape of its own in V8, and each further shape slows every function that reads them.
// A stage records what it found and removed, as `FLAG_BITS`; only quality control raises a doubt.
import type { ScatterPoint } from "../geometry/link.ts";
import type { Vector } from "../geometry/vector.ts";
import type { DwellHeader, Site } from "../observation/model.ts";
import type { WindEstimate } from "../profile/level.ts";
import type { BeamFault, ReceiverOffsets } from "../profile/model.ts";
import type { Likelihoods } from "../spectra/kinds.ts";

/** A candidate echo in one gate, over a period. It may yet prove to be noise, and its velocity may be aliased. */
export interface Peak {
  readonly velocity: number;
  /** Of `velocity`, from noise and from the scatter between dwells. */
  readonly variance: number;
  /** Of errors that are the same in every dwell, and so do not average out. */
  systematic: number;
  /** Linear, against the noise of the whole spectrum; NaN where it is not known. */
  readonly snr: number;
  /** The variance of the power between dwells, over its mean squared; NaN where it is not known. */
  readonly powerScatter: number;
  /** The square of the spectral width. Near zero or below if the bins do not resolve it; NaN where it is not known. */
  readonly spectralVariance: number;
  /** Standard deviations above the noise; NaN for a velocity that an instrument or the classic chain chose. */
  readonly significance: number;
  readonly logLikelihood: Likelihoods;
  /** Of velocities that were chosen one spectrum at a time: the dwells that agree on it, and the odds that each lends a wind which it fits. */
  readonly consensus?: { readonly dwells: number; readonly odds: number };
  /** The share of it that lies on bins which the cleaning has changed. */
  readonly refilled: number;
  /** From 0 to 1: how much of it birds or aircraft have touched. */
  readonly birdShare: number;
  /** Where its dwells start in the beam's `series`. */
  readonly offset: number;
}

/** The peaks' moments in each dwell, from a peak's `offset`. */
export interface DwellSeries {
  /** NaN where the dwell does not have the echo, or another peak hides it. */
  readonly velocity: Float64Array;
  /** Of the velocity, from noise. */
  readonly variance: Float64Array;
  /** Empty for velocities that an instrument chose. */
  readonly significance: Float64Array;
}

/** One beam's candidate echoes over a period. */
export interface BeamPeaks {
  readonly header: DwellHeader;
  /** [gate], from the lowest up. */
  readonly points: readonly ScatterPoint[];
  /** [dwell]: the middle of each. */
  readonly times: readonly number[];
  /** Seconds in a dwell; 0 where that is not known. */
  readonly duration: number;
  /** Whether the instrument has averaged each dwell from many spectra. */
  readonly isAveraged: boolean;
  /** m/s between aliases; infinite where none are known. */
  readonly span: number;
  /** m/s between the spectra's bins; 0 for velocities that an instrument chose. */
  readonly binWidth: number;
  /** Pulses in each sample, if their sum has yet to be allowed for; otherwise 1. */
  readonly pulses: number;
  /** [gate], the strongest first. */
  readonly peaks: readonly (readonly Peak[])[];
  readonly series: DwellSeries;
  /** [gate] */
  readonly flags: Uint32Array;
  /** The Doppler shifts of the carriers that were removed from it, in m/s. */
  readonly carriers: readonly number[];
  /** Mean noise power in a bin, on the spectra's own scale. */
  readonly noise?: number;
  /** [gate], for spectra without a window: the noise over that of the farthest gate. */
  readonly noiseRises?: readonly number[];
  readonly offsets?: ReceiverOffsets;
  /** It has a remote receiver, whose frequency offset is neither measured nor stated. */
  readonly isUnchecked?: boolean;
  /** [dwell], where they were decoded from raw samples. */
  readonly receptions?: readonly Pick<DwellHeader, "time" | "reception">[];
}

export interface PeriodTimes {
  readonly mode: string | null;
  /** The first dwell's start, and the last one's end. */
  readonly start: number;
  readonly end: number;
}

/** Everything that the later stages need of a period. It is plain data, and can cross a thread. */
export interface PeriodPeaks extends PeriodTimes {
  readonly site: Site;
  readonly beams: readonly BeamPeaks[];
}

/** A wind that is expected at one height. */
export interface ExpectedWind {
  readonly height: number;
  readonly u: number;
  readonly v: number;
  /** Of each component. */
  readonly variance: number;
}

/** What earlier periods, a sonde or a model say of a period's wind, from the lowest up. It may be empty. */
export type WindPrior = readonly ExpectedWind[];

/** A peak that the tracker took. */
export interface Echo {
  readonly peak: Peak;
  /** Dealiased. */
  readonly velocity: number;
  /** Odds against noise, given the wind of the gates before it. */
  readonly evidence: number;
  /** Odds against the nearest rival, which has another wind at this height. */
  readonly lead: number;
  /** Of the error from another echo that has merged with it. */
  blendVariance?: number;
}

export interface BeamEchoes {
  readonly beam: BeamPeaks;
  /** [gate] */
  readonly air: readonly (Echo | undefined)[];
  readonly precipitation: readonly (Echo | undefined)[];
}

/** A fault, and whether it is known well enough for the other beams to be trusted. */
export interface Diagnosis extends BeamFault {
  readonly beam: BeamPeaks;
  readonly isLeftOut: boolean;
}

/** One echo's mean over the period. */
export interface Radial {
  readonly echo: Echo;
  velocity: number;
  /** From noise, from the air's variation, and `systematic`. */
  variance: number;
  readonly systematic: number;
  /** The variance of the air's own radial velocity between dwells. */
  readonly gustVariance: number;
  /** m/s in one period. */
  readonly trend: number;
  /** That the wind changed suddenly within the period. */
  readonly shiftProbability: number;
  /** The dwells that went into the mean, and those that disagreed with it. */
  readonly used: number;
  readonly strays: number;
  /** [dwell]: each one's dealiased velocity, which in the first list is NaN for a stray, and its variance from noise. */
  readonly dwells: Readonly<Record<"velocities" | "withStrays" | "variances", readonly number[]>>;
  /** Both without the effect of coherent integration. */
  readonly snr: number;
  readonly spectralVariance: number;
  /** [dwell]: how far each pulls the mean, which shows how beams are correlated. Absent if the beams take turns. */
  readonly influence?: readonly number[];
  readonly flags: number;
}

export interface RadialProfile {
  readonly beam: BeamPeaks;
  /** [gate] */
  readonly air: readonly (Radial | undefined)[];
  readonly precipitation: readonly (Radial | undefined)[];
  /** Where beams record together: [dwell], its place among the period's distinct times, and their number. */
  readonly moments?: readonly number[];
  readonly momentCount?: number;
}

export type Scatterer = "air" | "precipitation";

/** One beam's radial velocity at a level: `share` of the way from `gate` to the next one up. */
export interface Sample {
  readonly profile: RadialProfile;
  readonly gate: number;
  readonly share: number;
  /** Of the gate that is nearer to the level. */
  readonly radial: Radial;
  readonly point: ScatterPoint;
  readonly bragg: Vector;
  readonly velocity: number;
  readonly variance: number;
}

/** The wind at one level. */
export interface WindSolution {
  readonly height: number;
  /** Whose motion the wind is. For precipitation, w includes the fall. */
  readonly scatterer: Scatterer;
  readonly wind: WindEstimate;
  /** The beams that the wind rests on. */
  readonly samples: readonly Sample[];
  /** The gates near the level that gave no sample, and whether the other scatterer has an echo there. */
  readonly absent: readonly { readonly beam: BeamPeaks; readonly gate: number; readonly isTaken: boolean }[];
  /** The weighted sum of the beams' squared residuals, and its degrees of freedom. */
  readonly chiSquare: number;
  readonly freedom: number;
  /** The variance of u and v together that those residuals imply. */
  readonly misfitVariance: number;
  /** Snow may have merged with its echo. */
  readonly isAboveRain?: boolean;
  readonly aspectFactor?: number;
  readonly divergence?: { readonly value: number; readonly error: number };
  readonly flags: number;
}

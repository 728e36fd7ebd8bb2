// What a level's echoes say by their width and their power, with errors: dissipation, Cn² and reflectivity.
import { reflectivityOf } from "../../geometry/radar-equation.ts";
import { dot, length, type Vector } from "../../geometry/vector.ts";
import { wavelengthOf } from "../../observation/dwell.ts";
import type { DwellHeader } from "../../observation/model.ts";
import { orNull } from "../../profile/level.ts";
import type { WindLevel } from "../../profile/model.ts";
import { spectralVarianceOf } from "../../retrieval/averaging/faint-echoes.ts";
import { nearerGate } from "../../retrieval/inversion/sampling.ts";
import type { BeamPeaks, Radial, Sample, WindSolution } from "../../retrieval/types.ts";
import { finiteMean, toDecibels } from "../../statistics.ts";
import { type Turbulence, turbulenceOf } from "./turbulence.ts";

/** Standard errors that a turbulent variance must exceed to give a rate, and that its upper limit adds. */
const MEASURABLE = 2;
/**
 * Errors that all dwells share, as shares: of the mean flow's variance, from a beam that is 5% wider or narrower than
 * stated; of the spectral variance, from an echo that is no Gaussian; and of a squared bin.
 */
const WIDTH_ERROR = { flow: 0.1, shape: 0.05, bin: 0.1 };
/** Noise disturbs a Gaussian's width σ as much as its centre (the Cramér-Rao bounds), and so σ² by 2σ times that. */
const SECOND_MOMENT_NOISE = 4;
/** The relative scatter between dwells of a spectral variance that an instrument gives without an error. */
const INSTRUMENT_SCATTER = 0.4;
/** The relative error of taking the volume as a Gaussian, in the dissipation rate and in Cn². */
const VOLUME_ERROR = { dissipation: 0.06, cn2: 0.03 };
/** The relative scatter of an echo's power between dwells, until they show their own. It is worth two of them. */
const USUAL_FADING = 0.6;
/** Layers last for minutes, so a period holds no more independent powers than this. */
const MOST_FADINGS = 12;
/** Without a window, this share of an echo's power over the count of bins leaks into the quiet half of its spectrum. */
const LEAKAGE = 0.65;
/** |K|² of water, against which dBZ is defined. */
const WATER = 0.93;

/** The dwell as one spectrum saw it. A block that the instrument averaged does not say how long its spectra took. */
function asOneSpectrum({ header, isAveraged, duration }: BeamPeaks): DwellHeader {
  const seconds = isAveraged ? undefined : duration || undefined;
  return seconds === header.duration ? header : { ...header, duration: seconds };
}

/** A strong echo's leakage raises its own gate's noise, so its power is then held against the farthest gate's. */
function snrOf(sample: Sample, { snr }: Radial): number {
  const { noiseRises, span, binWidth } = sample.profile.beam;
  const leakedShare = (LEAKAGE * snr * binWidth) / span;
  return noiseRises && leakedShare > 0.05 ? snr * Math.max(noiseRises[nearerGate(sample)], 1) : snr;
}

function measure(sample: Sample, radial: Radial, wind: Vector, shear: Vector): Turbulence {
  const variance = spectralVarianceOf(radial);
  const snr = snrOf(sample, radial);
  return turbulenceOf({ dwell: asOneSpectrum(sample.profile.beam), point: sample.point, wind, shear, variance, snr });
}

/** Of a sample's turbulent variance, from noise alone. */
function widthNoiseOf({ radial, profile, bragg }: Sample): number {
  const spread = spectralVarianceOf(radial);
  const { binWidth } = profile.beam;
  const { velocities, variances } = radial.dwells;
  let information = 0;
  for (let i = 0; i < variances.length; i++) if (!Number.isNaN(velocities[i])) information += 1 / variances[i];
  const noise =
    binWidth > 0
      ? (SECOND_MOMENT_NOISE * (Math.abs(spread) + binWidth ** 2 / 3)) / information
      : (INSTRUMENT_SCATTER * spread) ** 2 / radial.used;
  return noise / dot(bragg, bragg) ** 2;
}

/** With `turbulentWidth`. Beams without a width are left out. */
function addDissipation(level: WindLevel, { samples, wind }: WindSolution, found: readonly Turbulence[]): void {
  const sums = { count: 0, variance: 0, flow: 0, noise: 0, bin: 0, rate: 0 };
  for (let i = 0; i < samples.length; i++) {
    if (!Number.isFinite(found[i].turbulentVariance)) continue;
    const { profile, bragg } = samples[i];
    sums.count++;
    // Negative remainders are kept until here: dropping them would bias the mean upward.
    sums.variance += found[i].turbulentVariance;
    sums.flow += found[i].flowVariance;
    sums.noise += widthNoiseOf(samples[i]);
    sums.bin += (profile.beam.binWidth * profile.beam.binWidth) / dot(bragg, bragg);
    sums.rate += found[i].dissipationPerCubedWidth;
  }
  const { count } = sums;
  const variance = sums.variance / count;
  const flow = sums.flow / count;
  level.turbulentWidth = orNull(Math.sqrt(Math.max(variance, 0)));
  // The flow's variance goes as the square of the wind.
  const ofWind =
    (2 * (wind.uVariance + wind.vVariance)) / (wind.u ** 2 + wind.v ** 2 + wind.uVariance + wind.vVariance);
  const error = Math.sqrt(
    sums.noise / count ** 2 +
      flow ** 2 * (WIDTH_ERROR.flow ** 2 + ofWind) +
      (WIDTH_ERROR.shape * (variance + flow)) ** 2 +
      ((WIDTH_ERROR.bin * sums.bin) / count) ** 2,
  );
  const isMeasured = variance > MEASURABLE * error;
  const square = isMeasured ? variance : Math.max(variance, 0) + MEASURABLE * error;
  const rate = (sums.rate / count) * square * Math.sqrt(square);
  if (isMeasured) {
    level.dissipationRate = orNull(rate);
    level.dissipationRateError = orNull(
      rate * Math.sqrt(((1.5 * error) / variance) ** 2 + VOLUME_ERROR.dissipation ** 2),
    );
  } else level.dissipationRateLimit = orNull(rate);
}

/** The square of the relative error of a mean power. */
function fadingOf({ radial: { echo, used }, profile: { beam } }: Sample): number {
  const { powerScatter = Number.NaN, significance } = echo.peak;
  const freedom = Number.isNaN(powerScatter) ? 0 : used - 1;
  const scatter = (freedom * (powerScatter || 0) + 2 * USUAL_FADING ** 2) / (freedom + 2);
  return (
    scatter / (beam.isAveraged ? MOST_FADINGS : Math.min(used, MOST_FADINGS)) +
    (used > 2 ? 0 : 1 / significance ** 2 || 0)
  );
}

function addCn2(level: WindLevel, samples: readonly Sample[], found: readonly Turbulence[]): void {
  const cn2 = finiteMean(found, (each) => each.cn2);
  if (Number.isNaN(cn2)) return;
  // The beams see the same layers come and go, so their errors do not average out.
  const relative = Math.sqrt(finiteMean(samples, fadingOf) + VOLUME_ERROR.cn2 ** 2);
  level.cn2 = cn2;
  level.cn2Error = relative * cn2;
  level.reflectivity = orNull(reflectivityOf(cn2, wavelengthOf(samples[0].profile.beam.header)));
}

/** Drops are far smaller than the wavelength, so their η is π⁵ |K|² Z / λ⁴ at any scatter angle. */
export function addPrecipitationReflectivity(level: WindLevel, { samples }: WindSolution): void {
  const factor = finiteMean(samples, (sample) => {
    const radial = sample.profile.precipitation[nearerGate(sample)];
    const wavelength = wavelengthOf(sample.profile.beam.header);
    const cn2 = radial ? measure(sample, radial, [0, 0, 0], [0, 0, 0]).cn2 : Number.NaN;
    return (reflectivityOf(cn2, wavelength, 1 / length(sample.point.bragg)) * wavelength ** 4) / (Math.PI ** 5 * WATER);
  });
  // From m⁶/m³ to mm⁶/m³.
  level.precipitationReflectivity = orNull(toDecibels(1e18 * factor));
}

/** An echo that `mayHoldSnow` keeps its width, but says nothing sure of the air. */
export function addEchoFields(level: WindLevel, solution: WindSolution, shear: Vector, mayHoldSnow: boolean): void {
  const { samples, wind } = solution;
  const motion: Vector = [wind.u, wind.v, wind.w || 0];
  const found = samples.map((sample) => measure(sample, sample.radial, motion, shear));
  addDissipation(level, solution, found);
  if (mayHoldSnow) level.dissipationRate = level.dissipationRateError = level.dissipationRateLimit = null;
  else addCn2(level, samples, found);
}

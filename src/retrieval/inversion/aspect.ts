// At VHF, stable air scatters most near the zenith. A tilted beam's echo then comes from a smaller angle than the beam's
// own, and the wind comes out too low. The same effect weakens the echo, which gives the correction (Hocking et al. 1986):
//
//   sin(effective tilt) / sin(tilt) = 1 - θ₀² ln(vertical power / tilted power) / sin²(tilt)
//
// where θ₀ is the angle at which the two-way pattern falls to 1/e.

import { VHF_WAVELENGTH } from "../../atmosphere.ts";
import { radians, type Vector } from "../../geometry/vector.ts";
import { horizontalGain, isBistatic, isVertical } from "../../observation/beams.ts";
import { wavelengthOf } from "../../observation/dwell.ts";
import type { DwellHeader } from "../../observation/model.ts";
import { finiteMean, hypot } from "../../statistics.ts";
import type { Sample } from "../types.ts";
import { lookingAlong, type SampledLevel } from "./sampling.ts";

export interface AspectLevel extends SampledLevel {
  /** The standard error of `aspectFactor`, as a share of it. */
  readonly aspectError?: number;
}

/** Levels on each side over which the ratio of powers is averaged. */
const REACH = 2;
/** 0.5 dB, as a logarithm: by how much the beams' gains may differ. */
const GAIN_ERROR = 0.115;
/** The formula is for a Gaussian beam. Past this the echo comes by its far edge or a sidelobe, and is not corrected further. */
const LEAST_RATIO = 0.6;

/** θ₀² / sin²(tilt) for a tilted monostatic VHF beam of known width; NaN for any other. */
export function aspectSensitivity(header: DwellHeader, bragg: Vector): number {
  if (!(wavelengthOf(header) > VHF_WAVELENGTH) || isBistatic(header) || isVertical(bragg)) return Number.NaN;
  return radians(header.beamWidth ?? Number.NaN) ** 2 / (8 * Math.LN2 * horizontalGain(bragg) ** 2);
}

function sensitivityOf({ profile, bragg }: Sample): number {
  return aspectSensitivity(profile.beam.header, bragg);
}

/** ln(vertical power / tilted power), at equal ranges. */
function lossAt({ samples }: SampledLevel): number {
  const powerOf = ({ radial, point }: Sample): number => Math.log(radial.snr * point.range ** 2);
  const vertical = samples.filter(({ bragg }) => isVertical(bragg));
  return (
    finiteMean(vertical.map(powerOf)) - finiteMean(samples.filter((sample) => sensitivityOf(sample) > 0).map(powerOf))
  );
}

export function correctAspect(levels: readonly SampledLevel[]): readonly AspectLevel[] {
  if (!levels.some(({ samples }) => samples.some((sample) => sensitivityOf(sample) > 0))) return levels;
  const losses = levels.map(lossAt);
  return levels.map((level, i): AspectLevel => {
    const near = losses.slice(Math.max(i - REACH, 0), i + REACH + 1).filter(Number.isFinite);
    const loss = finiteMean(near);
    const error = Math.sqrt(
      finiteMean(near.map((value) => (value - loss) ** 2)) / Math.max(near.length - 1, 1) + GAIN_ERROR ** 2,
    );
    const sensitivity = finiteMean(level.samples.map(sensitivityOf));
    if (!(loss > error && sensitivity > 0)) return level;
    // A loss that is barely beyond its error is believed in part.
    const believed = loss - (error * error) / loss;
    const ratioOf = (own: number): number => Math.max(1 - own * believed, LEAST_RATIO);
    const samples = level.samples.map((sample): Sample => {
      const ratio = ratioOf(sensitivityOf(sample));
      const east = ratio * sample.bragg[0];
      const north = ratio * sample.bragg[1];
      return ratio > 0 ? lookingAlong(sample, [east, north, Math.sqrt(1 - east * east - north * north)]) : sample;
    });
    const ratio = ratioOf(sensitivity);
    const uncorrected = ratio - (1 - sensitivity * believed);
    const { height, scatterer, absent } = level;
    const aspectError = hypot(sensitivity * error, uncorrected) / ratio;
    return { height, scatterer, samples, absent, aspectFactor: 1 / ratio, aspectError };
  });
}

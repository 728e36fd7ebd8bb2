// Turbulence from one echo: its width less what the mean flow explains, the dissipation rate, and Cn².
import type { ScatterPoint } from "../../geometry/link.ts";
import { echoPower, MATCHED_FILTER_GAIN, noisePower, polarisationFactor } from "../../geometry/radar-equation.ts";
import { dot, length, radians, subtract, unit, type Vector } from "../../geometry/vector.ts";
import {
  flowVariance,
  type Illumination,
  plusOuter,
  type ScatterVolume,
  scatterVolume,
} from "../../geometry/volume.ts";
import { coherentIntegrationsOf, LIGHT_SPEED, wavelengthOf } from "../../observation/dwell.ts";
import type { DwellHeader } from "../../observation/model.ts";
import { varianceAtUnitDissipation } from "./kolmogorov.ts";

/** One gate's echo, and the wind there. */
export interface TurbulenceInput {
  /** Its `duration` must be the time over which one spectrum was gathered. */
  readonly dwell: DwellHeader;
  readonly point: ScatterPoint;
  /** m/s */
  readonly wind: Vector;
  /** The wind's change with height, in 1/s. */
  readonly shear: Vector;
  /** Of the spectrum, in m²/s², without the window's broadening. */
  readonly variance: number;
  /** Linear, against the noise of the whole spectrum, corrected for the coherent integration's filter. */
  readonly snr: number;
}

/** Each value is NaN where the dwell lacks a field that it needs. */
export interface Turbulence {
  /**
   * Of the air's velocity along the Bragg vector, in m²/s², so that links of any scatter angle compare. It may be
   * negative, and must stay so until it is averaged: clipping single echoes would bias the mean.
   */
  readonly turbulentVariance: number;
  /** The dissipation rate in m²/s³ is this times the turbulent variance to the power 3/2. */
  readonly dissipationPerCubedWidth: number;
  /** What the mean flow adds to the spectrum's variance, on the same scale. */
  readonly flowVariance: number;
  /** m^(-2/3) */
  readonly cn2: number;
}

/** m/s */
const SOUND_SPEED = 340;
/** Seconds. A radio pulse this long would span 300 km, so a longer one is a sodar's. */
const LONGEST_RADIO_PULSE = 1e-3;
/** Metres within which two ends are one antenna. */
const SAME_PLACE = 1;

function isSodar({ pulseWidth = Number.NaN, frequency }: DwellHeader): boolean {
  return frequency === undefined && pulseWidth > LONGEST_RADIO_PULSE;
}

/** A remote antenna's beam follows from its area. Where that is unknown, it is taken to light the volume evenly. */
function illuminationOf(dwell: DwellHeader, point: ScatterPoint): Illumination {
  const { beamWidth = Number.NaN, pulseWidth = Number.NaN, calibration } = dwell;
  const narrowBeam = radians(beamWidth);
  const remoteBeam = calibration ? wavelengthOf(dwell) / Math.sqrt(calibration.effectiveArea) : Number.NaN;
  const isMonostatic = length(subtract(point.fromNarrowEnd, point.fromBroadEnd)) < SAME_PLACE;
  return {
    narrowBeam,
    broadBeam: isMonostatic ? narrowBeam : remoteBeam || Number.POSITIVE_INFINITY,
    gateDepth: ((isSodar(dwell) ? SOUND_SPEED : LIGHT_SPEED) * pulseWidth) / 2,
  };
}

/** The radar equation, solved for Cn². */
function cn2Of({ dwell, point, snr }: TurbulenceInput, { gateDepth }: Illumination, volume: ScatterVolume): number {
  const { calibration, pulseWidth = Number.NaN } = dwell;
  if (!calibration || isSodar(dwell)) return Number.NaN;
  const { power, effectiveArea, systemTemperature, polarisation } = calibration;
  const perCn2 =
    echoPower({ power, wavelength: wavelengthOf(dwell), gateDepth, effectiveArea }, point, 1) *
    (polarisation === undefined ? 1 : polarisationFactor(polarisation, dwell, point)) *
    MATCHED_FILTER_GAIN *
    volume.overlap;
  return (snr * noisePower(systemTemperature, pulseWidth, coherentIntegrationsOf(dwell))) / perCn2;
}

export function turbulenceOf(input: TurbulenceInput): Turbulence {
  const { dwell, point, wind, shear, variance } = input;
  const illumination = illuminationOf(dwell, point);
  const volume = scatterVolume(point, illumination);
  // Dwell broadening: the wind carries more air, and so larger eddies, through the volume. A uniform stretch of
  // length L has the variance L² / 12.
  const swept = plusOuter(volume.covariance, wind, (dwell.duration ?? Number.NaN) ** 2 / 12);
  const unitVariance = varianceAtUnitDissipation(swept, unit(point.bragg));
  const flow = flowVariance(volume, point, wind, shear);
  const gain = dot(point.bragg, point.bragg);
  return {
    turbulentVariance: (variance - flow) / gain,
    flowVariance: flow / gain,
    dissipationPerCubedWidth: 1 / (unitVariance * Math.sqrt(unitVariance)),
    cn2: cn2Of(input, illumination, volume),
  };
}

// Quantities that follow from a dwell's fields.
import type { Dwell, DwellHeader, Link, SpectraDwell } from "./model.ts";

/** m/s */
export const LIGHT_SPEED = 299_792_458;

/** Metres, or NaN for velocities that state neither wavelength nor frequency. */
export function wavelengthOf({ wavelength, frequency }: Pick<DwellHeader, "wavelength" | "frequency">): number {
  return wavelength ?? LIGHT_SPEED / (frequency ?? Number.NaN);
}

/** Seconds: as stated, or the length of the time series, or 0 where nothing tells. */
export function durationOf(dwell: Dwell): number {
  return dwell.duration ?? ("iq" in dwell ? dwell.iq.shape[1] * dwell.sampleInterval : 0);
}

/** m/s: the speed at which a dwell's velocities fold, or NaN for velocities that do not say. */
export function nyquistVelocityOf(dwell: Dwell): number {
  const stated = "velocities" in dwell ? dwell.nyquistVelocity : undefined;
  return stated ?? wavelengthOf(dwell) / (4 * (dwell.sampleInterval ?? Number.NaN));
}

/** Metres in range that a pulse fills: as stated, or else the spacing of the gates. */
export function gateDepthOf({ pulseWidth, ranges }: Pick<Dwell, "pulseWidth" | "ranges">): number {
  return pulseWidth ? (LIGHT_SPEED * pulseWidth) / 2 : Math.abs(ranges[1] - ranges[0]);
}

/** A square pulse through its matched filter weights range nearly as a Gaussian of this share of the pulse's depth (Doviak and Zrnić 1993, eq. 5.76). */
export const RANGE_DEVIATION = 0.35;

/** The Doppler axis of a spectrum: bin k is at the radial velocity (zeroBin - k) * step. */
export interface VelocityAxis {
  readonly bins: number;
  readonly zeroBin: number;
  /** m/s per bin. Velocities alias every `bins * step`. */
  readonly step: number;
}

export function velocityAxisOf(dwell: SpectraDwell): VelocityAxis {
  const bins = dwell.spectra.shape[1];
  const step = wavelengthOf(dwell) / (2 * dwell.sampleInterval * bins);
  return { bins, zeroBin: dwell.zeroBin ?? Math.floor(bins / 2), step };
}

/** A dwell's beam and ends alone, for results to repeat. */
export function linkOf({ azimuth, elevation, transmitter, receiver, receiverName, beamOrigin }: Link): Link {
  return {
    azimuth,
    elevation,
    ...(transmitter && { transmitter }),
    ...(receiver && { receiver }),
    ...(receiverName && { receiverName }),
    ...(beamOrigin && { beamOrigin }),
  };
}

/** Unstated, it is 1 if the samples come about as often as the gates allow. Otherwise NaN: a guess could be hundreds of times off. */
export function coherentIntegrationsOf({ coherentIntegrations, sampleInterval, ranges }: DwellHeader): number {
  const roundTrip = (2 * Math.max(ranges[0], ranges[ranges.length - 1])) / LIGHT_SPEED;
  return coherentIntegrations ?? (Number(sampleInterval) < 2 * roundTrip ? 1 : Number.NaN);
}

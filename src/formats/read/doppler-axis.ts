// Spectra whose bins are labelled with velocities, brought to our axis of rising frequency.
import { dataError } from "../../errors.ts";
import { wavelengthOf } from "../../observation/dwell.ts";
import type { NumericArray } from "../../observation/model.ts";
import { reverseRows } from "./correct.ts";
import type { Fields } from "./draft.ts";

/** In bins. Labels are rounded when they are printed, but a gap or a repeat is a whole bin. */
const MOST_UNEVENNESS = 0.25;

export interface EvenAxis {
  /** From one bin to the next; negative if the labels fall. */
  readonly step: number;
  /** Where the label is zero. */
  readonly zeroBin: number;
}

export function evenAxis(labels: ArrayLike<number>, field: string): EvenAxis {
  const step = (labels[labels.length - 1] - labels[0]) / (labels.length - 1);
  for (let bin = 0; bin < labels.length; bin++) {
    if (!(Math.abs((labels[bin] - labels[0]) / step - bin) <= MOST_UNEVENNESS)) {
      throw dataError(field, `the Doppler bins must be evenly spaced and in order, but ${labels[bin]} is not.`);
    }
  }
  const exact = Array.prototype.indexOf.call(labels, 0);
  return { step, zeroBin: exact >= 0 ? exact : -labels[0] / step };
}

/** Where labels in the order of an FFT, which start at zero, jump to their other end. 0 if they do not. */
export function fftTurn(labels: readonly number[]): number {
  const jump = labels.findIndex((label, bin) => bin > 1 && (label - labels[bin - 1]) * labels[1] < 0);
  return labels[0] === 0 ? Math.max(jump, 0) : 0;
}

/** Spectra whose bin `first` has become their first. */
export function rotateRows(spectra: NumericArray, first: number): NumericArray {
  if (first === 0) return spectra;
  const { shape, data } = spectra;
  return { shape, data: data.map((_, i) => data[i - (i % shape[1]) + ((i + first) % shape[1])]) };
}

/** Sets `spectra`, `zeroBin` and `sampleInterval` from an axis of Doppler frequency in Hz, positive for approach. */
export function withFrequencyAxis(dwell: Fields, spectra: NumericArray, { step, zeroBin }: EvenAxis): Fields {
  const bins = spectra.shape[1];
  const sampleInterval = 1 / (bins * Math.abs(step));
  if (step > 0) return { ...dwell, sampleInterval, spectra, zeroBin };
  return { ...dwell, sampleInterval, spectra: reverseRows(spectra), zeroBin: bins - 1 - zeroBin };
}

export function requireWavelength(dwell: Fields, otherwise = 0): number {
  const wavelength = wavelengthOf(dwell) || otherwise;
  if (wavelength > 0) return wavelength;
  const problem = "is missing: give the radar's frequency or wavelength, in the file or as the frequency option";
  throw dataError("frequency", problem);
}

/** The same from an axis of radial velocity in m/s, positive away. `frequency` is the carrier's, if the dwell has none. */
export function withVelocityAxis(dwell: Fields, spectra: NumericArray, axis: EvenAxis, frequency?: number): Fields {
  const implied = 2 * Number(dwell.sampleInterval) * spectra.shape[1] * Math.abs(axis.step);
  const wavelength = requireWavelength({ frequency, ...dwell }, implied);
  const carrier = (dwell.frequency ?? frequency) === undefined ? { wavelength } : {};
  return withFrequencyAxis({ ...dwell, ...carrier }, spectra, { ...axis, step: (-2 * axis.step) / wavelength });
}

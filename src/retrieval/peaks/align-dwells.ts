// Brings the dwells of a drifting receiver to common gates and a common Doppler axis, so that they can be added up.
import { velocityAxisOf, wavelengthOf } from "../../observation/dwell.ts";
import type { Dwell, NumericArray } from "../../observation/model.ts";
import { wrapBin } from "../../statistics.ts";

const ARRAYS = ["iq", "spectra", "velocities", "snr", "width", "errors"] as const;

/** Each gate takes the data of the gate `count` places after it, and is missing where there is none. */
export function withGatesMoved(dwell: Dwell, count: number): Dwell {
  if (count === 0) return dwell;
  const moved = ARRAYS.flatMap((name) => {
    const array = (dwell as Partial<Record<typeof name, NumericArray>>)[name];
    if (!array) return [];
    const { length } = array.data;
    const start = Math.sign(count) * Math.min((Math.abs(count) * length) / array.shape[0], length);
    const data = new Float64Array(length).fill(Number.NaN);
    data.set(array.data.subarray(Math.max(start, 0), length + Math.min(start, 0)), Math.max(-start, 0));
    return [[name, { shape: array.shape, data }]];
  });
  return { ...dwell, ...Object.fromEntries(moved) };
}

/**
 * Takes about `velocity` m/s out of a dwell's echoes, and gives what it took. Spectra move by whole bins, and not at
 * all if the instrument has spoilt some. Velocities are left for the consensus to correct.
 */
export function withShiftRemoved(dwell: Dwell, velocity: number): { dwell: Dwell; removed: number } {
  if ("iq" in dwell) {
    const { shape, data: given } = dwell.iq;
    const turn = (4 * Math.PI * velocity * dwell.sampleInterval) / wavelengthOf(dwell);
    const data = new Float64Array(given.length);
    for (let sample = 0; sample < shape[1]; sample++) {
      const [cos, sin] = [Math.cos(turn * sample), Math.sin(turn * sample)];
      for (let i = 2 * sample; i < data.length; i += 2 * shape[1]) {
        data[i] = given[i] * cos - given[i + 1] * sin;
        data[i + 1] = given[i] * sin + given[i + 1] * cos;
      }
    }
    return { dwell: { ...dwell, iq: { shape, data } }, removed: velocity };
  }
  if (!("spectra" in dwell) || dwell.dcBins) return { dwell, removed: 0 };
  const { bins, step } = velocityAxisOf(dwell);
  const { shape, data: given } = dwell.spectra;
  const count = Math.round(velocity / step);
  const data = given.map((_, i) => given[i - (i % bins) + wrapBin((i % bins) - count, bins)]);
  return { dwell: { ...dwell, spectra: { shape, data } }, removed: count * step };
}

// Joins lists of dwells into one, in which each counts once.
import type { Dwell, NumericArray } from "./model.ts";

export function payloadOf(dwell: Dwell): NumericArray {
  return "iq" in dwell ? dwell.iq : "spectra" in dwell ? dwell.spectra : dwell.velocities;
}

/** Values that go into a dwell's fingerprint. Real data differ in the first few. */
const SAMPLED = 16;

/** Equal for repeats, and seldom for others. A copy in single precision is a repeat too. */
function fingerprint(dwell: Dwell): string {
  const { time, mode, azimuth, elevation, transmitter, receiver, beamOrigin, fringes, frequency, ranges } = dwell;
  const { data } = payloadOf(dwell);
  let sum = 0;
  for (let i = 0; i < data.length; i += Math.ceil(data.length / SAMPLED)) sum += Math.fround(data[i]) || 0;
  const ends = (transmitter || receiver || fringes) && JSON.stringify([transmitter, receiver, beamOrigin, fringes]);
  return [time, mode, frequency, ...[azimuth, elevation, ranges[0]].map(Math.fround), sum, ends].join();
}

function hasSameData(a: Dwell, b: Dwell): boolean {
  const [first, second] = [payloadOf(a).data, payloadOf(b).data];
  return (
    first.length === second.length && first.every((x, i) => Object.is(Math.fround(x) + 0, Math.fround(second[i]) + 0))
  );
}

/**
 * The dwells of all files in their order, less those with the time, beam and data of an earlier one, in the same file
 * or another. Archives overlap, and a dwell counted twice would make the errors of the wind too small.
 */
export function joinDwells(files: readonly (readonly Dwell[])[]): Dwell[] {
  const dwells = files.length === 1 ? files[0] : files.flat();
  const isTimeShared = new Map<string, boolean>();
  for (const { time } of dwells) isTimeShared.set(time, isTimeShared.has(time));
  const earlier = new Map<string, Dwell>();
  return dwells.filter((dwell) => {
    if (!isTimeShared.get(dwell.time)) return true;
    const key = fingerprint(dwell);
    const twin = earlier.get(key);
    earlier.set(key, dwell);
    return !twin || !hasSameData(twin, dwell);
  });
}

/** What dwells take of the limit of values. */
export function valueCountOf(dwells: readonly Dwell[]): number {
  return dwells.reduce((sum, dwell) => sum + payloadOf(dwell).data.length + dwell.ranges.length, 0);
}

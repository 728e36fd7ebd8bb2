// The series of a beam whose echoes were chosen one spectrum at a time: by an instrument, or by the classic chain.
import type { Beam } from "../../geometry/beams.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import type { BeamMoments } from "../../spectra/moments.ts";
import { fromDecibels } from "../../statistics.ts";
import { emptySeries, type VelocitySeries } from "../types.ts";

/** m/s. Where no error is stated, the scatter between dwells or gates supplies nearly all of it. */
const LEAST_ERROR = 0.01;
/** m/s. No instrument measures a faster radial wind, so this is a fill value that the file did not declare. */
const FASTEST = 300;

/** Keeps the largest set of velocities that fits in the window, if it is large enough (Strauch et al. 1984). */
function vote(velocities: Float64Array, { consensusWindow, consensusShare }: WindSettings): void {
  const sorted = velocities.filter(Number.isFinite).sort();
  let lowest = 0;
  let size = 0;
  for (let first = 0, end = 0; first < sorted.length; first++) {
    while (end < sorted.length && sorted[end] - sorted[first] <= consensusWindow) end++;
    if (end - first > size) [lowest, size] = [sorted[first], end - first];
  }
  const isEnough = size >= consensusShare * velocities.length;
  velocities.forEach((velocity, dwell) => {
    if (!isEnough || velocity < lowest || velocity - lowest > consensusWindow) velocities[dwell] = Number.NaN;
  });
}

/** The mean of `values` over the dwells that have a velocity. */
function meanWhereSeen(values: Float64Array, velocities: Float64Array, start: number): number {
  let sum = 0;
  let count = 0;
  for (let dwell = 0; dwell < velocities.length; dwell++) {
    if (Number.isNaN(velocities[dwell]) || !Number.isFinite(values[start + dwell])) continue;
    sum += values[start + dwell];
    count++;
  }
  return sum / count;
}

export function seriesOfMoments(beam: Beam, moments: BeamMoments, settings: WindSettings): VelocitySeries {
  const series = emptySeries(beam);
  const dwells = beam.dwells.length;
  const leastSnr = fromDecibels(settings.minSnr ?? Number.NEGATIVE_INFINITY);
  for (let gate = 0; gate < beam.points.length; gate++) {
    const start = gate * dwells;
    const velocities = series.velocities.subarray(start, start + dwells);
    let hasData = false;
    for (let dwell = 0; dwell < dwells; dwell++) {
      const at = start + dwell;
      hasData ||= !(moments.flags[at] & FLAG_BITS["no-data"]);
      const isUsable = Math.abs(moments.velocity[at]) <= FASTEST && moments.variance[at] !== Number.POSITIVE_INFINITY;
      if (!isUsable || moments.snr[at] < leastSnr) continue;
      velocities[dwell] = moments.velocity[at];
      series.variances[at] = Math.max(moments.variance[at] || 0, LEAST_ERROR ** 2);
    }
    if (settings.chain === "classic") vote(velocities, settings);
    series.snr[gate] = meanWhereSeen(moments.snr, velocities, start);
    series.spread[gate] = meanWhereSeen(moments.spread, velocities, start);
    if (velocities.every(Number.isNaN)) series.flags[gate] = FLAG_BITS[hasData ? "no-echo" : "no-data"];
  }
  return series;
}

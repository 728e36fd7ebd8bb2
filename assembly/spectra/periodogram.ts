// Averaged, windowed periodograms (Welch, 1967) of all the gates of a dwell.
import { chirpPeriodogram, prepareChirp } from "./chirp";
import { splitPasses, windowedPass } from "./fft";
import { logBits } from "./logarithm";
import { correctMeans } from "./offset";
import { CELL, LANES, Plan, POINT } from "./plan";
import { powerPass } from "./power";
import { prepareSeries, stage } from "./series";
import { removeTransients } from "./transients";

function periodogram(plan: Plan, segment: usize, row: usize): void {
  if (plan.size === plan.bins) {
    windowedPass(plan, segment);
    splitPasses(plan, plan.work, plan.size >> 2, 8);
    powerPass(plan, plan.work, row);
  } else {
    chirpPeriodogram(plan, segment, row);
  }
}

function addPowers(plan: Plan, row: usize): void {
  const total = plan.total;
  for (let at: usize = 0, end = plan.rowBytes; at < end; at += CELL) {
    v128.store(total + at, f32x4.add(v128.load(total + at), v128.load(row + at)));
  }
}

function addPowersAndLogs(plan: Plan, row: usize): void {
  const total = plan.total;
  const logTotal = plan.logTotal;
  for (let at: usize = 0, end = plan.rowBytes; at < end; at += CELL) {
    const power = v128.load(row + at);
    v128.store(total + at, f32x4.add(v128.load(total + at), power));
    v128.store(logTotal + at, i32x4.add(v128.load(logTotal + at), logBits(power)));
  }
}

/** Transforms and sums `rows` segments of `gates` gates, from the sample `first` on. */
function sumPeriodograms(plan: Plan, series: usize, gates: i32, first: i32, rows: i32): void {
  const end = first + (rows - 1) * plan.hop + plan.bins;
  let stagedFirst = 0;
  let stagedEnd = 0;
  let row = plan.spectrogram;
  memory.fill(plan.total, 0, plan.rowBytes);
  memory.fill(plan.logTotal, 0, plan.rowBytes);
  for (let start = first; start + plan.bins <= end; start += plan.hop) {
    if (start + plan.bins > stagedEnd) {
      stagedFirst = start;
      stagedEnd = min(start + plan.stagedSamples, end);
      stage(plan, series, gates, start, stagedEnd - start);
    }
    periodogram(plan, plan.staged + <usize>(start - stagedFirst) * POINT, row);
    if (plan.removesTransients) {
      addPowersAndLogs(plan, row);
      row += plan.rowBytes;
    } else {
      addPowers(plan, row);
    }
  }
}

/** Returns one bit for each gate that had a transient removed. */
function filterBlock(plan: Plan, series: usize, gates: i32, first: i32, rows: i32): i32 {
  const filtered = removeTransients(plan, rows);
  if (!v128.any_true(filtered)) return 0;
  if (!plan.removesMean || !correctMeans(plan, series, gates, first, rows, filtered)) return i32x4.bitmask(filtered);
  sumPeriodograms(plan, series, gates, first, rows);
  return i32x4.bitmask(removeTransients(plan, rows));
}

function addToMean(plan: Plan, lane: i32, spectrum: usize): void {
  const total = plan.total + <usize>lane * 4;
  const share = <f32>1 / <f32>plan.segments;
  for (let bin: usize = 0, bins = <usize>plan.bins; bin < bins; bin++) {
    store<f32>(spectrum + bin * 4, load<f32>(spectrum + bin * 4) + share * load<f32>(total + bin * CELL));
  }
}

/** The spectra of up to four gates. Returns one bit for each that had a transient removed. */
function averageGates(plan: Plan, series: usize, gates: i32, spectra: usize): i32 {
  let filtered = 0;
  let segment = 0;
  for (let blocksLeft = plan.blocks; blocksLeft > 0; blocksLeft--) {
    const rows = (plan.segments - segment) / blocksLeft;
    sumPeriodograms(plan, series, gates, segment * plan.hop, rows);
    if (plan.removesTransients) filtered |= filterBlock(plan, series, gates, segment * plan.hop, rows);
    for (let lane = 0; lane < gates; lane++) addToMean(plan, lane, spectra + <usize>(lane * plan.bins) * 4);
    segment += rows;
  }
  return filtered;
}

/**
 * `iq` is [gate][sample][2], and is overwritten if it is float64. `spectra` is f32 [gate][bin], zero on entry.
 * `scales` gets f64 [gate]: the power of two by which the gate's amplitudes were multiplied, or NaN if a sample was
 * not finite. `transients` gets u8 [gate]: 1 where something was removed.
 */
export function averagePeriodograms(layout: usize, iq: usize, spectra: usize, scales: usize, transients: usize): void {
  const plan = changetype<Plan>(layout);
  if (plan.size !== plan.bins) prepareChirp(plan);
  for (let first = 0; first < plan.gates; first += LANES) {
    const gates = min(LANES, plan.gates - first);
    const series = iq + <usize>first * plan.gateBytes;
    for (let lane = 0; lane < gates; lane++) {
      const scale = prepareSeries(plan, series + <usize>lane * plan.gateBytes, lane);
      store<f64>(scales + <usize>(first + lane) * 8, scale);
    }
    const filtered = averageGates(plan, series, gates, spectra + <usize>(first * plan.bins) * 4);
    for (let lane = 0; lane < gates; lane++) store<u8>(transients + <usize>(first + lane), (filtered >> lane) & 1);
  }
}

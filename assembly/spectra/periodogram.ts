// Averaged, windowed periodograms (Welch, 1967) of all the gates of a dwell.
import { chirpPeriodogram, prepareChirp } from "./chirp";
import { splitPasses, windowedPass } from "./fft";
import { CELL, LANES, Plan, POINT } from "./plan";
import { powerPass } from "./power";
import { prepareSeries, stage } from "./series";

function periodogram(plan: Plan, segment: usize, row: usize): void {
  if (plan.size === plan.bins) {
    windowedPass(plan, segment);
    splitPasses(plan, plan.work, plan.size >> 2, 8);
    powerPass(plan, plan.work, row);
  } else {
    chirpPeriodogram(plan, segment, row);
  }
}

function addRow(total: usize, row: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += CELL) {
    v128.store(total + at, f32x4.add(v128.load(total + at), v128.load(row + at)));
  }
}

/** Fills `plan.total` and `plan.spectrogram` for `count` gates. Spare lanes repeat the last gate. */
function sumPeriodograms(plan: Plan, series: usize, gateBytes: usize, count: i32): void {
  const rowBytes = <usize>plan.bins * CELL;
  const second = series + gateBytes * <usize>min(1, count - 1);
  const third = series + gateBytes * <usize>min(2, count - 1);
  const fourth = series + gateBytes * <usize>(count - 1);
  let stagedFirst = 0;
  let stagedEnd = 0;
  memory.fill(plan.total, 0, rowBytes);
  for (let segment = 0; segment < plan.segments; segment++) {
    const first = segment * plan.hop;
    if (first + plan.bins > stagedEnd) {
      stagedFirst = first;
      stagedEnd = min(first + plan.stagedSamples, plan.samples);
      stage(plan, series, second, third, fourth, first, stagedEnd - first);
    }
    const row = plan.spectrogram + <usize>(segment % plan.rows) * rowBytes;
    periodogram(plan, plan.staged + <usize>(first - stagedFirst) * POINT, row);
    addRow(plan.total, row, rowBytes);
  }
}

function putMean(plan: Plan, lane: i32, spectrum: usize): void {
  const total = plan.total + <usize>lane * 4;
  const share = <f32>1 / <f32>plan.segments;
  for (let bin: usize = 0; bin < <usize>plan.bins; bin++) {
    store<f32>(spectrum + bin * 4, share * load<f32>(total + bin * CELL));
  }
}

/**
 * `iq` is [gate][sample][2], and is overwritten if it is float64. `spectra` gets f32 [gate][bin].
 * `scales` gets f64 [gate]: the power of two by which the gate's amplitudes were multiplied, or NaN if a sample was
 * not finite. `transients` gets u8 [gate]: 1 where something was removed.
 */
export function averagePeriodograms(layout: usize, iq: usize, spectra: usize, scales: usize, transients: usize): void {
  const plan = changetype<Plan>(layout);
  const gateBytes = <usize>plan.samples * 2 * <usize>plan.valueBytes;
  if (plan.size !== plan.bins) prepareChirp(plan);
  for (let gate = 0; gate < plan.gates; gate += LANES) {
    const count = min(LANES, plan.gates - gate);
    const series = iq + <usize>gate * gateBytes;
    for (let lane = 0; lane < count; lane++) {
      store<f64>(scales + <usize>(gate + lane) * 8, prepareSeries(plan, series + <usize>lane * gateBytes, lane));
    }
    sumPeriodograms(plan, series, gateBytes, count);
    for (let lane = 0; lane < count; lane++) {
      putMean(plan, lane, spectra + <usize>((gate + lane) * plan.bins) * 4);
      store<u8>(transients + <usize>(gate + lane), 0);
    }
  }
}

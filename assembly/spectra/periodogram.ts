// Averaged, windowed periodograms (Welch, 1967) of the gates of a dwell.
import { addTo, times } from "./cell";
import { chirpPeriodogram, prepareChirp } from "./chirp";
import { splitPasses, windowedPass } from "./fft";
import { logBits } from "./logarithm";
import { correctMeans } from "./offset";
import { CELL, LANES, Plan, POINT } from "./plan";
import { powerPass } from "./power";
import { prepareSeries } from "./series";
import { highHalves, interleaveHigh32, interleaveLow32, lowHalves } from "./shuffle";
import { stage } from "./stage";
import { removeTransients, wasFiltered } from "./transients";

/** Periodograms that are added at once. */
const BATCH = 4;

function periodogram(plan: Plan, segment: usize, row: usize): void {
  if (plan.size === plan.bins) {
    windowedPass(plan, segment);
    splitPasses(plan, plan.work, plan.size >> 2, 8);
    powerPass(plan, plan.work, row);
  } else {
    chirpPeriodogram(plan, segment, row);
  }
}

function sumOfFour(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.add(a, b), f32x4.add(c, d));
}

/** Adds up to four periodograms from `first` on to the totals, which costs far less than adding each by itself. */
function addBatch(plan: Plan, first: usize, count: i32): void {
  const rowBytes = plan.rowBytes;
  const second = count > 1 ? first + rowBytes : plan.blank;
  const third = count > 2 ? first + 2 * rowBytes : plan.blank;
  const fourth = count > 3 ? first + 3 * rowBytes : plan.blank;
  const total = plan.total;
  const logTotal = plan.logTotal;
  const needsLogs = plan.removesTransients;
  for (let at: usize = 0; at < rowBytes; at += CELL) {
    const a = v128.load(first + at);
    const b = v128.load(second + at);
    const c = v128.load(third + at);
    const d = v128.load(fourth + at);
    addTo(total + at, sumOfFour(a, b, c, d));
    if (needsLogs) {
      const logs = i32x4.add(i32x4.add(logBits(a), logBits(b)), i32x4.add(logBits(c), logBits(d)));
      v128.store(logTotal + at, i32x4.add(v128.load(logTotal + at), logs));
    }
  }
}

/** Transforms and sums `rows` segments of `gates` gates, from the sample `first` on. */
function sumPeriodograms(plan: Plan, series: usize, gates: i32, first: i32, rows: i32): void {
  const end = first + (rows - 1) * plan.hop + plan.bins;
  let stagedFirst = 0;
  let stagedEnd = 0;
  memory.fill(plan.total, 0, plan.rowBytes);
  memory.fill(plan.logTotal, 0, plan.rowBytes);
  for (let done = 0; done < rows; done += BATCH) {
    const count = min(BATCH, rows - done);
    const batch = plan.spectrogram + (plan.removesTransients ? <usize>done * plan.rowBytes : 0);
    for (let i = 0; i < count; i++) {
      const start = first + (done + i) * plan.hop;
      if (start + plan.bins > stagedEnd) {
        stagedFirst = start;
        stagedEnd = min(start + plan.stagedSamples, end);
        stage(plan, series, gates, start, stagedEnd - start);
      }
      periodogram(plan, plan.staged + <usize>(start - stagedFirst) * POINT, batch + <usize>i * plan.rowBytes);
    }
    addBatch(plan, batch, count);
  }
}

/** Returns each lane's finding. */
function filterBlock(plan: Plan, series: usize, gates: i32, first: i32, rows: i32): v128 {
  const findings = removeTransients(plan, rows);
  const filtered = wasFiltered(findings);
  if (!plan.removesMean || !v128.any_true(filtered)) return findings;
  if (!correctMeans(plan, series, gates, first, rows, filtered)) return findings;
  sumPeriodograms(plan, series, gates, first, rows);
  return removeTransients(plan, rows);
}

/** Adds the block's share to four gates' spectra, four bins at a time by transposing, and the last few singly. */
function addToMeans(plan: Plan, spectra: usize): void {
  const share = <f32>1 / <f32>plan.segments;
  const gateBytes = <usize>plan.bins * 4;
  let from = plan.total;
  let to = spectra;
  for (const end = spectra + (gateBytes & ~15); to < end; to += 16, from += 4 * CELL) {
    const lowAb = interleaveLow32(v128.load(from), v128.load(from, CELL));
    const highAb = interleaveHigh32(v128.load(from), v128.load(from, CELL));
    const lowCd = interleaveLow32(v128.load(from, 2 * CELL), v128.load(from, 3 * CELL));
    const highCd = interleaveHigh32(v128.load(from, 2 * CELL), v128.load(from, 3 * CELL));
    addTo(to, times(lowHalves(lowAb, lowCd), share));
    addTo(to + gateBytes, times(highHalves(lowAb, lowCd), share));
    addTo(to + 2 * gateBytes, times(lowHalves(highAb, highCd), share));
    addTo(to + 3 * gateBytes, times(highHalves(highAb, highCd), share));
  }
  for (; to < spectra + gateBytes; to += 4, from += CELL) {
    for (let lane: usize = 0; lane < <usize>LANES; lane++) {
      store<f32>(to + lane * gateBytes, load<f32>(to + lane * gateBytes) + share * load<f32>(from + lane * 4));
    }
  }
}

/** The spectra of up to four gates. Returns each lane's finding. */
function averageGates(plan: Plan, series: usize, gates: i32, spectra: usize): v128 {
  let findings = i32x4.splat(0);
  let segment = 0;
  for (let blocksLeft = plan.blocks; blocksLeft > 0; blocksLeft--) {
    const rows = (plan.segments - segment) / blocksLeft;
    sumPeriodograms(plan, series, gates, segment * plan.hop, rows);
    if (plan.removesTransients)
      findings = v128.or(findings, filterBlock(plan, series, gates, segment * plan.hop, rows));
    addToMeans(plan, spectra);
    segment += rows;
  }
  return findings;
}

/** Makes the tables that only the kernel can. Call it once before `averagePeriodograms`. */
export function preparePlan(layout: usize): void {
  const plan = changetype<Plan>(layout);
  if (plan.size !== plan.bins) prepareChirp(plan);
}

/**
 * Works on up to four gates. `iq` is [gate][sample][2], and is overwritten if it is float64. `spectra` is f32
 * [4][bin], zero on entry.
 * `scales` gets f64 [gate]: the power of two by which the gate's amplitudes were multiplied, or NaN if a sample was
 * not finite. `findings` gets i32 [4].
 */
export function averagePeriodograms(
  layout: usize,
  iq: usize,
  gates: i32,
  spectra: usize,
  scales: usize,
  findings: usize,
): void {
  const plan = changetype<Plan>(layout);
  for (let lane = 0; lane < gates; lane++) {
    store<f64>(scales + <usize>lane * 8, prepareSeries(plan, iq + <usize>lane * plan.gateBytes, lane));
  }
  v128.store(findings, averageGates(plan, iq, gates, spectra));
}

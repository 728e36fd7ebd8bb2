// From a block of raw samples to one decoded profile of delay, with two points a chip.
//
// The pulses of each code are added up first, so a raw sample costs one complex product. A pulse starts between two
// samples, so those that start alike share a sum, which is then filtered at their own mean offset.
// The sums and the table of turns are in groups of four samples: their real parts, and then their imaginary parts.
import { addTo, clear, imaginaryFactor, powerOf, sumOfPair, times, weighFour } from "./lanes";

/** Sums for each code. These and the sample types are mirrored in src/kernel/pulse-folder.ts. */
const CLASSES = 4;
const INT16 = 0;
const INT8 = 1;
const UINT8 = 2;
/** A sum's record: the count of its pulses, and the totals of their offsets and of their phasors, as f32. */
const RECORD_BYTES: usize = 16;
/** A pulse's phasor is rounded to this many steps, so that integer samples are multiplied as they are. Its error is at -98 dB. */
const PHASOR_STEPS: f64 = 32767;
/** Radians a sample by which the carrier may change before the table of its turns is made again. */
const STALE_TURN = 1e-6;

/** f64 [4][2], each undoing a turn of the carrier: over the shorter and the longer step between pulses, up to the first pulse, and over a sample. */
const phasors = memory.data(64);

let sampleType = 0;
let codes: usize = 0;
let codeCount = 0;
let codeLength = 0;
let filters: usize = 0;
let filterBytes: usize = 0;
let filterPhases = 0;
let pointSpacing: f64 = 0;
let profileBytes: usize = 0;
let windowBytes: usize = 0;
let quietFrom: usize = 0;
let quietPairs: usize = 0;
let sums: usize = 0;
let records: usize = 0;
let turns: usize = 0;
let chips: usize = 0;
let tabledTurn: f64 = 1e9;
/** The radio's spike at zero frequency. */
let spikeRe: f32 = 0;
let spikeIm: f32 = 0;

/**
 * `codeTable` is f32 [code][chip]. `filterTable` is f32 [phase][tap][2], with `taps` a multiple of 4. A pulse's window is
 * `width` samples, a multiple of 4, of which `quietCount` from `quietStart` hold no strong signal. `points` is even.
 * `scratch` holds 4 sums for each code and one more window, their records, and `points + 2 * length` complex numbers.
 */
export function describePulses(
  type: i32,
  codeTable: usize,
  count: i32,
  length: i32,
  filterTable: usize,
  taps: i32,
  phases: i32,
  spacing: f64,
  points: i32,
  width: i32,
  quietStart: i32,
  quietCount: i32,
  scratch: usize,
): void {
  sampleType = type;
  codes = codeTable;
  codeCount = count;
  codeLength = length;
  filters = filterTable;
  filterBytes = <usize>taps * 8;
  filterPhases = phases;
  pointSpacing = spacing;
  profileBytes = <usize>points * 8;
  windowBytes = <usize>width * 8;
  quietFrom = <usize>quietStart;
  quietPairs = <usize>quietCount / 2;
  sums = scratch;
  turns = sums + <usize>(count * CLASSES) * windowBytes;
  records = turns + windowBytes;
  chips = records + <usize>(count * CLASSES) * RECORD_BYTES;
}

/** Two samples. A value that is no number, or whose power would be none, counts as zero. */
function loadFloats(at: usize): v128 {
  const values = v128.load(at);
  return v128.and(values, f32x4.lt(f32x4.abs(values), f32x4.splat(1e15)));
}

/** Four samples, as 16-bit integers. */
function loadIntegers<T>(at: usize): v128 {
  if (sizeof<T>() === 2) return v128.load(at);
  return isSigned<T>() ? v128.load8x8_s(at) : v128.load8x8_u(at);
}

function sumPairs<T>(from: usize, pairs: usize): v128 {
  const end = from + pairs * 4 * sizeof<T>();
  let sum = f32x4.splat(0);
  for (; from < end; from += 4 * sizeof<T>()) {
    if (isFloat<T>()) sum = f32x4.add(sum, loadFloats(from));
    else sum = i32x4.add(sum, i32x4.extend_low_i16x8_s(loadIntegers<T>(from)));
  }
  return isFloat<T>() ? sum : f32x4.convert_i32x4_s(sum);
}

/** Adds a window of samples, times a phasor of whole steps, to a sum. */
function addTurned<T>(sum: usize, from: usize, re: i32, im: i32): void {
  const end = sum + windowBytes;
  if (isFloat<T>()) {
    const byRe = f32x4.splat(<f32>re);
    const byIm = f32x4.splat(<f32>im);
    for (; sum < end; sum += 32, from += 32) {
      const a = loadFloats(from);
      const b = loadFloats(from + 16);
      const x = f32x4.shuffle(a, b, 0, 2, 4, 6);
      const y = f32x4.shuffle(a, b, 1, 3, 5, 7);
      addTo(sum, f32x4.sub(f32x4.mul(x, byRe), f32x4.mul(y, byIm)));
      addTo(sum + 16, f32x4.add(f32x4.mul(x, byIm), f32x4.mul(y, byRe)));
    }
    return;
  }
  const toRe = i32x4.splat((re & 0xffff) | (-im << 16));
  const toIm = i32x4.splat((im & 0xffff) | (re << 16));
  for (; sum < end; sum += 32, from += 8 * sizeof<T>()) {
    const four = loadIntegers<T>(from);
    addTo(sum, f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(four, toRe)));
    addTo(sum + 16, f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(four, toIm)));
  }
}

/** Adds each pulse, turned back by the carrier's phase at its first sample, to its sum. Gives the quiet samples' total. */
function addPulses<T>(samples: usize, start: f64, interval: f64, pulses: i32): v128 {
  const sampleBytes = <usize>2 * sizeof<T>();
  const whole = Math.floor(interval);
  const shortRe = load<f64>(phasors);
  const shortIm = load<f64>(phasors, 8);
  const longRe = load<f64>(phasors, 16);
  const longIm = load<f64>(phasors, 24);
  let re = load<f64>(phasors, 32);
  let im = load<f64>(phasors, 40);
  let first = Math.floor(start);
  let quiet = f32x4.splat(0);
  for (let pulse = 0, code = 0; pulse < pulses; pulse++, code = code + 1 < codeCount ? code + 1 : 0) {
    const offset = start + pulse * interval - first;
    const slot = <usize>(code * CLASSES + min(<i32>(offset * CLASSES), CLASSES - 1));
    const stepsRe = <i32>nearest(re * PHASOR_STEPS);
    const stepsIm = <i32>nearest(im * PHASOR_STEPS);
    addTo(records + slot * RECORD_BYTES, f32x4(1, <f32>offset, <f32>stepsRe, <f32>stepsIm));
    const source = samples + <usize>first * sampleBytes;
    addTurned<T>(sums + slot * windowBytes, source, stepsRe, stepsIm);
    quiet = f32x4.add(quiet, sumPairs<T>(source + quietFrom * sampleBytes, quietPairs));
    const next = Math.floor(start + (pulse + 1) * interval);
    const stepRe = next - first > whole ? longRe : shortRe;
    const stepIm = next - first > whole ? longIm : shortIm;
    const turned = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = turned;
    first = next;
  }
  return sumOfPair(quiet);
}

/** The table also takes the phasors' steps out again. */
function tabulateTurns(turn: f64): void {
  const stepRe = load<f64>(phasors, 48);
  const stepIm = load<f64>(phasors, 56);
  let re = 1 / PHASOR_STEPS;
  let im: f64 = 0;
  for (let sample: usize = 0; sample < windowBytes / 8; sample++) {
    const at = turns + (sample >> 2) * 32 + (sample & 3) * 4;
    store<f32>(at, <f32>re);
    store<f32>(at, <f32>im, 16);
    const turned = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = turned;
  }
  tabledTurn = turn;
}

/** Takes the spike and the carrier's turn within the pulse out of a sum, and adds it to `chips` through the chip's filter. */
function filterSum(sum: usize, record: usize, chipBytes: usize): void {
  const spike = times(v128.load64_splat(record + 8), f32x4.splat(spikeRe), imaginaryFactor(spikeIm));
  const lessRe = f32x4.shuffle(spike, spike, 0, 0, 0, 0);
  const lessIm = f32x4.shuffle(spike, spike, 1, 1, 1, 1);
  for (let at = sum, turn = turns, end = sum + windowBytes; at < end; at += 32, turn += 32) {
    const x = f32x4.sub(v128.load(at), lessRe);
    const y = f32x4.sub(v128.load(at, 16), lessIm);
    const re = f32x4.sub(f32x4.mul(x, v128.load(turn)), f32x4.mul(y, v128.load(turn, 16)));
    const im = f32x4.add(f32x4.mul(x, v128.load(turn, 16)), f32x4.mul(y, v128.load(turn)));
    v128.store(at, f32x4.shuffle(re, im, 0, 4, 1, 5));
    v128.store(at, f32x4.shuffle(re, im, 2, 6, 3, 7), 16);
  }
  // Places are in steps of the filter's phases, with 32 bits of fraction. The count of phases is a power of two.
  const scale = <f64>filterPhases * 4294967296.0;
  const step = <u64>(pointSpacing * scale);
  const shift = <u64>ctz(filterPhases) + 32;
  const mask = <usize>filterPhases - 1;
  const table = filters;
  const bytes = filterBytes;
  let place = <u64>(<f64>(load<f32>(record, 4) / load<f32>(record)) * scale);
  for (let at = chips, end = chips + chipBytes; at < end; at += 16, place += 2 * step) {
    const next = place + step;
    const values = sum + <usize>(place >> shift) * 8;
    const nextValues = sum + <usize>(next >> shift) * 8;
    const weights = table + (<usize>(place >> 32) & mask) * bytes;
    const nextWeights = table + (<usize>(next >> 32) & mask) * bytes;
    let a = f32x4.splat(0);
    let b = a;
    for (let tap: usize = 0; tap < bytes; tap += 32) {
      a = f32x4.add(a, weighFour(values + tap, weights + tap));
      b = f32x4.add(b, weighFour(nextValues + tap, nextWeights + tap));
    }
    addTo(at, f32x4.add(f32x4.shuffle(a, b, 0, 1, 4, 5), f32x4.shuffle(a, b, 2, 3, 6, 7)));
  }
  clear(sum, windowBytes);
  v128.store(record, f32x4.splat(0));
}

/**
 * Decodes `pulses` pulses, whole cycles of them, whose first window starts at the sample `start`. The carrier has `phase`
 * there, and gains `turn` radians a sample. The spike moves by `spikeGain` toward this block's. The profile goes to
 * `profile`, and the power of each point before decoding is added to `undecoded`, which has each value twice.
 */
export function foldBlock(
  samples: usize,
  start: f64,
  interval: f64,
  pulses: i32,
  phase: f64,
  turn: f64,
  spikeGain: f32,
  profile: usize,
  undecoded: usize,
): void {
  for (let i = 0; i < 4; i++) {
    const angle = i === 2 ? phase + turn * (Math.floor(start) - start) : turn * (i < 2 ? Math.floor(interval) + i : 1);
    store<f64>(phasors + <usize>i * 16, Math.cos(angle));
    store<f64>(phasors + <usize>i * 16, -Math.sin(angle), 8);
  }
  let quiet: v128;
  if (sampleType === INT16) quiet = addPulses<i16>(samples, start, interval, pulses);
  else if (sampleType === INT8) quiet = addPulses<i8>(samples, start, interval, pulses);
  else if (sampleType === UINT8) quiet = addPulses<u8>(samples, start, interval, pulses);
  else quiet = addPulses<f32>(samples, start, interval, pulses);
  const count = <f32>quietPairs * <f32>pulses * 2;
  spikeRe += spikeGain * (f32x4.extract_lane(quiet, 0) / count - spikeRe);
  spikeIm += spikeGain * (f32x4.extract_lane(quiet, 1) / count - spikeIm);
  if (!(abs(turn - tabledTurn) < STALE_TURN)) tabulateTurns(turn);

  const bytes = profileBytes;
  const chipBytes = bytes + <usize>(codeLength - 1) * 16;
  const perPulse = f32x4.splat(<f32>codeCount / <f32>pulses);
  const perChip = <f32>1 / <f32>(pulses * codeLength);
  clear(profile, bytes);
  for (let code = 0; code < codeCount; code++) {
    clear(chips, chipBytes);
    for (let slot = <usize>(code * CLASSES), end = slot + CLASSES; slot < end; slot++) {
      const record = records + slot * RECORD_BYTES;
      if (load<f32>(record) > 0) filterSum(sums + slot * windowBytes, record, chipBytes);
    }
    const signs = codes + <usize>(code * codeLength) * 4;
    for (let at: usize = 0; at < bytes; at += 16) {
      let sum = f32x4.splat(0);
      for (let chip: usize = 0; chip < <usize>codeLength; chip++) {
        sum = f32x4.add(sum, f32x4.mul(v128.load(chips + at + chip * 16), v128.load32_splat(signs + chip * 4)));
      }
      addTo(profile + at, f32x4.mul(sum, f32x4.splat(perChip)));
      addTo(undecoded + at, powerOf(f32x4.mul(v128.load(chips + at), perPulse)));
    }
  }
}

// The sizes of the decoding, from what the transmitter sends and the radio's sample rate.
import { fieldError } from "../errors.ts";
import { type FoldShape, GATE_TAPS } from "../kernel/pulse-folder.ts";
import { LIGHT_SPEED } from "../observation/dwell.ts";
import type { Transmitter } from "../options/station.ts";
import { clamp } from "../statistics.ts";

/** The greatest relative error of an oscillator that is searched for. */
export const MOST_CLOCK_ERROR = 3.3e-6;
/** Chips from the direct signal to the first gate. A nearer one would hold its tail. */
export const FIRST_GATE = 2;
/** The counts of looks in a search: a quick one, and one for a faint signal. */
export const SEARCH_LOOKS = [32, 256] as const;
/** By how much a reflection may follow the direct signal: in chips or in seconds, and at most in pulse intervals. */
const LEAD = { chips: 12, seconds: 1e-5, share: 0.25 };
/** A longer beam is cut into several dwells. */
const MOST_BLOCKS = 4096;
const BINS = { least: 16, most: 128, segments: 4 };
const SAMPLES_PER_CHIP = { least: 0.99, most: 200 };
/** Samples that are taken in at once. They stay in the processor's cache until they are used. */
const PIECE = 65_536;
const MOST_HELD_SAMPLES = 50_000_000;

export interface Plan extends FoldShape {
  readonly transmitter: Transmitter;
  readonly sampleRate: number;
  /** Pulses that are integrated into one sample of a gate, and the seconds that they take. */
  readonly blockPulses: number;
  readonly blockSeconds: number;
  /** Pulses in one look of a search. */
  readonly lookPulses: number;
  readonly dwellSeconds: number;
  /** The most blocks in a dwell. The slots after theirs serve the search. */
  readonly dwellBlocks: number;
  readonly bins: number;
  /** The point of a profile at which the followed path is held, and the samples from a window's start to its pulse. */
  readonly anchor: number;
  readonly anchorDelay: number;
  /** By how much the noise of a profile is below that of a raw sample. */
  readonly gain: number;
  /** The highest sidelobe of the codes together, as a share of the peak's amplitude. */
  readonly sidelobe: number;
}

/** A chip's matched filter within the sampled band, at each of some phases between two samples. */
function chipFilters(perChip: number): Pick<FoldShape, "filters" | "taps"> {
  // Cycles a sample. The profile's two points a chip hold up to one cycle a chip.
  const cutoff = Math.min(0.45, 0.9 / perChip);
  const taps = 4 * Math.ceil((perChip + 2.7 / cutoff) / 4 - 0.1);
  const phases = 2 ** Math.ceil(Math.log2(256 / perChip));
  // The running integral of a windowed low-pass, in steps of one phase. A chip is the difference of two.
  const half = Math.floor((phases * (taps - perChip)) / 2);
  const integral = new Float64Array(2 * half + 1);
  for (let i = 0; i < 2 * half; i++) {
    const x = i + 0.5 - half;
    integral[i + 1] =
      integral[i] + (Math.sin((2 * Math.PI * cutoff * x) / phases) / x) * (1 + Math.cos((Math.PI * x) / half));
  }
  const upTo = (x: number): number => integral[clamp(Math.round(x * phases) + half, 0, 2 * half)];
  const filters = new Float32Array(2 * phases * taps);
  for (let i = 0; i < phases * taps; i++) {
    const x = (i % taps) - (taps - 1) / 2 + 0.5 - (Math.floor(i / taps) + 0.5) / phases;
    filters[2 * i] = filters[2 * i + 1] =
      (upTo(x + perChip / 2) - upTo(x - perChip / 2)) / (perChip * integral[2 * half]);
  }
  return { filters, taps };
}

function sidelobeOf(codes: Transmitter["codes"]): number {
  const { length } = codes[0];
  let highest = 0;
  for (let lag = 1; lag < length; lag++) {
    let sum = 0;
    for (const code of codes) for (let chip = lag; chip < length; chip++) sum += code[chip] * code[chip - lag];
    highest = Math.max(highest, Math.abs(sum));
  }
  return highest / (length * codes.length);
}

export function planOf(transmitter: Transmitter, sampleRate: number): Plan {
  const { frequency, pulseInterval, chipLength, codes, beamDuration, nyquistVelocity } = transmitter;
  const perChip = sampleRate * chipLength;
  if (!(perChip >= SAMPLES_PER_CHIP.least && perChip <= SAMPLES_PER_CHIP.most)) {
    const problem = `${sampleRate} a second gives ${Number(perChip.toPrecision(3))} samples a chip, and from 1 to ${SAMPLES_PER_CHIP.most} are needed`;
    throw fieldError("invalid-data", "sample rate", problem);
  }
  const [cycle, codeLength] = [pulseInterval * codes.length, codes[0].length];
  const cyclesIn = (seconds: number): number => Math.max(1, Math.floor(seconds / cycle));
  const blockPulses = codes.length * cyclesIn(LIGHT_SPEED / frequency / (4 * nyquistVelocity));
  const lookPulses = codes.length * cyclesIn(1 / (4 * MOST_CLOCK_ERROR * frequency));
  const blockSeconds = blockPulses * pulseInterval;
  const dwellSeconds = beamDuration / Math.ceil(beamDuration / (MOST_BLOCKS * blockSeconds));
  const dwellBlocks = Math.ceil(dwellSeconds / blockSeconds) + 2;
  const bins = Math.min(2 ** Math.floor(Math.log2(dwellBlocks / BINS.segments)), BINS.most);
  if (bins < BINS.least) {
    const least = Number((BINS.least * BINS.segments * blockSeconds).toPrecision(2));
    throw fieldError(
      "invalid-option",
      "transmitter.beamDuration",
      `is too short for a spectrum at this frequency, which needs ${least} s`,
    );
  }

  const chips = pulseInterval / chipLength;
  const anchor = 2 * Math.round(Math.min(Math.max(LEAD.chips, LEAD.seconds / chipLength), LEAD.share * chips));
  // The next pulse reaches into a later gate.
  const lastGate = Math.floor(chips + 1e-6) - codeLength - FIRST_GATE;
  const points = anchor + 2 * lastGate + GATE_TAPS;
  const { filters, taps } = chipFilters(perChip);
  const width = 4 * Math.ceil(((points / 2 + codeLength - 1) * perChip + taps + 1) / 4);
  const anchorDelay = taps / 2 - 1 + ((anchor - 1) * perChip) / 2;
  const interval = sampleRate * pulseInterval;
  const capacity =
    Math.ceil(
      1.001 * interval * Math.max(SEARCH_LOOKS[1] * lookPulses, blockPulses) + 3 * (cycle * sampleRate + width),
    ) + PIECE;
  if (capacity > MOST_HELD_SAMPLES) {
    throw fieldError(
      "limit-exceeded",
      "sample rate",
      `needs more than ${MOST_HELD_SAMPLES} samples at once for these codes. Record at a lower rate`,
    );
  }
  const noise = filters.subarray(0, 2 * taps).reduce((sum, weight) => sum + weight ** 2 / 2, 0);
  return {
    ...{ transmitter, sampleRate, codes, filters, taps, points, width, capacity, anchor, anchorDelay, bins },
    ...{ blockPulses, blockSeconds, lookPulses, dwellSeconds, dwellBlocks },
    pointSpacing: perChip / 2,
    // Half way through the interval, the pulse and the strongest echoes are over.
    quiet: [Math.round(anchorDelay + 0.55 * interval), 2 * Math.ceil(0.08 * interval)],
    gates: lastGate - FIRST_GATE + 1,
    slots: dwellBlocks + 1 + SEARCH_LOOKS[1],
    gain: (blockPulses * codeLength) / noise,
    sidelobe: sidelobeOf(codes),
  };
}

/** The samples from a window's start that so many pulses need. */
export function samplesFor({ width }: Plan, interval: number, pulses: number): number {
  return (pulses - 1) * interval + width + 1;
}

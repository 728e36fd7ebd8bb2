// Decodes one stream of samples into dwells on the transmitter's schedule, by the direct signal or by the clock alone.

import { BraggwindError } from "../errors.ts";
import { GATE_TAPS, PulseFolder, type Samples } from "../kernel/pulse-folder.ts";
import type { Reception } from "../observation/model.ts";
import { clamp } from "../statistics.ts";
import { FIRST_GATE, type Plan, SEARCH_LOOKS, samplesFor } from "./plan.ts";
import { ClippingCount, measureInterval } from "./raw-checks.ts";
import { samplesToSearch, search } from "./search.ts";
import { judgePaths, NO_DIRECT_SIGNAL, type Verdict } from "./still-paths.ts";
import { Tracker, type Tuning } from "./tracker.ts";

/** Seconds by which a free clock's timestamps may be off, and that a radio may lose in one overflow. */
export const TIMESTAMP_ERROR = 0.1;
const LONGEST_OVERFLOW = 0.05;
/** Seconds that are passed over after a search has found nothing. */
const SEARCH_PAUSE = 0.25;
/** Weak blocks in a row after which the pulses are sought again. */
const LOST_AFTER = 3;
/** Pulses whose raw samples show their interval, and the blocks between looks at the converter's limits. */
const CHECKED = { pulses: 64, everyBlocks: 16 };
/** Pulses come as stated if their interval is within this share of it. */
const SAME_INTERVAL = 2e-5;

export interface ChannelSettings {
  readonly plan: Plan;
  readonly tuning: Tuning;
  /** -1 if the radio swaps I and Q. */
  readonly sign: number;
  /** Whether its timestamps are exact. */
  readonly isExact: boolean;
  /** Seconds from the transmitter, if the clock alone is to be followed. */
  readonly travelTime?: number;
}

export interface ChannelDwell {
  /** Counted from the first pulse. */
  readonly index: number;
  /** [gate][block][2]. Absent without a lock. */
  readonly iq?: Float32Array;
  readonly reception: Reception;
  /** Samples have been lost since the last timestamp, so the clock alone no longer tells the time. */
  readonly hasSlipped: boolean;
}

interface OpenDwell {
  readonly index: number;
  /** The profiles that it holds, and those that have been added to the folder's undecoded powers. */
  blocks: number;
  folds: number;
  /** That were recorded within it, locked or not. */
  seconds: number;
  gaps: number;
  lostSamples: number;
  clockErrors: number;
  isSearched: boolean;
  readonly clipping: ClippingCount;
}

/** For a place `fraction` past the fourth of `GATE_TAPS` points: a sinc under a Hann window. */
function interpolation(fraction: number): number[] {
  return Array.from({ length: GATE_TAPS }, (_, tap) => {
    const x = Math.PI * (tap - (GATE_TAPS / 2 - 1) - fraction);
    return x === 0 ? 1 : ((Math.sin(x) / x) * (1 + Math.cos((2 * x) / (GATE_TAPS + 1)))) / 2;
  });
}

export class Channel {
  /** Those that are finished. The caller takes them out. */
  readonly dwells: ChannelDwell[] = [];
  readonly #settings: ChannelSettings;
  readonly #folder: PulseFolder;
  /** Samples between pulses, with a perfect oscillator. */
  readonly #interval: number;
  #tracker: Tracker | undefined;
  /** It outlives the end of its samples. */
  #lastTracker: Tracker | undefined;
  /** Where the last tracker expected the next block, when it lost the path. */
  #expected: number | undefined;
  /** The first sample that is still needed. Its time is the sum of the next two, in seconds since the first pulse. */
  #position = 0;
  #stamp = 0;
  #elapsed = 0;
  #searchStage = 0;
  #open: OpenDwell | undefined;
  #lastIndex = Number.NEGATIVE_INFINITY;
  /** Overflows since the last timestamp, in dwells that were locked. */
  #slips = 0;
  #hasStrongPulses = false;
  #hasBeenLocked = false;

  constructor(module: WebAssembly.Module, sampleType: number, settings: ChannelSettings) {
    this.#settings = settings;
    this.#folder = new PulseFolder(module, settings.plan, sampleType);
    this.#interval = settings.plan.sampleRate * settings.plan.transmitter.pulseInterval;
  }

  /** Of the next sample to be given. */
  get time(): number {
    return this.#stamp + this.#elapsed + (this.#folder.end - this.#position) / this.#settings.plan.sampleRate;
  }

  /** No dwell before this one is still to come. */
  get openIndex(): number {
    return this.#open?.index ?? this.#lastIndex + 1;
  }

  /** The next sample has this time, and follows the last as far as is known. */
  restamp(time: number): void {
    this.#elapsed = (this.#position - this.#folder.end) / this.#settings.plan.sampleRate;
    [this.#stamp, this.#slips] = [time, 0];
  }

  /** The next sample has this time, and does not follow the last. `lostSamples` are those between, if they should have come. */
  restart(time: number, lostSamples = 0): void {
    this.#passRest();
    [this.#position, this.#expected] = [this.#folder.end, undefined];
    this.restamp(time);
    if (lostSamples > 0) {
      const dwell = this.#dwellAt(time);
      [dwell.gaps, dwell.lostSamples] = [dwell.gaps + 1, dwell.lostSamples + lostSamples];
    }
  }

  add(samples: Samples): void {
    for (let rest = samples; rest.length > 1; ) {
      rest = rest.subarray(2 * this.#folder.append(rest, this.#position));
      while (this.#tracker ? this.#follow(this.#tracker) : this.#seek());
    }
  }

  /** Finishes the last dwell. */
  end(): void {
    this.#passRest();
    this.#close();
  }

  #advanceTo(position: number, seconds: number = (position - this.#position) / this.#settings.plan.sampleRate): void {
    this.#elapsed += seconds;
    this.#position = position;
  }

  /** Samples that gave no profile still count as recorded. */
  #pass(count: number): void {
    const seconds = count / this.#settings.plan.sampleRate;
    this.#dwellAt(this.#stamp + this.#elapsed + seconds / 2).seconds += seconds;
    this.#advanceTo(this.#position + count);
    this.#searchStage = 0;
  }

  #passRest(): void {
    this.#dropWeakBlocks();
    // A pause may have been counted beyond the stream's end.
    if (this.#open && this.#position > this.#folder.end)
      this.#open.seconds -= (this.#position - this.#folder.end) / this.#settings.plan.sampleRate;
    [this.#tracker, this.#searchStage] = [undefined, 0];
  }

  /** With the block before them, in which the samples were probably lost. */
  #dropWeakBlocks(): void {
    const weak = this.#tracker?.weakBlocks;
    if (this.#open && weak) this.#open.blocks = Math.max(0, this.#open.blocks - weak - 1);
  }

  #dwellAt(time: number): OpenDwell {
    const index = Math.floor(time / this.#settings.plan.dwellSeconds);
    // A timestamp may set the time a little back.
    if (this.#open && index <= this.#open.index && index >= this.#open.index - 1) return this.#open;
    this.#dropWeakBlocks();
    this.#close();
    this.#folder.undecoded.fill(0);
    const counts = { blocks: 0, folds: 0, seconds: 0, gaps: 0, lostSamples: 0, clockErrors: 0 };
    this.#open = { index, ...counts, isSearched: false, clipping: new ClippingCount() };
    return this.#open;
  }

  /** Whether a block from `time` is sure to lie in the beam of the dwell `index`. */
  #isInBeam(time: number, { index, gaps }: OpenDwell): boolean {
    const { plan, isExact } = this.#settings;
    const { beams, beamDuration } = plan.transmitter;
    if (beams.length === 1) return true;
    const into = time - beamDuration * Math.floor(((index + 0.5) * plan.dwellSeconds) / beamDuration);
    const margin = isExact ? 0 : TIMESTAMP_ERROR;
    return (
      into >= margin && into + plan.blockSeconds + margin + LONGEST_OVERFLOW * (this.#slips + gaps) <= beamDuration
    );
  }

  /** Decodes one block, if its samples have come. */
  #follow(tracker: Tracker): boolean {
    const { plan, travelTime } = this.#settings;
    if (tracker.position + samplesFor(plan, tracker.interval, plan.blockPulses) > this.#folder.end) return false;
    const time = this.#stamp + this.#elapsed;
    const open = this.#open;
    const dwell = this.#dwellAt(time + plan.blockSeconds / 2);
    // The end of a dwell may have moved the anchor.
    if (dwell !== open) return true;
    if (tracker.count % CHECKED.everyBlocks === 0)
      dwell.clipping.add(this.#folder.samplesFrom(this.#position, plan.width));
    const isKept = dwell.blocks < plan.dwellBlocks && this.#isInBeam(time, dwell);
    tracker.step(isKept ? dwell.blocks++ : plan.dwellBlocks, travelTime === undefined);
    dwell.folds++;
    dwell.seconds += plan.blockSeconds;
    dwell.clockErrors += tracker.clockError;
    this.#advanceTo(tracker.position, plan.blockSeconds);
    if (tracker.weakBlocks >= LOST_AFTER) {
      this.#dropWeakBlocks();
      [this.#tracker, this.#expected] = [undefined, tracker.position];
    }
    return true;
  }

  /** Starts a tracker or passes some samples over, if enough have come. */
  #seek(): boolean {
    const { plan, tuning, travelTime } = this.#settings;
    const [position, interval, folder] = [this.#position, this.#interval, this.#folder];
    const cycle = plan.codes.length * interval;
    if (travelTime !== undefined) {
      const seconds = plan.codes.length * plan.transmitter.pulseInterval;
      const past = ((this.#stamp % seconds) + this.#elapsed - travelTime) * plan.sampleRate + plan.anchorDelay;
      this.#advanceTo(position + Math.ceil(past / cycle) * cycle - past);
      this.#tracker = new Tracker(folder, plan, tuning, this.#position, tuning.turn);
      return true;
    }
    const looks = SEARCH_LOOKS[this.#searchStage];
    if (position + samplesToSearch(plan, interval, looks) > folder.end) return false;
    const dwell = this.#dwellAt(this.#stamp + this.#elapsed + plan.blockSeconds / 2);
    if (!this.#hasStrongPulses && !dwell.isSearched) this.#checkInterval(dwell);
    const undecoded = folder.undecoded.slice();
    const found = search(folder, plan, { position, interval, phase: 0, turn: tuning.turn }, looks);
    if (found) {
      this.#tracker = new Tracker(folder, plan, tuning, position + found.delay, found.turn);
      this.#lastTracker = this.#tracker;
      this.#tracker.settle(plan.dwellBlocks, dwell.blocks > 0 ? dwell.blocks - 1 : undefined, position);
      const slip = Math.abs(this.#tracker.position - Number(this.#expected)) % cycle;
      if (Math.min(slip, cycle - slip) > plan.pointSpacing) dwell.gaps++;
      this.#advanceTo(this.#tracker.position);
      [this.#searchStage, this.#expected] = [0, undefined];
    } else if (++this.#searchStage === SEARCH_LOOKS.length) {
      dwell.clipping.add(folder.samplesFrom(position, cycle));
      this.#pass(plan.sampleRate * Math.min(SEARCH_PAUSE, plan.dwellSeconds / 4));
    }
    folder.undecoded.set(undecoded);
    return true;
  }

  #checkInterval(dwell: OpenDwell): void {
    const { sampleRate, codes, pointSpacing } = this.#settings.plan;
    const samples = this.#folder.samplesFrom(this.#position, CHECKED.pulses * Math.ceil(this.#interval));
    const measured = measureInterval(samples, 2 * pointSpacing * codes[0].length);
    dwell.isSearched = true;
    if (!measured) return;
    this.#hasStrongPulses = true;
    // Paths that overlap can leave only one of the codes strong.
    const expected = this.#interval * clamp(Math.round(measured.interval / this.#interval), 1, codes.length);
    if (Math.abs(measured.interval - expected) < measured.error + SAME_INTERVAL * expected) return;
    const [found, stated] = [measured.interval, this.#interval].map((count) =>
      Number(((1e6 * count) / sampleRate).toPrecision(4)),
    );
    throw new BraggwindError(
      "invalid-data",
      `its pulses come every ${found} µs, but the station file's pulseInterval is ${stated} µs`,
    );
  }

  /** The verdict on the paths, unless the carrier and the delay drift as they would with I and Q swapped. */
  #judge({ blocks, folds }: OpenDwell): Verdict {
    const { plan, travelTime } = this.#settings;
    if (blocks < 2 * plan.bins)
      return {
        problem: this.#hasStrongPulses
          ? "its strong pulses could not be followed. Check the station file's codes and pulseInterval"
          : NO_DIRECT_SIGNAL,
      };
    if (travelTime !== undefined) {
      for (let block = 0; block < blocks; block++) this.#folder.phasors.set([1, 0], 2 * block);
      return { first: plan.anchor, strongest: plan.anchor, directSnr: Number.NaN };
    }
    const { clockError = 0, extraSlide = 0, count = 0 } = this.#lastTracker ?? {};
    const chips = Math.abs(clockError * count * plan.blockSeconds) / plan.transmitter.chipLength;
    if (chips > 0.1 && Math.abs(extraSlide + 2 * clockError) < Math.abs(clockError) / 2) {
      return { problem: "its carrier and its pulses drift as if I and Q were swapped. Check its reverseDoppler" };
    }
    return judgePaths(this.#folder, plan, blocks, folds);
  }

  #close(): void {
    const dwell = this.#open;
    const { plan, sign, travelTime } = this.#settings;
    this.#open = undefined;
    // Recordings that overlap give a dwell only once. A scrap at a recording's end is too short for a spectrum.
    if (!dwell || dwell.index <= this.#lastIndex) return;
    const { index, blocks, folds, seconds, lostSamples } = dwell;
    const margins = plan.transmitter.beams.length > 1 ? 2 * TIMESTAMP_ERROR : 0;
    if (blocks < 2 * plan.bins && seconds < 2.2 * plan.bins * plan.blockSeconds + margins) return;
    this.#lastIndex = index;
    const verdict = this.#judge(dwell);
    const clippedShare = dwell.clipping.share || 0;
    if ("problem" in verdict) {
      if (verdict.isMisfit && !this.#hasBeenLocked) throw new BraggwindError("invalid-data", verdict.problem);
      const hasRunOut = this.#slips > 0 && blocks < 2 * plan.bins && folds >= 2 * plan.bins && margins > 0;
      const problem = hasRunOut
        ? "it has lost so many samples since its last timestamp that the beam is not known"
        : verdict.problem;
      this.dwells.push({
        index,
        reception: { lock: "none", problem, lostSamples, clippedShare },
        hasSlipped: this.#slips > 0,
      });
      return;
    }
    const first = verdict.first + 2 * FIRST_GATE;
    const iq = this.#folder.gates(blocks, Math.floor(first) - (GATE_TAPS / 2 - 1), interpolation(first % 1), sign);
    const { gaps } = dwell;
    const measured = {
      lock: "direct-signal",
      clockError: dwell.clockErrors / folds,
      directSnr: verdict.directSnr,
    } as const;
    const reception = {
      ...(travelTime === undefined ? measured : { lock: "gps" as const }),
      gaps,
      lostSamples,
      clippedShare,
    };
    this.#slips += lostSamples > 0 ? 0 : gaps;
    this.#hasBeenLocked = true;
    this.dwells.push({ index, iq, reception, hasSlipped: this.#slips > 0 });
    this.#tracker?.mendAlias();
    if (this.#tracker && Math.abs(verdict.strongest - plan.anchor) > 1) {
      this.#tracker.moveAnchor(verdict.strongest - plan.anchor);
      this.#advanceTo(this.#tracker.position);
    }
  }
}

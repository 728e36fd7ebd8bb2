// Follows one path from block to block: its carrier by a frequency-locked loop, and its delay by an early-late loop.
//
// One oscillator drives a radio's tuning and its sampling, so the carrier's offset foretells how the delay slides. The
// delay's loop has only to learn what is left, as when the transmitter's pulses and carrier have different sources.
import type { Fold, PulseFolder } from "../kernel/pulse-folder.ts";
import { clamp } from "../statistics.ts";
import type { Plan } from "./plan.ts";

/** The share of each block's error that is taken out. Each starts higher, as a running mean does. */
const GAIN = { carrier: 0.02, delay: 0.05, slide: 0.0006, power: 0.05, spike: 1 / 32 };
/** The late point's amplitude less the early one's, over the peak's, for each point that a filtered chip is late. */
const DISCRIMINATOR_SLOPE = 1.25;
/** A block with less than this share of the usual power has lost the path. */
const WEAK = 0.3;

/** How a radio would hear the transmitter if its oscillator were perfect. */
export interface Tuning {
  /** Of the carrier, in radians a sample. */
  readonly turn: number;
  /** The oscillator's relative error for each radian a sample by which the carrier turns faster. */
  readonly errorPerTurn: number;
}

export class Tracker implements Fold {
  position: number;
  interval = 0;
  phase = 0;
  turn: number;
  /** The blocks in a row that have lost the path. */
  weakBlocks = 0;
  /** Blocks that were followed. */
  count = 0;
  /** The relative slide of the delay that the carrier does not explain. */
  extraSlide = 0;
  readonly #folder: PulseFolder;
  readonly #plan: Plan;
  readonly #tuning: Tuning;
  #power = 0;
  /** The path in the last block. */
  #re = 0;
  #im = 0;

  constructor(folder: PulseFolder, plan: Plan, tuning: Tuning, position: number, turn: number) {
    [this.#folder, this.#plan, this.#tuning] = [folder, plan, tuning];
    [this.position, this.turn] = [position, turn];
    this.#foretell();
  }

  /** As the carrier gives it. */
  get clockError(): number {
    return (this.turn - this.#tuning.turn) * this.#tuning.errorPerTurn;
  }

  #foretell(): void {
    this.interval =
      this.#plan.sampleRate * this.#plan.transmitter.pulseInterval * (1 + this.clockError + this.extraSlide);
  }

  /** Decodes the block into `slot`, and gives the index of its anchor in the profiles. */
  #fold(slot: number): number {
    const { blockPulses, points, anchor } = this.#plan;
    this.#folder.fold(this, blockPulses, Math.max(GAIN.spike, 1 / (this.count + 1)), slot);
    return 2 * (slot * points + anchor);
  }

  /** Samples by which the path lies after the anchor. */
  #lateness(at: number): number {
    const values = this.#folder.profiles;
    const re = values[at];
    const im = values[at + 1];
    const tilt = (values[at + 2] - values[at - 2]) * re + (values[at + 3] - values[at - 1]) * im;
    return clamp(tilt / (re * re + im * im) / DISCRIMINATOR_SLOPE || 0, -1, 1) * this.#plan.pointSpacing;
  }

  /** The search may have found another path of about the same power. Gives the points from that to the earlier profile's. */
  #shiftToMatch(slot: number, earlierSlot: number): number {
    const { points, anchor } = this.#plan;
    const [now, before] = [slot, earlierSlot].map((each) => {
      const values = this.#folder.profiles.subarray(2 * each * points);
      return new Float32Array(points).map((_, point) => values[2 * point] ** 2 + values[2 * point + 1] ** 2);
    });
    const matchAt = (shift: number): number =>
      before.reduce((sum, power, point) => sum + power * (now[point + shift] ?? 0), 0);
    const rivals = [...now.keys()].filter((point) => now[point] > now[anchor] / 2).map((point) => point - anchor);
    return rivals.reduce((best, shift) => (matchAt(shift) > matchAt(best) ? shift : best), 0);
  }

  /** Centres the path before the first block counts. If `earlierSlot` is given, it goes on with that profile's path and phase. */
  settle(spareSlot: number, earlierSlot: number | undefined, leastPosition: number): void {
    if (earlierSlot !== undefined) {
      this.#fold(spareSlot);
      this.position += this.#shiftToMatch(spareSlot, earlierSlot) * this.#plan.pointSpacing;
      if (this.position < leastPosition) this.position += this.#plan.codes.length * this.interval;
    }
    let at = 0;
    for (let round = 0; round < 2; round++) {
      at = this.#fold(spareSlot);
      this.position = Math.max(leastPosition, this.position + this.#lateness(at));
    }
    if (earlierSlot === undefined) return;
    const { profiles } = this.#folder;
    const earlier = at + 2 * (earlierSlot - spareSlot) * this.#plan.points;
    this.phase +=
      Math.atan2(profiles[at + 1], profiles[at]) - Math.atan2(profiles[earlier + 1], profiles[earlier]) || 0;
  }

  /** Decodes the next block into `slot`, and moves on. With `isSteered` it learns from the block. */
  step(slot: number, isSteered: boolean): void {
    const at = this.#fold(slot);
    const length = this.#plan.blockPulses * this.interval;
    const re = this.#folder.profiles[at];
    const im = this.#folder.profiles[at + 1];
    const power = re * re + im * im;
    const isWeak = isSteered && !(power > WEAK * this.#power);
    let advance = length;
    let change = 0;
    if (isSteered && !isWeak) {
      const early = 1 / (this.count + 1);
      const lateness = this.#lateness(at);
      advance += Math.max(GAIN.delay, early / 2) * lateness;
      this.extraSlide += (GAIN.slide * lateness) / length;
      const turned = Math.atan2(im * this.#re - re * this.#im, re * this.#re + im * this.#im);
      if (this.count > 0 && this.weakBlocks === 0) change = (Math.max(GAIN.carrier, early) * turned) / length;
      this.#power += Math.max(GAIN.power, early) * (power - this.#power);
    }
    this.weakBlocks = isWeak ? this.weakBlocks + 1 : 0;
    this.#re = re;
    this.#im = im;
    this.count++;
    this.position += advance;
    this.phase = (this.phase + this.turn * advance) % (2 * Math.PI);
    this.turn += change;
    this.#foretell();
  }

  /** Holds the path that is `points` after the anchor from now on. */
  moveAnchor(points: number): void {
    const cycle = this.#plan.codes.length * this.interval;
    // The samples before the position have been let go.
    this.position += points * this.#plan.pointSpacing + (points < 0 ? cycle : 0);
    this.count = 0;
  }

  /** A carrier that is off by the pulse rate decodes almost alike, but foretells another slide. */
  mendAlias(): void {
    const alias = (2 * Math.PI) / this.interval;
    const count = Math.round(this.extraSlide / this.#tuning.errorPerTurn / alias);
    this.turn += count * alias;
    this.extraSlide -= count * alias * this.#tuning.errorPerTurn;
  }
}

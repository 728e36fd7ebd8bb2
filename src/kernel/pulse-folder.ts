// One receiver's raw samples and decoded profiles inside the kernels of assembly/receiver.
import { compileReceiver } from "./compile-receiver.ts";
import { type Pointer, Workspace } from "./workspace.ts";

type Call = (...numbers: number[]) => void;
type ReceiverExports = Record<"describePulses" | "foldBlock" | "sumPowers" | "meanTurned" | "gateSeries", Call>;

/** In the order of their numbers in the kernels. */
const SAMPLE_ARRAYS = [Int16Array, Int8Array, Uint8Array, Float32Array] as const;
/** I and Q in turn. */
export type Samples = Int16Array | Int8Array | Uint8Array | Float32Array;

/** Sums for each code, as in the kernels. */
const CLASSES = 4;
/** Points that a gate is interpolated from. */
export const GATE_TAPS = 8;

/** Lengths are in samples. See `describePulses` in assembly/receiver/fold.ts. */
export interface FoldShape {
  readonly codes: readonly (readonly number[])[];
  /** [phase][tap][2] */
  readonly filters: Float32Array;
  readonly taps: number;
  readonly pointSpacing: number;
  /** In a profile. */
  readonly points: number;
  readonly width: number;
  readonly quiet: readonly [start: number, count: number];
  readonly gates: number;
  /** The most samples, and the most profiles, that are held at once. */
  readonly capacity: number;
  readonly slots: number;
}

/** Where a run of pulses lies, and the carrier in it. Samples count from the stream's first. */
export interface Fold {
  /** The start of the first pulse's window, and the samples from one pulse to the next. */
  position: number;
  interval: number;
  /** Radians at `position`, and in a sample. */
  phase: number;
  turn: number;
}

let compiling: Promise<WebAssembly.Module> | undefined;

export function loadReceiverKernels(): Promise<WebAssembly.Module> {
  compiling ??= compileReceiver();
  return compiling;
}

/** -1 for an array that the kernels cannot take. */
export function sampleTypeOf(samples: unknown): number {
  return SAMPLE_ARRAYS.findIndex((Type) => samples instanceof Type);
}

/** It has an instance of its own, whose memory never grows after the constructor, so its views last. */
export class PulseFolder {
  /** [slot][point][2] */
  readonly profiles: Float32Array;
  /** [point][2]: twice over, the sum over the blocks and codes of the power before decoding. */
  readonly undecoded: Float32Array;
  /** [block][2]: what `meanTurned` and `gates` multiply each profile by. */
  readonly phasors: Float32Array;
  readonly #kernels: ReceiverExports;
  readonly #shape: FoldShape;
  readonly #samples: Samples;
  readonly #output: Float32Array;
  readonly #weights: Float32Array;
  /** The samples from `#first` up to `#end` are held. */
  #first = 0;
  #end = 0;

  constructor(module: WebAssembly.Module, shape: FoldShape, type: number) {
    const workspace = new Workspace<ReceiverExports>(new WebAssembly.Instance(module));
    const { codes, filters, taps, points, width, capacity, slots, gates } = shape;
    const Type = SAMPLE_ARRAYS[type];
    const lengths = [2 * slots * points, 2 * points, 2 * slots, 2 * Math.max(points, gates * slots), 2 * GATE_TAPS];
    const sizes = [
      8 * ((CLASSES * codes.length + 1) * (width + 2) + points + 2 * codes[0].length),
      2 * capacity * Type.BYTES_PER_ELEMENT,
      ...lengths.map((length) => 4 * length),
    ];
    // One block serves for all, since each growth of the memory brings a garbage collection nearer.
    const ends = sizes.map((_, i) =>
      sizes.slice(0, i + 1).reduce((sum, size) => sum + 64 * Math.ceil(size / 64 + 1), 0),
    );
    const block = workspace.reserve(ends[ends.length - 1]);
    const [scratch, samples, ...places] = [0, ...ends.slice(0, -1)].map((offset) => block + offset);
    const tables = [workspace.copyIn(Float32Array.from(codes.flat())), workspace.copyIn(filters)];
    [this.profiles, this.undecoded, this.phasors, this.#output, this.#weights] = places.map((place, i) =>
      workspace.float32(place, lengths[i]),
    );
    this.#samples = new Type(this.profiles.buffer as ArrayBuffer, samples, 2 * capacity);
    [this.#kernels, this.#shape] = [workspace.kernels, shape];
    const phases = filters.length / (2 * taps);
    const pulses = [type, tables[0], codes.length, codes[0].length, tables[1], taps, phases];
    this.#kernels.describePulses(...pulses, shape.pointSpacing, points, width, ...shape.quiet, scratch);
  }

  /** The count of the samples that have been given. */
  get end(): number {
    return this.#end;
  }

  /** Takes as many of `samples` as there is room for, and gives their count. Those before `needed` are let go. */
  append(samples: Samples, needed: number): number {
    const first = Math.max(this.#first, Math.min(Math.floor(needed), this.#end));
    this.#samples.copyWithin(0, 2 * (first - this.#first), 2 * (this.#end - this.#first));
    this.#first = first;
    const count = Math.min(samples.length >> 1, this.#shape.capacity - (this.#end - first));
    this.#samples.set(samples.subarray(0, 2 * count), 2 * (this.#end - first));
    this.#end += count;
    return count;
  }

  /** Up to `count` of the samples that are held. */
  samplesFrom(position: number, count: number): Samples {
    const start = Math.floor(position) - this.#first;
    return this.#samples.subarray(2 * start, 2 * Math.min(start + count, this.#end - this.#first));
  }

  #profileAt(slot: number): Pointer {
    return this.profiles.byteOffset + 8 * slot * this.#shape.points;
  }

  /** Decodes `pulses` pulses into the profile at `slot`. Their samples must be held. */
  fold({ position, interval, phase, turn }: Fold, pulses: number, spikeGain: number, slot: number): void {
    const start = position - this.#first;
    this.#kernels.foldBlock(
      this.#samples.byteOffset,
      start,
      interval,
      pulses,
      phase,
      turn,
      spikeGain,
      this.#profileAt(slot),
      this.undecoded.byteOffset,
    );
  }

  /** [point][2]: the mean power of `count` profiles times `scale`, and its mean square. */
  powers(slot: number, count: number, scale: number): Float32Array {
    this.#kernels.sumPowers(this.#profileAt(slot), count, this.#shape.points, scale, this.#output.byteOffset);
    return this.#output.slice(0, 2 * this.#shape.points);
  }

  /** [point][2], of the first `count` profiles. */
  meanTurned(count: number): Float32Array {
    this.#kernels.meanTurned(
      this.#profileAt(0),
      count,
      this.#shape.points,
      this.phasors.byteOffset,
      this.#output.byteOffset,
    );
    return this.#output.slice(0, 2 * this.#shape.points);
  }

  /** [gate][block][2], of the first `count` profiles. The first gate is the points from `first` under `weights`. */
  gates(count: number, first: number, weights: readonly number[], sign: number): Float32Array {
    const { points, gates } = this.#shape;
    this.#weights.set(weights.flatMap((weight) => [weight, weight]));
    const [phasors, output] = [this.phasors.byteOffset, this.#output.byteOffset];
    this.#kernels.gateSeries(
      this.#profileAt(0),
      count,
      points,
      phasors,
      first,
      this.#weights.byteOffset,
      gates,
      sign,
      output,
    );
    return this.#output.slice(0, 2 * gates * count);
  }
}

// Gathers the rows of one dwell, which may come in any order, into its arrays.
import { fieldError } from "../../errors.ts";
import { FEWEST_BINS } from "../../observation/header.ts";
import { checkLimit } from "../../observation/limits.ts";
import { evenAxis, withFrequencyAxis, withVelocityAxis } from "./doppler-axis.ts";
import type { Budget, Fields } from "./draft.ts";

/** What labels the bins of a spectrum. */
export type BinLabel = "velocity" | "dopplerFrequency" | "bin";

const FIRST_GATES = 8;
/** A grid grows at once to the size of the largest so far, but by no more than this factor. */
const MOST_GROWTH = 32;

/** The places of distinct numbers, in the order in which they came. */
class Places {
  values: number[] = [];
  #least = Number.POSITIVE_INFINITY;
  #most = Number.NEGATIVE_INFINITY;
  #latest = -1;
  /** Built only if the numbers neither rise, nor fall, nor come round again in the same order. */
  #index: Map<number, number> | undefined;

  /** -1 for a new number. */
  find(value: number): number {
    const { values } = this;
    if (value > this.#most || value < this.#least) return -1;
    if (values[this.#latest] === value) return this.#latest;
    const next = (this.#latest + 1) % values.length;
    if (values[next] !== value) this.#index ??= new Map(values.map((each, place) => [each, place]));
    this.#latest = values[next] === value ? next : (this.#index?.get(value) ?? -1);
    return this.#latest;
  }

  add(value: number): number {
    this.#least = Math.min(this.#least, value);
    this.#most = Math.max(this.#most, value);
    this.#latest = this.values.push(value) - 1;
    this.#index?.set(value, this.#latest);
    return this.#latest;
  }

  /** The places in the order of their numbers. */
  ascending(): number[] {
    const { values } = this;
    const places = values.map((_, place) => place);
    return values.every((value, i) => i === 0 || value > values[i - 1])
      ? places
      : places.sort((a, b) => values[a] - values[b]);
  }
}

/** What the dwells of one table share. */
export class GatePool {
  readonly budget: Budget;
  /** Columns that every dwell has from the start: the arrays of a velocity dwell, or the bins of a wide table. */
  readonly width: number;
  /** What the source calls a row in a message, such as "line". */
  readonly rowName: string;
  mostGates = 0;
  readonly #ranges = new Map<string, number[]>();

  constructor(budget: Budget, width: number, rowName: string) {
    this.budget = budget;
    this.width = width;
    this.rowName = rowName;
  }

  /** An equal list that an earlier dwell had, so that it is kept and checked once. */
  shared(ranges: number[]): number[] {
    const key = `${ranges.length} ${ranges[0]} ${ranges.at(-1)}`;
    const known = this.#ranges.get(key);
    if (known?.every((range, gate) => range === ranges[gate])) return known;
    this.#ranges.set(key, ranges);
    return ranges;
  }
}

/** A grid with a row for each gate. Its columns are bins, or the arrays of a velocity dwell. */
export class Gates {
  readonly header: Fields;
  readonly #pool: GatePool;
  readonly #field: string;
  #ranges = new Places();
  /** Of the bins, where each has a row of its own in the table. */
  readonly #labels = new Places();
  #grid = new Float64Array(0);
  #stride: number;

  /** `row` is the number of the dwell's first row. */
  constructor(header: Fields, row: number, pool: GatePool) {
    this.#field = `${pool.rowName} ${row}`;
    pool.budget.spendDwells(1, 0, this.#field);
    this.header = header;
    this.#pool = pool;
    this.#stride = pool.width || FEWEST_BINS;
  }

  #resize(gates: number, stride: number): void {
    const [old, oldStride] = [this.#grid, this.#stride];
    this.#grid = new Float64Array(gates * stride).fill(Number.NaN);
    this.#stride = stride;
    if (stride === oldStride) this.#grid.set(old);
    else
      for (let i = 0; i < old.length; i += oldStride)
        this.#grid.set(old.subarray(i, i + oldStride), (i / oldStride) * stride);
  }

  /** The place of the gate at `range`. The whole grid is paid for as it grows, filled or not. */
  gateAt(range: number): number {
    const known = this.#ranges.find(range);
    if (known >= 0) return known;
    const pool = this.#pool;
    const gate = this.#ranges.add(range);
    pool.budget.spendValues((pool.width || this.#labels.values.length) + 1, this.#field);
    if (gate >= pool.mostGates) {
      pool.mostGates = gate + 1;
      checkLimit(pool.budget.limits, "gates", pool.mostGates, this.#field);
    }
    if (gate * this.#stride === this.#grid.length) {
      const gates = pool.mostGates > gate + 1 ? Math.min(pool.mostGates, MOST_GROWTH * gate) : 2 * gate;
      this.#resize(Math.max(gates, FIRST_GATES), this.#stride);
    }
    return gate;
  }

  /** The place of the bin with this label. */
  binAt(label: number): number {
    const known = this.#labels.find(label);
    if (known >= 0) return known;
    const bin = this.#labels.add(label);
    checkLimit(this.#pool.budget.limits, "bins", bin + 1, this.#field);
    this.#pool.budget.spendValues(this.#ranges.values.length, this.#field);
    if (bin === this.#stride) this.#resize(this.#grid.length / bin, 2 * bin);
    return bin;
  }

  /** A value given twice counts once. `row` is for the error if the two differ. */
  set(gate: number, place: number, value: number, row: number): void {
    const at = gate * this.#stride + place;
    const known = this.#grid[at];
    if (Number.isNaN(known)) this.#grid[at] = value;
    else if (known !== value && !Number.isNaN(value)) {
      const problem = `the dwell that starts at ${this.#field} has other values for the range ${this.#ranges.values[gate]} m`;
      const advice = "Give each dwell its own time, with seconds, or its own mode.";
      throw fieldError("invalid-data", `${this.#pool.rowName} ${row}`, `${problem}. ${advice}`);
    }
  }

  /** Gives up the grid, with the gates' places by rising range. */
  #take(): { grid: Float64Array; gates: number[]; ranges: number[] } {
    const [grid, gates, { values }] = [this.#grid, this.#ranges.ascending(), this.#ranges];
    this.#grid = new Float64Array(0);
    this.#ranges = new Places();
    return { grid, gates, ranges: this.#pool.shared(gates.map((gate) => values[gate])) };
  }

  /** `names` are those of the arrays, in the order of their places. `sign` multiplies the first, the velocities. */
  toVelocityDwell(names: readonly string[], sign: number): Fields {
    const { grid, gates, ranges } = this.#take();
    const dwell: Fields = { ...this.header, ranges };
    for (const [place, name] of names.entries()) {
      const [data, factor] = [new Float64Array(gates.length), place === 0 ? sign : 1];
      for (let i = 0; i < data.length; i++) data[i] = factor * grid[gates[i] * this.#stride + place] + 0;
      dwell[name] = data;
    }
    return dwell;
  }

  /** `sign` brings the labels to our convention. `frequency` is the carrier's, if the table does not state it. */
  toSpectraDwell(
    { labelledBy, sign, labels: given }: { labelledBy: BinLabel; sign: number; labels?: readonly number[] },
    toPower: ((value: number) => number) | undefined,
    frequency: number | undefined,
  ): Fields {
    const { grid, gates, ranges } = this.#take();
    const stated = given ?? this.#labels.values;
    const places = stated.map((_, place) => place).sort((a, b) => stated[a] - stated[b]);
    const bins = places.length;
    if (bins < FEWEST_BINS) {
      throw fieldError("invalid-data", this.#field, `a spectrum needs ${FEWEST_BINS} bins or more, found ${bins}`);
    }
    const isInOrder = (all: readonly number[]): boolean => all.every((place, i) => place === i);
    const isReady = grid.length === gates.length * bins && isInOrder(gates) && isInOrder(places);
    const data = isReady ? grid : new Float64Array(gates.length * bins);
    for (let i = 0; i < data.length && (toPower || !isReady); i++) {
      const value = grid[gates[Math.floor(i / bins)] * this.#stride + places[i % bins]];
      data[i] = toPower ? toPower(value) : value;
    }
    const [dwell, spectra] = [
      { ...this.header, ranges },
      { shape: [gates.length, bins], data },
    ];
    const labels = places.map((place) => sign * stated[place] + 0);
    const axis = evenAxis(labels, this.#field);
    if (labelledBy === "velocity") return withVelocityAxis(dwell, spectra, axis, frequency);
    if (labelledBy === "dopplerFrequency") return withFrequencyAxis(dwell, spectra, axis);
    if (axis.step !== 1) {
      throw fieldError("invalid-data", this.#field, `the bins must be numbered in steps of 1, found ${axis.step}`);
    }
    // Bins numbered from below zero say where zero Doppler is.
    return { ...(labels[0] < 0 && { zeroBin: axis.zeroBin }), ...dwell, spectra };
  }
}

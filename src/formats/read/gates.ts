// Gathers the rows of one dwell, which may come in any order, into its arrays.
import { dataError } from "../../errors.ts";
import { FEWEST_BINS } from "../../observation/header.ts";
import { checkLimit } from "../../observation/limits.ts";
import { evenAxis, withFrequencyAxis, withVelocityAxis } from "./doppler-axis.ts";
import type { Budget, Fields } from "./draft.ts";
import { ascending, Places } from "./places.ts";

/** What labels the bins of a spectrum. */
export type BinLabel = "velocity" | "dopplerFrequency" | "bin";

const FIRST_GATES = 8;
/** A grid grows at once to the size of the largest so far, but by no more than this factor. */
const MOST_GROWTH = 32;

/** What the dwells of one table share. */
export class GatePool {
  readonly budget: Budget;
  /** Arrays in a dwell: the velocities and those beside them, or the one of spectra. */
  readonly arrays: number;
  /** Values at a gate in each array, or 0 if they are bins that come one by one. */
  readonly width: number;
  /** What the source calls a row in a message, such as "line". */
  readonly rowName: string;
  readonly rangeLists: Map<number, number[]> = new Map();
  readonly labelLists: Map<number, number[]> = new Map();
  mostGates = 0;
  readonly #ranges = new Map<string, number[]>();

  constructor(budget: Budget, rowName: string, arrays: number, width = 1) {
    [this.budget, this.rowName, this.arrays, this.width] = [budget, rowName, arrays, width];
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

/** The arrays of one dwell, each a grid with a row for each gate. */
export class Gates {
  readonly header: Fields;
  readonly #pool: GatePool;
  readonly #field: string;
  readonly #ranges: Places;
  /** Of the bins, where each has a row of its own in the table. */
  readonly #labels: Places;
  #grids: Float64Array[];
  #stride: number;

  /** `row` is the number of the dwell's first row. */
  constructor(header: Fields, row: number, pool: GatePool) {
    this.#field = `${pool.rowName} ${row}`;
    pool.budget.spendDwells(1, 0, this.#field);
    this.header = header;
    this.#pool = pool;
    this.#ranges = new Places(pool.rangeLists);
    this.#labels = new Places(pool.labelLists);
    this.#grids = Array(pool.arrays).fill(new Float64Array(0));
    this.#stride = pool.width || FEWEST_BINS;
  }

  get isEmpty(): boolean {
    return this.#ranges.count === 0;
  }

  #resize(gates: number, stride: number): void {
    const before = this.#stride;
    this.#stride = stride;
    this.#grids = this.#grids.map((old) => {
      const grid = new Float64Array(gates * stride).fill(Number.NaN);
      if (stride === before) grid.set(old);
      else for (let i = 0; i < old.length; i += before) grid.set(old.subarray(i, i + before), (i / before) * stride);
      return grid;
    });
  }

  /** The place of the gate at `range`. The whole grid is paid for as it grows, filled or not. */
  gateAt(range: number): number {
    const known = this.#ranges.find(range);
    if (known >= 0) return known;
    const pool = this.#pool;
    const gate = this.#ranges.add(range);
    pool.budget.spendValues(pool.arrays * (pool.width || this.#labels.count) + 1, this.#field);
    if (gate >= pool.mostGates) {
      pool.mostGates = gate + 1;
      checkLimit(pool.budget.limits, "gates", pool.mostGates, this.#field);
    }
    if (gate * this.#stride === this.#grids[0].length) {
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
    this.#pool.budget.spendValues(this.#ranges.count, this.#field);
    if (bin === this.#stride) this.#resize(this.#grids[0].length / bin, 2 * bin);
    return bin;
  }

  /** `place` is that of a bin, or of a velocity dwell's array. A value given twice counts once: `row` is for the error if not. */
  set(gate: number, place: number, value: number, row: number): void {
    const isOfArray = this.#stride === 1;
    const grid = this.#grids[isOfArray ? place : 0];
    const at = isOfArray ? gate : gate * this.#stride + place;
    if (Number.isNaN(grid[at])) grid[at] = value;
    else if (grid[at] !== value && !Number.isNaN(value)) {
      const problem = `the dwell that starts at ${this.#field} has other values for the range ${this.#ranges.values[gate]} m`;
      const advice = "Give each dwell its own time, with seconds, or its own mode.";
      throw dataError(`${this.#pool.rowName} ${row}`, `${problem}. ${advice}`);
    }
  }

  /** Gives up the grids, by rising range and with `width` columns in the order of `places`. One that is so already is not copied. */
  #take(width: number, places?: readonly number[]): { grids: Float64Array[]; ranges: number[] } {
    const { values } = this.#ranges;
    const [gates, size] = [ascending(values), values.length * width];
    const grids = this.#grids.splice(0).map((grid) => {
      if (!gates && !places && width === this.#stride) return grid.length === size ? grid : grid.slice(0, size);
      return new Float64Array(size).map((_, i) => {
        const [gate, place] = [Math.floor(i / width), i % width];
        return grid[(gates?.[gate] ?? gate) * this.#stride + (places?.[place] ?? place)];
      });
    });
    return { grids, ranges: this.#pool.shared(gates?.map((gate) => values[gate]) ?? values) };
  }

  /** `names` are those of the arrays, in the order of their places. `sign` multiplies the first, the velocities. */
  toVelocityDwell(names: readonly string[], sign: number): Fields {
    const { grids, ranges } = this.#take(1);
    for (let gate = 0; gate < ranges.length; gate++) grids[0][gate] = sign * grids[0][gate] + 0;
    return { ...this.header, ranges, ...Object.fromEntries(names.map((name, place) => [name, grids[place]])) };
  }

  /** `sign` brings the labels to our convention. `frequency` is the carrier's, if the table does not state it. */
  toSpectraDwell(
    { labelledBy, sign, labels: given }: { labelledBy: BinLabel; sign: number; labels?: readonly number[] },
    toPower: ((value: number) => number) | undefined,
    frequency: number | undefined,
  ): Fields {
    const stated = given ?? this.#labels.values;
    const [places, bins] = [ascending(stated), stated.length];
    if (bins < FEWEST_BINS) {
      throw dataError(this.#field, `a spectrum needs ${FEWEST_BINS} bins or more, found ${bins}`);
    }
    const { grids, ranges } = this.#take(bins, places);
    const [data] = grids;
    if (toPower) for (let i = 0; i < data.length; i++) data[i] = toPower(data[i]);
    const dwell = { ...this.header, ranges };
    const spectra = { shape: [ranges.length, bins], data };
    const labels = stated.map((_, bin) => sign * stated[places?.[bin] ?? bin] + 0);
    const axis = evenAxis(labels, this.#field);
    if (labelledBy === "velocity") return withVelocityAxis(dwell, spectra, axis, frequency);
    if (labelledBy === "dopplerFrequency") return withFrequencyAxis(dwell, spectra, axis);
    if (axis.step !== 1) {
      throw dataError(this.#field, `the bins must be numbered in steps of 1, found ${axis.step}`);
    }
    // Bins numbered from below zero say where zero Doppler is.
    return { ...(labels[0] < 0 && { zeroBin: axis.zeroBin }), ...dwell, spectra };
  }
}

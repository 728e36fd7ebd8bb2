// Gathers the rows of one dwell, which may come in any order, into its arrays.
import { FEWEST_BINS } from "../../../observation/header.ts";
import { checkLimit } from "../../../observation/limits.ts";
import { evenAxis, withFrequencyAxis, withVelocityAxis } from "../doppler-axis.ts";
import { type Budget, type Fields, lineError } from "../draft.ts";
import type { BinLabel } from "./plan.ts";

function ascending(values: Iterable<number>): number[] {
  return [...values].sort((a, b) => a - b);
}

/** A grid with a row for each gate. Its columns are bins by their labels, or the arrays of a velocity dwell by number. */
export class Gates {
  readonly header: Fields;
  /** Of the dwell's first row. */
  readonly #line: number;
  readonly #budget: Budget;
  /** By range: the values in the order of `#labels`, with holes where none has come. */
  readonly #rows = new Map<number, number[]>();
  /** From a label to its place in a row. */
  readonly #labels = new Map<number, number>();

  constructor(header: Fields, line: number, budget: Budget) {
    budget.spendDwells(1, 0, `line ${line}`);
    this.header = header;
    this.#line = line;
    this.#budget = budget;
  }

  /** The whole grid is paid for as it grows, filled or not. */
  #placeOf(label: number, line: number): number {
    const known = this.#labels.get(label);
    if (known !== undefined) return known;
    checkLimit(this.#budget.limits, "bins", this.#labels.size + 1, `line ${line}`);
    this.#budget.spendValues(this.#rows.size, `line ${line}`);
    return this.#labels.set(label, this.#labels.size).size - 1;
  }

  #rowAt(range: number, line: number): number[] {
    const known = this.#rows.get(range);
    if (known) return known;
    checkLimit(this.#budget.limits, "gates", this.#rows.size + 1, `line ${line}`);
    this.#budget.spendValues(this.#labels.size + 1, `line ${line}`);
    const row: number[] = [];
    this.#rows.set(range, row);
    return row;
  }

  /** A row given twice counts once. */
  set(range: number, label: number, value: number, line: number): void {
    const [row, place] = [this.#rowAt(range, line), this.#placeOf(label, line)];
    if (row[place] !== undefined && !Object.is(row[place], value)) {
      const advice = "Give each dwell its own time, with seconds, or its own mode.";
      throw lineError(
        line,
        `the dwell that starts at line ${this.#line} has other values for the range ${range} m. ${advice}`,
      );
    }
    row[place] = value;
  }

  /** `names` are those of the arrays, in the order of their labels. */
  toVelocityDwell(names: readonly string[]): Fields {
    const ranges = ascending(this.#rows.keys());
    const arrays = names.map((name, place) => [
      name,
      Float64Array.from(ranges, (range) => this.#rows.get(range)?.[place] ?? Number.NaN),
    ]);
    return { ...this.header, ranges, ...Object.fromEntries(arrays) };
  }

  /** `frequency` is the carrier's, if the table does not state it. */
  toSpectraDwell(labelledBy: BinLabel, frequency: number | undefined): Fields {
    const [ranges, labels] = [ascending(this.#rows.keys()), ascending(this.#labels.keys())];
    if (labels.length < FEWEST_BINS)
      throw lineError(this.#line, `a spectrum needs ${FEWEST_BINS} bins or more, found ${labels.length}`);
    const places = labels.map((label) => this.#labels.get(label) ?? -1);
    const data = new Float64Array(ranges.length * labels.length);
    for (const [gate, range] of ranges.entries()) {
      const row = this.#rows.get(range) ?? [];
      data.set(
        places.map((place) => row[place] ?? Number.NaN),
        gate * labels.length,
      );
    }
    const [dwell, spectra] = [
      { ...this.header, ranges },
      { shape: [ranges.length, labels.length], data },
    ];
    const axis = evenAxis(labels, `line ${this.#line}`);
    if (labelledBy === "velocity") return withVelocityAxis(dwell, spectra, axis, frequency);
    if (labelledBy === "dopplerFrequency") return withFrequencyAxis(dwell, spectra, axis);
    if (axis.step !== 1) throw lineError(this.#line, `the bins must be numbered in steps of 1, found ${axis.step}`);
    // Bins numbered from below zero say where zero Doppler is.
    return { ...(labels[0] < 0 && { zeroBin: axis.zeroBin }), ...dwell, spectra };
  }
}

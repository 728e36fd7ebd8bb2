// Cuts arrays that hold many dwells into single ones. The axes before the gates' count the dwells: there may be none,
// one, or several such as time and beam, and every other array is spread over them.
import { dataError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import { checkLimit } from "../../../observation/limits.ts";
import type { NumericArray } from "../../../observation/model.ts";
import type { Payload } from "../description.ts";
import { evenAxis, fftTurn, rotateRows, withFrequencyAxis, withVelocityAxis } from "../doppler-axis.ts";
import type { Budget, Fields } from "../draft.ts";
import { setField } from "../fields.ts";
import type { ReadContext } from "../notes.ts";
import { type Axes, axisOrder, describe, inOrder, spread, withoutGateAxis } from "./axes.ts";
import type { Data } from "./cf.ts";
import type { LazyArray } from "./model.ts";
import { dwellsFromRows, isListOfRows } from "./rows.ts";

export interface DwellArrays {
  readonly kind: Payload;
  readonly payload: LazyArray<Data>;
  /** Metres. */
  readonly ranges: LazyArray<Data | unknown[]> | undefined;
  /** By their paths in a dwell. */
  readonly fields: ReadonlyMap<string, LazyArray<readonly unknown[]>>;
  /** Arrays shaped like the velocities, by their names in a dwell. */
  readonly beside?: ReadonlyMap<string, LazyArray<Data>>;
  /** For each bin of the spectra: its radial velocity in m/s, positive away, or its Doppler frequency in Hz. */
  readonly binLabels?: LazyArray<ArrayLike<number>> & { readonly quantity: "speed" | "frequency" };
  /** Fields given dwell by dwell, which come before all others. */
  readonly overrides?: readonly Fields[];
}

const OWN_AXES: Record<Payload, readonly string[]> = {
  iq: ["gate", "sample", "2"],
  spectra: ["gate", "bin"],
  velocities: ["gate"],
};

function leadingAxes({ shape, dimensions }: Axes, trailing: number): Axes {
  return { shape: shape.slice(0, shape.length - trailing), dimensions: dimensions?.slice(0, shape.length - trailing) };
}

/** Checks the payload's sizes against the limits, and gives the axes that count its dwells. */
function admit({ name, shape, dimensions }: LazyArray<Data>, kind: Payload, budget: Budget): Axes {
  const trailing = OWN_AXES[kind].length;
  if (shape.length < trailing || (kind === "iq" && shape.at(-1) !== 2) || sizeOf(shape) === 0) {
    const wanted = ["dwell", ...OWN_AXES[kind]].join(", ");
    throw dataError(name, `expected data with the axes [${wanted}], found ${describe({ shape, dimensions })}`);
  }
  const axes = leadingAxes({ shape, dimensions }, trailing);
  const [gates, length] = shape.slice(-trailing);
  budget.spendDwells(sizeOf(axes.shape), gates, name);
  if (kind !== "velocities") checkLimit(budget.limits, kind === "iq" ? "samples" : "bins", length, name);
  budget.spendValues(sizeOf(shape), name);
  return axes;
}

function setRanges(dwells: Fields[], axes: Axes, ranges: LazyArray<ArrayLike<unknown>>, gates: number): void {
  if ((ranges.shape.at(-1) ?? 1) !== gates) {
    throw dataError(ranges.name, `has the axes ${describe(ranges)}, but the data have ${gates} gates`);
  }
  const place = spread(ranges.name, leadingAxes(ranges, Math.min(1, ranges.shape.length)), axes);
  const all = Array.from(ranges.read());
  for (const [i, dwell] of dwells.entries()) {
    dwell.ranges = all.length === gates ? all : all.slice(place(i) * gates, (place(i) + 1) * gates);
  }
}

function override(dwells: Fields[], overrides: readonly Fields[]): void {
  if (overrides.length !== dwells.length) {
    throw dataError("dwells", `lists ${overrides.length} dwells, but the array holds ${dwells.length}`);
  }
  for (const [i, fields] of overrides.entries()) dwells[i] = { ...dwells[i], ...fields };
}

function setArrays(dwells: Fields[], name: string, array: LazyArray<Data>, shape: readonly number[]): void {
  const all = array.read();
  const size = sizeOf(shape);
  // Copies, so that keeping one dwell does not keep the whole file.
  for (const [i, dwell] of dwells.entries()) {
    dwell[name] = { shape, data: dwells.length > 1 ? all.slice(i * size, (i + 1) * size) : all };
  }
}

export function assembleDwells(
  arrays: DwellArrays,
  { budget, frequency }: Pick<ReadContext, "budget" | "frequency">,
): Fields[] {
  if (isListOfRows(arrays)) return dwellsFromRows(arrays, budget);
  const { kind, binLabels } = arrays;
  const trailing = OWN_AXES[kind].length;
  const order = axisOrder(arrays.payload, trailing, arrays.ranges, [...arrays.fields.values()]);
  const payload = inOrder(arrays.payload, order);
  const ranges = arrays.ranges && inOrder(arrays.ranges, order);
  const axes = admit(payload, kind, budget);
  const shape = payload.shape.slice(-trailing);
  const dwells = Array.from({ length: sizeOf(axes.shape) }, (): Fields => ({}));

  for (const [path, given] of arrays.fields) {
    const column = withoutGateAxis(given, payload, trailing);
    const place = spread(column.name, column, axes);
    const values = column.read();
    for (const [i, dwell] of dwells.entries()) setField(dwell, path, values[place(i)]);
  }
  if (ranges) setRanges(dwells, axes, ranges, shape[0]);
  if (arrays.overrides) override(dwells, arrays.overrides);
  setArrays(dwells, kind, payload, shape);
  for (const [name, given] of arrays.beside ?? []) {
    const array = inOrder(given, order);
    if (describe(array) !== describe(payload)) {
      throw dataError(array.name, `has the axes ${describe(array)}, but ${payload.name} has ${describe(payload)}`);
    }
    budget.spendValues(sizeOf(array.shape), array.name);
    setArrays(dwells, name, array, shape);
  }

  if (!binLabels) return dwells;
  if (`${binLabels.shape}` !== `${shape[1]}`) {
    throw dataError(binLabels.name, `has the axes ${describe(binLabels)}, but the spectra have ${shape[1]} bins`);
  }
  const labels = Array.from(binLabels.read());
  const turn = fftTurn(labels);
  const axis = evenAxis([...labels.slice(turn), ...labels.slice(0, turn)], binLabels.name);
  const withAxis = binLabels.quantity === "speed" ? withVelocityAxis : withFrequencyAxis;
  return dwells.map((dwell) => withAxis(dwell, rotateRows(dwell.spectra as NumericArray, turn), axis, frequency));
}

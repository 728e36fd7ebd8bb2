// Velocities that pandas has saved as one long list, with a row for each gate of each dwell.

import { dataError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import type { Budget, Fields } from "../draft.ts";
import { setField } from "../fields.ts";
import { GatePool, Gates } from "../gates.ts";
import type { DwellArrays } from "./assemble.ts";

/** Whether the times or the beams run along the same single axis as the velocities and their ranges. */
export function isListOfRows({ kind, payload, ranges, fields }: DwellArrays): boolean {
  const isAlike = (array: { shape: readonly number[] } | undefined): boolean =>
    `${array?.shape}` === `${payload.shape}`;
  return (
    kind === "velocities" &&
    payload.shape.length === 1 &&
    payload.shape[0] > 1 &&
    isAlike(ranges) &&
    [...fields.values()].some(isAlike)
  );
}

export function dwellsFromRows({ payload, ranges, fields, beside }: DwellArrays, budget: Budget): Fields[] {
  const [rows] = payload.shape;
  const arrays = [["velocities", payload] as const, ...(beside ?? [])];
  for (const { name, shape } of [...fields.values(), ...arrays.map(([, array]) => array)]) {
    if (sizeOf(shape) !== rows && sizeOf(shape) !== 1)
      throw dataError(name, `does not have the ${rows} rows of ${payload.name}`);
    budget.spendValues(sizeOf(shape), name);
  }
  const columns = Array.from(fields, ([path, column]) => [path, column.read()] as const);
  const [values, distances] = [arrays.map(([, array]) => array.read()), ranges?.read() ?? []];
  const pool = new GatePool(budget, "row", arrays.length);
  const started = new Map<string, Gates>();
  for (let row = 0; row < rows; row++) {
    if (Number.isNaN(distances[row])) continue;
    const header: Fields = {};
    for (const [path, cells] of columns) setField(header, path, cells[row % cells.length]);
    const key = JSON.stringify(header);
    const gates = started.get(key) ?? new Gates(header, row, pool);
    started.set(key, gates);
    const gate = gates.gateAt(Number(distances[row]));
    for (const [place, data] of values.entries()) gates.set(gate, place, data[row % data.length], row);
  }
  const names = arrays.map(([name]) => name);
  return Array.from(started.values(), (gates) => {
    const dwell = gates.toVelocityDwell(names, 1);
    for (const name of names) dwell[name] = { shape: [(dwell[name] as Float64Array).length], data: dwell[name] };
    return dwell;
  });
}

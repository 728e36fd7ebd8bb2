// Moments as netCDF: a row a dwell, padded at the far end where dwells differ in their number of gates.
import { dataError } from "../../../errors.ts";
import type { DwellMoments, GateMoments, MomentsDocument } from "../../../profile/model.ts";
import { type Encoder, wholeEncoder } from "../encoder.ts";
import { GATE_NAMES, GATE_QUANTITIES } from "../quantities.ts";
import { checkFileSize, encodeNetcdf, type Values, type Variable } from "./classic.ts";
import { fieldVariables } from "./fields.ts";
import {
  bitsOf,
  fileAttributes,
  flagsVariable,
  floatVariable,
  quantityAttributes,
  siteVariables,
  snakeCase,
} from "./variables.ts";

function gateVariables(dwells: readonly DwellMoments[]): Variable[] {
  const dimensions = {
    dwell: dwells.length,
    gate: dwells.reduce((most, { gates }) => Math.max(most, gates.length), 1),
  };
  const cells = dimensions.dwell * dimensions.gate;
  checkFileSize(cells * GATE_NAMES.length * Float64Array.BYTES_PER_ELEMENT);
  const gather = <Cells extends Values>(values: Cells, read: (gate: GateMoments) => number): Cells => {
    for (const [i, { gates }] of dwells.entries()) values.set(gates.map(read), i * dimensions.gate);
    return values;
  };
  const coordinates = "time range height";
  const quantities = GATE_NAMES.map((name) => {
    // In double precision, since the noise is on any scale.
    const values = gather(new Float64Array(cells).fill(Number.NaN), (gate) => gate[name] ?? Number.NaN);
    const attributes = {
      ...quantityAttributes(GATE_QUANTITIES[name]),
      ...(!coordinates.includes(name) && { coordinates }),
    };
    return floatVariable(snakeCase(name), dimensions, values, attributes);
  });
  const bits = gather(new Int32Array(cells), (gate) => bitsOf(gate.flags));
  return [...quantities, flagsVariable(dimensions, bits, { coordinates })];
}

export function momentsNetcdf(head: Omit<MomentsDocument, "dwells">): Encoder<DwellMoments> {
  return wholeEncoder((dwells) => {
    if (dwells.length === 0) throw dataError("dwells", "is empty, and netCDF needs at least one");
    const fields = fieldVariables(dwells, { dwell: dwells.length });
    return encodeNetcdf(fileAttributes("Doppler moments", head), [
      ...fields,
      ...siteVariables(head.site),
      ...gateVariables(dwells),
    ]);
  });
}

// An observation in braggwind's own netCDF layout. Dwells whose arrays are alike share a block of variables.
import { ARRAY_TYPES, type ArrayTypeName, arrayTypeOf } from "../../../observation/array.ts";
import type { Dwell, NumericArray, Observation } from "../../../observation/model.ts";
import { type Encoder, wholeEncoder } from "../encoder.ts";
import { GATE_QUANTITIES } from "../quantities.ts";
import { type Attributes, type Dimensions, encodeNetcdf, type Variable } from "./classic.ts";
import { fieldVariables } from "./fields.ts";
import { fileAttributes, quantityAttributes } from "./variables.ts";

/** The axes of each array after the gate's, and what it holds. */
const ARRAYS: Readonly<Record<string, { axes?: readonly string[]; attributes: Attributes }>> = {
  iq: { axes: ["sample", "component"], attributes: { long_name: "time series: I, then Q" } },
  spectra: { axes: ["bin"], attributes: { long_name: "Doppler spectra, linear power on any scale" } },
  velocities: { attributes: quantityAttributes(GATE_QUANTITIES.velocity) },
  snr: { attributes: quantityAttributes(GATE_QUANTITIES.snr) },
  width: { attributes: quantityAttributes(GATE_QUANTITIES.width) },
  errors: { attributes: quantityAttributes(GATE_QUANTITIES.velocityError) },
};

interface Block {
  readonly dwells: Dwell[];
  /** Each dwell's place in the observation. */
  readonly places: number[];
}

function arrayOf(dwell: Dwell, name: string): NumericArray {
  return dwell[name as keyof Dwell] as unknown as NumericArray;
}

function arrayNames(dwell: Dwell): string[] {
  return Object.keys(ARRAYS).filter((name) => name in dwell);
}

function intoBlocks(dwells: readonly Dwell[]): Block[] {
  const blocks = new Map<string, Block>();
  for (const [place, dwell] of dwells.entries()) {
    const kinds = arrayNames(dwell).map((name) => [
      name,
      arrayTypeOf(arrayOf(dwell, name).data),
      arrayOf(dwell, name).shape,
    ]);
    const block = blocks.get(kinds.join()) ?? { dwells: [], places: [] };
    block.dwells.push(dwell);
    block.places.push(place);
    blocks.set(kinds.join(), block);
  }
  return [...blocks.values()];
}

function arrayVariable(name: string, dwells: readonly Dwell[], outer: Dimensions, prefix: string): Variable {
  const { shape, data } = arrayOf(dwells[0], name);
  const values = new ARRAY_TYPES[arrayTypeOf(data) as ArrayTypeName](dwells.length * data.length);
  for (const [i, dwell] of dwells.entries()) values.set(arrayOf(dwell, name).data, i * data.length);
  const { axes = [], attributes } = ARRAYS[name];
  const inner = Object.fromEntries(axes.map((axis, i) => [prefix + axis, shape[i + 1]]));
  const coordinates = `${prefix}time ${prefix}range`;
  return {
    name: prefix + name,
    dimensions: { ...outer, ...inner },
    values,
    attributes: { ...attributes, coordinates },
  };
}

function blockVariables({ dwells, places }: Block, prefix: string, isAlone: boolean): Variable[] {
  const [first] = dwells;
  const [dwell, gate] = [{ [`${prefix}dwell`]: dwells.length }, { [`${prefix}gate`]: first.ranges.length }];
  const haveSameGates = dwells.every(({ ranges }) => ranges.every((range, i) => range === first.ranges[i]));
  const range: Variable = {
    name: `${prefix}range`,
    dimensions: haveSameGates ? gate : { ...dwell, ...gate },
    values: Float64Array.from(haveSameGates ? first.ranges : dwells.flatMap(({ ranges }) => ranges)),
    attributes: quantityAttributes(GATE_QUANTITIES.range),
  };
  const index: Variable = {
    name: `${prefix}dwell_index`,
    dimensions: dwell,
    values: Int32Array.from(places),
    attributes: { long_name: "place of the dwell in the observation" },
  };
  return [
    ...fieldVariables(dwells, dwell, prefix),
    ...(isAlone ? [] : [index]),
    range,
    ...arrayNames(first).map((name) => arrayVariable(name, dwells, { ...dwell, ...gate }, prefix)),
  ];
}

export function observationNetcdf(head: Omit<Observation, "dwells">): Encoder<Dwell> {
  const { latitude, longitude, altitude } = head.site;
  const position = { site_latitude: latitude, site_longitude: longitude, site_altitude: altitude };
  return wholeEncoder((dwells) => {
    const variables = intoBlocks(dwells).flatMap((block, i, { length }) =>
      blockVariables(block, i === 0 ? "" : `block${i + 1}_`, length === 1),
    );
    return encodeNetcdf({ ...fileAttributes("Doppler radar observation", head), ...position }, variables);
  });
}

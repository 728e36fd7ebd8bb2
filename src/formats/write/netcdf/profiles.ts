// Wind profiles as CF netCDF.

import { dataError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import type { ProfilesDocument, Quality, WindProfile } from "../../../profile/model.ts";
import { type Encoder, wholeEncoder } from "../encoder.ts";
import {
  LEVEL_NAMES,
  LEVEL_QUANTITIES,
  type LevelQuantity,
  PROFILE_QUANTITIES,
  type Quantity,
  quantitiesOf,
} from "../quantities.ts";
import { type Arrangement, arrange, type Located } from "./arrangement.ts";
import {
  type Attributes,
  checkFileSize,
  type Dimensions,
  encodeNetcdf,
  type Values,
  type Variable,
} from "./classic.ts";
import { discoveryAttributes } from "./discovery.ts";
import {
  bitsOf,
  fileAttributes,
  flagsVariable,
  floatVariable,
  quantityAttributes,
  siteVariables,
  snakeCase,
  textVariable,
  wordsVariable,
} from "./variables.ts";

/** A profile's field becomes a variable if its name is plain, and no other variable or dimension has it. */
const FIELD_NAME = /^[a-z][a-zA-Z\d]{0,99}$/;
const TAKEN = new Set([
  ...LEVEL_NAMES.map(snakeCase),
  ..."time time_bounds bounds duration height level level_height profile quality flags latitude longitude altitude".split(
    " ",
  ),
]);
/** Stands for null among words. */
const NO_WORD = -1;
const QUALITIES: readonly Quality[] = ["good", "suspect", "missing"];
/** The columns of `Packed.numbers`: the quantities, then these. */
const [QUALITY, FLAGS, HEIGHT, COLUMNS] = [0, 1, 2, 3].map((i) => LEVEL_NAMES.length + i);

/** A profile as it waits for the last one, without an object for each level. */
interface Packed extends Located {
  readonly note: string | null;
  /** The fields beyond the period, the mode, the note and the levels. */
  readonly fields: Readonly<Record<string, unknown>>;
  readonly quantities: readonly LevelQuantity[];
  /** [level][column] */
  readonly numbers: Float64Array;
}

function numberOf(value: unknown, { words }: Quantity): number {
  return words ? words.indexOf(String(value)) : Number(value ?? Number.NaN);
}

function pack({ start, end, mode, note, levels, ...fields }: WindProfile): Packed {
  const numbers = levels.flatMap((level) => [
    ...LEVEL_NAMES.map((name) => numberOf(level[name], LEVEL_QUANTITIES[name])),
    QUALITIES.indexOf(level.quality),
    bitsOf(level.flags),
    level.height,
  ]);
  return {
    start: Date.parse(start),
    end: Date.parse(end),
    mode: mode ?? "",
    note,
    fields,
    quantities: quantitiesOf(levels),
    heights: Float64Array.from(levels, ({ height }) => height),
    numbers: Float64Array.from(numbers),
  };
}

function levelAttributes(name: LevelQuantity, present: ReadonlySet<string>): Attributes {
  const error = present.has(`${name}Error`) ? `${snakeCase(name)}_error ` : undefined;
  return {
    ...quantityAttributes(LEVEL_QUANTITIES[name]),
    comment: name === "direction" ? "North is 360, and 0 means calm." : undefined,
    ancillary_variables: error && `${error}quality flags`,
  };
}

function levelVariables(profiles: readonly Packed[], arrangement: Arrangement, coordinates?: string): Variable[] {
  const dimensions = { ...arrangement.rows, ...arrangement.columns };
  const [cells, width] = [dimensions, arrangement.columns].map((lengths) => sizeOf(Object.values(lengths)));
  const names = new Set(profiles.flatMap(({ quantities }) => quantities));
  checkFileSize(cells * names.size * Float32Array.BYTES_PER_ELEMENT);
  const gather = <Cells extends Values>(column: number, values: Cells): Cells => {
    for (const [i, { heights, numbers }] of profiles.entries()) {
      for (let level = 0; level < heights.length; level++) {
        values[arrangement.rowOf[i] * width + arrangement.columnOf(i, level)] = numbers[level * COLUMNS + column];
      }
    }
    return values;
  };
  const quantities = LEVEL_NAMES.flatMap((name, column) => {
    if (!names.has(name)) return [];
    const { words } = LEVEL_QUANTITIES[name];
    const attributes = { ...levelAttributes(name, names), coordinates };
    if (!words) {
      const values = gather(column, new Float32Array(cells).fill(Number.NaN));
      return floatVariable(snakeCase(name), dimensions, values, attributes);
    }
    const places = gather(column, new Int8Array(cells).fill(NO_WORD));
    return wordsVariable(snakeCase(name), dimensions, places, words, {
      ...attributes,
      _FillValue: Int8Array.of(NO_WORD),
    });
  });
  if (!arrangement.isExact) {
    const heights = gather(HEIGHT, new Float64Array(cells).fill(Number.NaN));
    const attributes = { long_name: "exact height of the level above the site", units: "m", coordinates };
    quantities.push(floatVariable("level_height", dimensions, heights, attributes));
  }
  const qualities = gather(QUALITY, new Int8Array(cells).fill(QUALITIES.indexOf("missing")));
  return [
    ...quantities,
    wordsVariable("quality", dimensions, qualities, QUALITIES, { long_name: "quality of the wind", coordinates }),
    flagsVariable(dimensions, gather(FLAGS, new Int32Array(cells)), { coordinates }),
  ];
}

/** A quantity as itself, and anything else as JSON text. `values` are by row. */
function fieldVariable(name: string, rows: Dimensions, values: readonly unknown[]): Variable {
  const quantities: Readonly<Record<string, Quantity>> = PROFILE_QUANTITIES;
  if (Object.hasOwn(quantities, name)) {
    const quantity = quantities[name];
    const numbers = Float64Array.from(values, (value) => numberOf(value, quantity));
    const error = `${name}Error` in quantities ? `${snakeCase(name)}_error` : undefined;
    const attributes = { ...quantityAttributes(quantity), ancillary_variables: error };
    if (!quantity.words) return floatVariable(snakeCase(name), rows, numbers, attributes);
    const filled = { ...attributes, _FillValue: Int8Array.of(NO_WORD) };
    return wordsVariable(snakeCase(name), rows, Int8Array.from(numbers), quantity.words, filled);
  }
  const texts = values.map((value) => JSON.stringify(value));
  const attributes = { long_name: snakeCase(name).replaceAll("_", " "), content_type: "application/json" };
  return textVariable(snakeCase(name), rows, texts, attributes);
}

function periodVariables(profiles: readonly Packed[], { rows, rowOf }: Arrangement): Variable[] {
  const byRow = new Array<Packed | undefined>(sizeOf(Object.values(rows))).fill(undefined);
  for (const [i, profile] of profiles.entries()) byRow[rowOf[i]] = profile;
  const durations = Float64Array.from(byRow, (profile) =>
    profile ? (profile.end - profile.start) / 1000 : Number.NaN,
  );
  const notes = byRow.map((profile) => profile?.note);
  const names = new Set(profiles.flatMap(({ fields }) => Object.keys(fields)));
  return [
    floatVariable("duration", rows, durations, { long_name: "time to the end of the last dwell", units: "s" }),
    textVariable("note", rows, notes, { long_name: "why no level is good" }),
    ...[...names]
      .filter((name) => FIELD_NAME.test(name) && !TAKEN.has(snakeCase(name)))
      .map((name) =>
        fieldVariable(
          name,
          rows,
          byRow.map((profile) => profile?.fields[name]),
        ),
      ),
  ];
}

export function profilesNetcdf(head: Omit<ProfilesDocument, "profiles">): Encoder<WindProfile> {
  const encoder = wholeEncoder<Packed>((profiles) => {
    if (profiles.length === 0) throw dataError("profiles", "is empty, and netCDF needs at least one");
    const arrangement = arrange(profiles);
    const position = siteVariables(head.site);
    const coordinates = [...arrangement.auxiliary, ...position.map(({ name }) => name)].join(" ") || undefined;
    const levels = levelVariables(profiles, arrangement, coordinates);
    const attributes = { ...fileAttributes("Wind profiles", head), ...discoveryAttributes(head, profiles) };
    const periods = periodVariables(profiles, arrangement);
    return encodeNetcdf(attributes, [...arrangement.coordinates(), ...position, ...periods, ...levels]);
  });
  return { add: (profile) => encoder.add(pack(profile)), end: encoder.end };
}

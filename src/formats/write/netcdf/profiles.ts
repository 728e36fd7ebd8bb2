// Wind profiles as CF netCDF.
import { fieldError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import type { ProfilesDocument, Quality, WindProfile } from "../../../profile/model.ts";
import { type Encoder, wholeEncoder } from "../encoder.ts";
import { LEVEL_NAMES, LEVEL_QUANTITIES, type LevelQuantity, quantitiesOf } from "../quantities.ts";
import { type Arrangement, arrange, type Located } from "./arrangement.ts";
import { type Attributes, checkFileSize, encodeNetcdf, type Values, type Variable } from "./classic.ts";
import {
  bitsOf,
  fileAttributes,
  flagsVariable,
  floatVariable,
  quantityAttributes,
  siteVariables,
  snakeCase,
  textVariable,
} from "./variables.ts";

const QUALITIES: readonly Quality[] = ["good", "suspect", "missing"];
/** The columns of `Packed.numbers`: the quantities, then these two. */
const [QUALITY, FLAGS, COLUMNS] = [0, 1, 2].map((i) => LEVEL_NAMES.length + i);

/** A profile as it waits for the last one, without an object for each level. */
interface Packed extends Located {
  readonly note: string | null;
  readonly quantities: readonly LevelQuantity[];
  /** [level][column] */
  readonly numbers: Float64Array;
}

function pack({ start, end, mode, note, levels }: WindProfile): Packed {
  const numbers = levels.flatMap((level) => [
    ...LEVEL_NAMES.map((name) => level[name] ?? Number.NaN),
    QUALITIES.indexOf(level.quality),
    bitsOf(level.flags),
  ]);
  return {
    start: Date.parse(start),
    end: Date.parse(end),
    mode: mode ?? "",
    note,
    quantities: quantitiesOf(levels),
    heights: Float64Array.from(levels, ({ height }) => height),
    numbers: Float64Array.from(numbers),
  };
}

function levelAttributes(name: LevelQuantity): Attributes {
  const error = `${name}Error` in LEVEL_QUANTITIES ? `${snakeCase(name)}_error ` : undefined;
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
      heights.forEach((height, level) => {
        values[arrangement.rowOf[i] * width + arrangement.columnOf(height, level)] = numbers[level * COLUMNS + column];
      });
    }
    return values;
  };
  const quantities = [...names].map((name) => {
    const values = gather(LEVEL_NAMES.indexOf(name), new Float32Array(cells).fill(Number.NaN));
    return floatVariable(snakeCase(name), dimensions, values, { ...levelAttributes(name), coordinates });
  });
  const quality: Variable = {
    name: "quality",
    dimensions,
    values: gather(QUALITY, new Int8Array(cells).fill(QUALITIES.indexOf("missing"))),
    attributes: {
      long_name: "quality of the wind",
      flag_values: Int8Array.from(QUALITIES.keys()),
      flag_meanings: QUALITIES.join(" "),
      coordinates,
    },
  };
  return [...quantities, quality, flagsVariable(dimensions, gather(FLAGS, new Int32Array(cells)), { coordinates })];
}

function periodVariables(profiles: readonly Packed[], { rows, rowOf }: Arrangement): Variable[] {
  const byRow = new Array<Packed | undefined>(sizeOf(Object.values(rows))).fill(undefined);
  for (const [i, profile] of profiles.entries()) byRow[rowOf[i]] = profile;
  const durations = Float64Array.from(byRow, (profile) =>
    profile ? (profile.end - profile.start) / 1000 : Number.NaN,
  );
  const notes = byRow.map((profile) => profile?.note);
  return [
    floatVariable("duration", rows, durations, { long_name: "time to the end of the last dwell", units: "s" }),
    textVariable("note", rows, notes, { long_name: "why no level is good" }),
  ];
}

export function profilesNetcdf(head: Omit<ProfilesDocument, "profiles">): Encoder<WindProfile> {
  const encoder = wholeEncoder<Packed>((profiles) => {
    if (profiles.length === 0) throw fieldError("invalid-data", "profiles", "is empty, and netCDF needs at least one");
    const arrangement = arrange(profiles);
    const position = siteVariables(head.site);
    const coordinates = [...arrangement.auxiliary, ...position.map(({ name }) => name)].join(" ") || undefined;
    const levels = levelVariables(profiles, arrangement, coordinates);
    const attributes = { ...fileAttributes("Wind profiles", head), settings: JSON.stringify(head.settings) };
    const periods = periodVariables(profiles, arrangement);
    return encodeNetcdf(attributes, [...arrangement.coordinates(), ...position, ...periods, ...levels]);
  });
  return { add: (profile) => encoder.add(pack(profile)), end: encoder.end };
}

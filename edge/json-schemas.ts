// JSON Schemas for the OpenAPI document. Those of requests are converted from the schemas that check them.
import { toJsonSchema } from "@valibot/to-json-schema";
import type { GenericSchema, LazySchema } from "valibot";
import { layoutSchema } from "../src/design/internal.ts";
import {
  ARRAY_TYPES,
  FLAG_MEANINGS,
  GATE_QUANTITIES,
  headerSchema,
  iqFieldsSchema,
  LEVEL_QUANTITIES,
  PROFILE_QUANTITIES,
  type Quantity,
  quantitiesOf,
  siteSchema,
  spectraFieldsSchema,
  velocityFieldsSchema,
} from "../src/internal.ts";
import { PROBLEMS } from "./problem.ts";

export interface JsonSchema {
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly [keyword: string]: unknown;
}

/** A lazy schema picks a branch by its input's look. These inputs reach every branch of ours. */
const LOOKS = [undefined, 0, [], { latitude: 0 }];

/** A later branch with the same fields as an earlier one exists only to word an error, and is left out. */
function convertLazy({ getter }: LazySchema<GenericSchema>): object {
  const all = [...new Set(LOOKS.map(getter))].map(convert);
  const kinds = all.map(({ type, properties = {} }) => `${type} ${Object.keys(properties)}`);
  const branches = all.filter((_, i) => kinds.indexOf(kinds[i]) === i);
  return branches.length > 1 ? { anyOf: branches } : branches[0];
}

/** Checks that JSON Schema cannot express, such as a finite number or a valid date, are left out. */
export function convert(schema: GenericSchema): JsonSchema {
  const { $schema, $defs, ...converted } = toJsonSchema(schema, {
    target: "draft-2020-12",
    typeMode: "input",
    errorMode: "ignore",
    overrideSchema({ valibotSchema }) {
      return valibotSchema.type === "lazy" ? convertLazy(valibotSchema as LazySchema<GenericSchema>) : undefined;
    },
  });
  return converted as JsonSchema;
}

export const reference = (name: string): JsonSchema => ({ $ref: `#/components/schemas/${name}` });
const listOf = (items: JsonSchema): JsonSchema => ({ type: "array", items });
const text = { type: "string" };
const textOrNull = { type: ["string", "null"] };
const flags = listOf({ enum: Object.keys(FLAG_MEANINGS) });

function record(properties: Record<string, JsonSchema>, required = Object.keys(properties)): JsonSchema {
  return { type: "object", properties, required };
}

function numbers(quantities: Readonly<Record<string, Quantity>>): Record<string, JsonSchema> {
  return Object.fromEntries(
    Object.entries(quantities).map(([name, { description, units, words }]) => [
      name,
      words
        ? { enum: [...words, null], description }
        : { type: ["number", "null"], description: `${description} (${units})` },
    ]),
  );
}

function dwell(): JsonSchema {
  const array = (description: string): JsonSchema => ({ ...reference("Array"), description });
  const parts = [headerSchema, iqFieldsSchema, spectraFieldsSchema, velocityFieldsSchema].map(convert);
  const properties = {
    ...Object.assign({}, ...parts.map((part) => part.properties)),
    ranges: array("[gate], half the path in metres"),
    iq: array("[gate][sample][2]"),
    spectra: array("[gate][bin], linear power"),
    velocities: array("[gate], m/s, positive away"),
    snr: array("[gate], dB"),
    width: array("[gate], m/s"),
    errors: array("[gate], m/s"),
  };
  return {
    ...record(properties, [...parts.flatMap((part) => part.required ?? []), "ranges"]),
    oneOf: ["iq", "spectra", "velocities"].map((name) => ({ required: [name] })),
  };
}

function file(format: string, properties: Record<string, JsonSchema>, required?: string[]): JsonSchema {
  return record({ format: { const: format }, version: { const: 1 }, site: reference("Site"), ...properties }, required);
}

function each(names: string, type: unknown): Record<string, JsonSchema> {
  return Object.fromEntries(names.split(" ").map((name) => [name, { type }]));
}

function radarHealth(): JsonSchema {
  const state = {
    status: { enum: ["ok", "dead", "noisy", "stuck", "mispointed", "reversed"] },
    ...each("echoShare interferenceShare", "number"),
    ...each("noise greatestHeight meanResidual frequencyOffset timeOffset", ["number", "null"]),
  };
  const decoded = (fields: Record<string, JsonSchema>): JsonSchema =>
    record({ ...fields, reception: { type: "object" } }, Object.keys(fields));
  const beam = decoded({
    mode: textOrNull,
    ...each("azimuth elevation", "number"),
    ...state,
    verdict: text,
    usualHeight: { type: ["number", "null"] },
    periods: listOf(decoded({ start: text, end: text, ...state })),
  });
  return file("braggwind-health", { start: textOrNull, end: textOrNull, beams: listOf(beam) });
}

function comparison(): JsonSchema {
  const statistics = {
    count: { type: "integer" },
    ...each("rms median uBias vBias speedBias uRms vRms", "number"),
    ...each("expectedRms errorRatio withinTwoErrors", ["number", "null"]),
  };
  return file("braggwind-comparison", {
    settings: { type: "object" },
    start: text,
    end: text,
    profileCount: { type: "integer" },
    ...statistics,
    statedErrors: { enum: ["honest", "too-small", "too-large", null] },
    ...each("azimuthOffset azimuthOffsetError speedRatio speedRatioError", ["number", "null"]),
    heights: listOf(record({ mode: textOrNull, height: { type: "number" }, ...statistics })),
  });
}

export function componentSchemas(): Record<string, JsonSchema> {
  const level = record(
    {
      height: { type: "number", description: "height above the site (m)" },
      ...numbers(LEVEL_QUANTITIES),
      quality: { enum: ["good", "suspect", "missing"] },
      flags,
    },
    // A level need not have the other quantities.
    ["height", ...quantitiesOf([]), "quality", "flags"],
  );
  const period = { start: text, end: text, mode: textOrNull, levels: listOf(level), note: textOrNull };
  const link = each("azimuth elevation", "number");
  const receivers = listOf(
    record({ ...link, ...each("frequencyOffset", "number"), ...each("timeOffset", ["number", "null"]) }),
  );
  const fault = { enum: ["dead", "stuck", "reversed", "mispointed"] };
  const faults = listOf(record({ ...link, fault, ...each("probability", "number") }));
  const settings = { type: "object" };
  const radar = record(
    {
      ...each("dwellCount frequency wavelength pulseWidth beamWidth sampleInterval verticalResolution", "number"),
      beams: listOf(record(link)),
    },
    ["dwellCount"],
  );
  const profile = record(
    {
      ...period,
      ...numbers(PROFILE_QUANTITIES),
      receivers,
      uncheckedReceivers: listOf(record(link)),
      faults,
      radar,
      settings,
    },
    Object.keys(period),
  );
  const gates = listOf(record({ ...numbers(GATE_QUANTITIES), flags }));
  const angle = { type: "number" };
  return {
    Site: convert(siteSchema),
    Array: {
      anyOf: [
        listOf({ type: ["number", "null", "array"] }),
        record({ dtype: { enum: Object.keys(ARRAY_TYPES) }, shape: listOf({ type: "integer" }), base64: text }),
      ],
    },
    Observation: file("braggwind-observation", { dwells: listOf(dwell()) }, ["dwells"]),
    Layout: convert(layoutSchema),
    Profiles: file(
      "braggwind-profiles",
      { settings, release: text, inputs: listOf(text), about: { type: "object" }, profiles: listOf(profile) },
      ["settings", "profiles"],
    ),
    Moments: file("braggwind-moments", {
      dwells: listOf(record({ time: text, mode: textOrNull, azimuth: angle, elevation: angle, gates })),
    }),
    RadarHealth: radarHealth(),
    Comparison: comparison(),
    Design: record({ format: text, version: { const: 1 } }),
    Problem: record(
      {
        type: text,
        title: text,
        status: { type: "integer" },
        detail: text,
        code: { enum: Object.keys(PROBLEMS) },
        field: text,
      },
      ["type", "title", "status", "detail", "code"],
    ),
    Health: record({ status: { const: "ok" }, version: text }),
  };
}

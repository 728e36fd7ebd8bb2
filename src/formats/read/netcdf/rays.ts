// Rays of radial velocity from scanning radars and lidars: ARM, CfRadial and their like.
import { BraggwindError, fieldError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import { LIGHT_SPEED } from "../../../observation/dwell.ts";
import type { NumericArray } from "../../../observation/model.ts";
import { clip } from "../../../schema.ts";
import { toDecibels } from "../../../statistics.ts";
import { assembleDwells } from "../dataset/assemble.ts";
import { type Data, fieldColumn, mapped, measured, radialVelocities, scalarOf, scalarTextOf } from "../dataset/cf.ts";
import { type Catalogue, type LazyArray, textAttribute, type Variable } from "../dataset/model.ts";
import { type Budget, type Fields, ifPositive } from "../draft.ts";
import { plainName } from "../fields.ts";
import type { ReadOptions } from "../options.ts";

const VELOCITY_STANDARD_NAME = /^(corrected_)?radial_velocity_of_scatterers_(away_from|toward)_instrument$/;
/** In order of preference: a field that has been unfolded comes before the raw one. */
const VELOCITY_NAMES = (
  "corrected_velocity dealiased_velocity VRADDH radial_velocity radial_wind_speed mean_doppler_velocity " +
  "doppler_velocity velocity VEL VRADH VRAD VR VE V"
).split(" ");
const SNR_NAMES = ["snr", "cnr", "signal_to_noise_ratio", "SNRH", "SNRHC", "signal_to_noise_ratio_copolar_h"];
const WIDTH_NAMES = ["spectral_width", "spectrum_width", "WIDTH", "WRADH", "SW"];

function named(variables: readonly Variable[], names: readonly string[]): Variable | undefined {
  return names.map((name) => variables.find((variable) => plainName(variable.name) === plainName(name))).find(Boolean);
}

/** The variable of radial velocity, if there is one. */
export function findVelocity(variables: readonly Variable[], { velocityField }: ReadOptions): Variable | undefined {
  const arrays = variables.filter(({ shape }) => shape.length > 0);
  if (velocityField !== undefined)
    return arrays.find(({ name }) => name === velocityField) ?? named(arrays, [velocityField]);
  const standard = arrays.filter((array) => VELOCITY_STANDARD_NAME.test(textAttribute(array, "standard_name") ?? ""));
  if (standard.length === 0) {
    // A field with another standard name is something else, as `v` is in a file of winds.
    const isWind = (array: Variable): boolean => /ward_(wind|air)/.test(textAttribute(array, "standard_name") ?? "");
    const names = named(arrays, ["u"]) ? VELOCITY_NAMES.slice(0, -1) : VELOCITY_NAMES;
    return named(
      arrays.filter((array) => !isWind(array)),
      names,
    );
  }
  const chosen = standard.length === 1 ? standard[0] : named(standard, VELOCITY_NAMES);
  if (chosen) return chosen;
  const names = clip(standard.map(({ name }) => name).join(", "));
  throw new BraggwindError(
    "invalid-data",
    `Several fields are radial velocities (${names}): choose one with the velocity-field option.`,
  );
}

/** ARM gives `time`, or in older files only `time_offset`. Vaisala's units name a variable as their reference. */
function timeIn(catalogue: Catalogue): Variable {
  const time = catalogue.require("time", "time_offset");
  const units = textAttribute(time, "units") ?? "";
  const base =
    time.name === "time_offset" && !/since \d/.test(units) ? scalarOf(catalogue.find("base_time")) : undefined;
  const reference = /since time_reference$/.test(units) ? scalarTextOf(catalogue.find("time_reference")) : undefined;
  const attributes = new Map(time.attributes);
  if (reference)
    attributes.set(
      "units",
      units.replace("time_reference", () => reference),
    );
  if (base !== undefined) attributes.set("units", "seconds since 1970-01-01").set("add_offset", Float64Array.of(base));
  return { ...time, attributes };
}

function snrIn(fields: readonly Variable[]): LazyArray<Data> | undefined {
  const decibels = (ratio: number): number => toDecibels(Math.max(ratio, 0));
  const snr = named(fields, SNR_NAMES);
  if (snr)
    return /^(1|linear)$/i.test(textAttribute(snr, "units") ?? "") ? mapped(measured(snr), decibels) : measured(snr);
  // The intensity of ARM's lidars is the linear SNR plus 1.
  const intensity = named(fields, ["intensity"]);
  return intensity && mapped(measured(intensity), (value) => decibels(value - 1));
}

/** CfRadial packs rays of different lengths end to end. This pads them into [ray][gate]. */
function unpacked(field: LazyArray<Data>, catalogue: Catalogue, budget: Budget): LazyArray<Data> {
  const [starts, counts] = [catalogue.find("ray_start_index"), catalogue.find("ray_n_gates")];
  if (field.shape.length !== 1 || !starts || !counts) return field;
  const range = catalogue.require("range");
  const [rays, gates] = [sizeOf(starts.shape), sizeOf(range.shape)];
  if (sizeOf(counts.shape) !== rays || field.shape[0] > rays * gates) {
    throw fieldError("invalid-data", field.name, `does not fit ${rays} rays of at most ${gates} gates`);
  }
  const read = (): Data => {
    budget.spendValues(field.shape[0], field.name);
    const [points, first, lengths] = [field.read(), measured(starts).read(), measured(counts).read()];
    const data = new Float64Array(rays * gates).fill(Number.NaN);
    for (let ray = 0; ray < rays; ray++) {
      if (
        !(first[ray] >= 0 && lengths[ray] >= 0 && lengths[ray] <= gates && first[ray] + lengths[ray] <= points.length)
      ) {
        throw fieldError("invalid-data", `${starts.name}[${ray}]`, `with ${counts.name} points outside ${field.name}`);
      }
      data.set(points.subarray(first[ray], first[ray] + lengths[ray]), ray * gates);
    }
    return data;
  };
  const dimensions = starts.dimensions && range.dimensions && [...starts.dimensions, ...range.dimensions];
  return { name: field.name, shape: [rays, gates], dimensions, read };
}

/** Drops the gates at no positive range, which scanning radars have, and blanks those with no signal. */
function cleaned({ status, ...ray }: Fields): Fields {
  const ranges = ray.ranges as number[];
  const kept = ranges.flatMap((range, gate) => (range > 0 ? [gate] : []));
  const dataOf = (array: unknown): Data | undefined => (array as NumericArray | undefined)?.data;
  const [snr, accepted] = [dataOf(ray.snr), dataOf(status)];
  const isBlank = (gate: number): boolean => snr?.[gate] === Number.NEGATIVE_INFINITY || accepted?.[gate] === 0;
  const result: Fields = { ...ray, ranges: kept.map((gate) => ranges[gate]) };
  for (const name of ["velocities", "snr", "width"]) {
    const data = dataOf(ray[name]);
    if (!data) continue;
    const isFill = (gate: number): boolean => isBlank(gate) || (name === "width" && data[gate] < 0);
    result[name] = Float64Array.from(kept, (gate) => (isFill(gate) ? Number.NaN : data[gate]));
  }
  return result;
}

/** With these, the retrieval knows where the velocities fold. */
function withSampling({ nyquist, ...ray }: Fields, frequency: number | undefined): Fields {
  const sampleInterval = frequency && ifPositive(LIGHT_SPEED / frequency / (4 * Number(nyquist)));
  return { ...ray, frequency, sampleInterval };
}

export function readRays(
  velocity: Variable,
  variables: readonly Variable[],
  catalogue: Catalogue,
  budget: Budget,
): Fields[] {
  if (scalarTextOf(catalogue.find("platform_is_mobile"))?.toLowerCase() === "true") {
    throw new BraggwindError(
      "unsupported-format",
      "The rays are from a moving platform, whose motion cannot be taken out.",
    );
  }
  const likeVelocity = variables.filter(({ shape }) => `${shape}` === `${velocity.shape}`);
  const [width, status] = [named(likeVelocity, WIDTH_NAMES), named(likeVelocity, [`${velocity.name}_status`])];
  const beside = Object.entries({
    snr: snrIn(likeVelocity),
    width: width && measured(width, "speed"),
    status: status && measured(status),
  }).flatMap(([name, array]) => (array ? [[name, unpacked(array, catalogue, budget)] as const] : []));

  const fields = new Map([
    ["time", fieldColumn(timeIn(catalogue), "time")],
    ["azimuth", fieldColumn(catalogue.require("azimuth", "azimuth_angle"), "angle")],
    ["elevation", fieldColumn(catalogue.require("elevation", "elevation_angle"), "angle")],
  ]);
  const [transition, nyquist] = [named(variables, ["antenna_transition"]), named(variables, ["nyquist_velocity"])];
  if (transition) fields.set("transition", fieldColumn(transition, "number"));
  if (nyquist) fields.set("nyquist", fieldColumn(nyquist, "speed"));

  const payload = unpacked(radialVelocities(velocity), catalogue, budget);
  const ranges = measured(catalogue.require("range"), "length");
  const frequency = ifPositive(scalarOf(named(variables, ["frequency"]), "frequency"));
  const rays = assembleDwells({ kind: "velocities", payload, ranges, fields, beside: new Map(beside) }, budget)
    .filter((ray) => ray.transition !== 1 && ["time", "azimuth", "elevation"].every((name) => name in ray))
    .map((ray) => withSampling(cleaned(ray), frequency));
  if (rays.length === 0)
    throw fieldError("invalid-data", velocity.name, "has no ray with a time, an azimuth and an elevation");
  return rays;
}

// Rays of radial velocity from scanning radars and lidars: ARM, CfRadial and their like.
import { BraggwindError, dataError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import { LIGHT_SPEED } from "../../../observation/dwell.ts";
import type { NumericArray } from "../../../observation/model.ts";
import { clip } from "../../../schema.ts";
import { toDecibels } from "../../../statistics.ts";
import { assembleDwells } from "../dataset/assemble.ts";
import { type Data, fieldColumn, isWords, mapped, measured, scalarOf, scalarTextOf } from "../dataset/cf.ts";
import { Catalogue, type LazyArray, textAttribute, type Variable } from "../dataset/model.ts";
import { withAngles, withVerticalAzimuth } from "../dataset/pointing.ts";
import { inOurUnits, radialVelocities, snrInDecibels, statementsOn } from "../dataset/statements.ts";
import { type Budget, type Fields, ifPositive } from "../draft.ts";
import { plainName } from "../fields.ts";
import type { ReadContext } from "../notes.ts";
import type { ReadOptions } from "../options.ts";
import { timeIn } from "./time.ts";

const VELOCITY_STANDARD_NAME = /^(corrected_)?radial_velocity_of_scatterers_(away_from|towards?)_(instrument|radar)$/;
/** In order of preference: a field that has been unfolded comes before the raw one. */
const VELOCITY_NAMES = (
  "corrected_velocity dealiased_velocity VRADDH radial_velocity radial_wind_speed mean_doppler_velocity " +
  "mean_radial_velocity doppler_velocity velocity VEL VELg VRADH VRAD VR VE V"
).split(" ");
const SNR_NAMES =
  "snr cnr signal_to_noise_ratio SNRH SNRHC SNRg signal_to_noise_ratio_copol signal_to_noise_ratio_copolar_h".split(
    " ",
  );
const WIDTH_NAMES = ["spectral_width", "spectrum_width", "WIDTH", "WRADH", "SW"];
const NYQUIST_NAMES = ["nyquist_velocity", "nyquist", "nyquist_vel", "unambiguous_velocity", "NI"];

/** The first of `names` that is there and `fits`. A shape may cost a call of the HDF5 library, so names come first. */
function named(
  variables: readonly Variable[],
  names: readonly string[],
  fits: (variable: Variable) => boolean = () => true,
): Variable | undefined {
  const spelt = variables.map(({ name }) => plainName(name));
  return names
    .map(plainName)
    .map((name) => variables.find((variable, i) => spelt[i] === name && fits(variable)))
    .find(Boolean);
}

/** The variable of radial velocity, if there is one. */
export function findVelocity(variables: readonly Variable[], { velocityField }: ReadOptions): Variable | undefined {
  const isArray = ({ shape }: Variable): boolean => shape.length > 0;
  if (velocityField !== undefined) {
    return (
      variables.find((variable) => variable.name === velocityField && isArray(variable)) ??
      named(variables, [velocityField], isArray)
    );
  }
  const standard = variables.filter(
    (variable) => VELOCITY_STANDARD_NAME.test(textAttribute(variable, "standard_name") ?? "") && isArray(variable),
  );
  if (standard.length === 0) {
    // A field with another standard name is something else, as `v` is in a file of winds.
    const isWind = (array: Variable): boolean => /ward_(wind|air)/.test(textAttribute(array, "standard_name") ?? "");
    const names = named(variables, ["u"], isArray) ? VELOCITY_NAMES.slice(0, -1) : VELOCITY_NAMES;
    return named(variables, names, (variable) => isArray(variable) && !isWind(variable));
  }
  const chosen = standard.length === 1 ? standard[0] : named(standard, VELOCITY_NAMES);
  if (chosen) return chosen;
  const names = clip(standard.map(({ name }) => name).join(", "));
  throw new BraggwindError(
    "invalid-data",
    `Several fields are radial velocities (${names}): choose one with the velocity-field option.`,
  );
}

function snrIn(
  find: (names: readonly string[]) => Variable | undefined,
  catalogue: Catalogue,
  context: ReadContext,
): LazyArray<Data> | undefined {
  const snr = find(SNR_NAMES);
  if (snr) return snrInDecibels(snr, catalogue, context);
  // The intensity of ARM's lidars is the linear SNR plus 1.
  const intensity = find(["intensity"]);
  return intensity && mapped(measured(intensity), (value) => toDecibels(Math.max(value - 1, 0)));
}

/** CfRadial packs rays of different lengths end to end. This pads them into [ray][gate]. */
function unpacked(field: LazyArray<Data>, catalogue: Catalogue, budget: Budget): LazyArray<Data> {
  const [starts, counts] = [catalogue.find("ray_start_index"), catalogue.find("ray_n_gates")];
  if (field.shape.length !== 1 || !starts || !counts) return field;
  const range = catalogue.require("range");
  const [rays, gates] = [sizeOf(starts.shape), sizeOf(range.shape)];
  if (sizeOf(counts.shape) !== rays || field.shape[0] > rays * gates) {
    throw dataError(field.name, `does not fit ${rays} rays of at most ${gates} gates`);
  }
  const read = (): Data => {
    budget.spendValues(field.shape[0], field.name);
    const [points, first, lengths] = [field.read(), measured(starts).read(), measured(counts).read()];
    const data = new Float64Array(rays * gates).fill(Number.NaN);
    for (let ray = 0; ray < rays; ray++) {
      if (
        !(first[ray] >= 0 && lengths[ray] >= 0 && lengths[ray] <= gates && first[ray] + lengths[ray] <= points.length)
      ) {
        throw dataError(`${starts.name}[${ray}]`, `with ${counts.name} points outside ${field.name}`);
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
  const dataOf = (array: unknown): Data | undefined => (array as NumericArray | undefined)?.data;
  const [snr, accepted] = [dataOf(ray.snr), dataOf(status)];
  const kept = ranges.every((range) => range > 0) ? undefined : [...ranges.keys()].filter((gate) => ranges[gate] > 0);
  const result: Fields = { ...ray, ranges: kept?.map((gate) => ranges[gate]) ?? ranges };
  for (const name of ["velocities", "snr", "width"]) {
    const data = dataOf(ray[name]);
    if (!data) continue;
    const values = kept ? Float64Array.from(kept, (gate) => data[gate]) : new Float64Array(data);
    for (let i = 0; i < values.length; i++) {
      const gate = kept ? kept[i] : i;
      const isBlank = snr?.[gate] === Number.NEGATIVE_INFINITY || accepted?.[gate] === 0;
      if (isBlank || (name === "width" && values[i] < 0)) values[i] = Number.NaN;
    }
    result[name] = values;
  }
  return result;
}

/** Where the velocities fold: by ray, for the file, or as an attribute of the field. */
function nyquistIn(velocity: Variable, catalogue: Catalogue): Variable | undefined {
  const own = new Catalogue(velocity.attributes, []);
  const [lower, upper] = ["fold_limit_lower", "fold_limit_upper"].map((name) => own.find(name));
  // Limits that are not about zero, as an MRR's are, give no Nyquist velocity.
  const isCentred = upper && scalarOf(lower) === -Number(scalarOf(upper));
  const stated =
    catalogue.findMeasure("speed", ...NYQUIST_NAMES) ?? own.find(...NYQUIST_NAMES) ?? (isCentred ? upper : undefined);
  return stated?.shape.length === 0 && isWords(stated, "speed") ? undefined : stated;
}

function withSampling({ nyquist, ...ray }: Fields, frequency: number | undefined): Fields {
  const nyquistVelocity = ifPositive(Number(nyquist));
  const sampleInterval = frequency && ifPositive(LIGHT_SPEED / frequency / (4 * Number(nyquistVelocity)));
  return { ...ray, frequency, sampleInterval, nyquistVelocity };
}

export function readRays(
  velocity: Variable,
  variables: readonly Variable[],
  catalogue: Catalogue,
  context: ReadContext,
): Fields[] {
  if (scalarTextOf(catalogue.find("platform_is_mobile"))?.toLowerCase() === "true") {
    throw new BraggwindError(
      "unsupported-format",
      "The rays are from a moving platform, whose motion cannot be taken out.",
    );
  }
  const likeVelocity = (names: readonly string[]): Variable | undefined =>
    named(variables, names, ({ shape }) => `${shape}` === `${velocity.shape}`);
  const [width, status] = [likeVelocity(WIDTH_NAMES), likeVelocity([`${velocity.name}_status`])];
  const beside = Object.entries({
    snr: snrIn(likeVelocity, catalogue, context),
    width: width && inOurUnits(width, "speed", context),
    status: status && measured(status),
  }).flatMap(([name, array]) => (array ? [[name, unpacked(array, catalogue, context.budget)] as const] : []));

  const time = timeIn(catalogue);
  context.notes.aboutTime.push(...statementsOn("time", time, catalogue));
  const fields = withAngles(new Map([["time", fieldColumn(time, "time")]]), catalogue, context.notes);
  const [transition, nyquist] = [named(variables, ["antenna_transition"]), nyquistIn(velocity, catalogue)];
  if (transition) fields.set("transition", fieldColumn(transition, "number"));
  if (nyquist) fields.set("nyquist", fieldColumn(nyquist, "speed"));

  const payload = unpacked(radialVelocities(velocity, catalogue, context), catalogue, context.budget);
  const range = catalogue.findMeasure("length", "range", "ranges") ?? catalogue.require("range");
  const ranges = inOurUnits(range, "length", context);
  const frequency = ifPositive(scalarOf(named(variables, ["frequency"]), "frequency"));
  const all = assembleDwells({ kind: "velocities", payload, ranges, fields, beside: new Map(beside) }, context);
  const settled = all.map(withVerticalAzimuth).filter((ray) => ray.transition !== 1);
  const rays = settled
    .filter((ray) => ["time", "azimuth", "elevation"].every((name) => name in ray))
    .map((ray) => withSampling(cleaned(ray), frequency));
  if (rays.length === 0) throw dataError(velocity.name, "has no ray with a time, an azimuth and an elevation");
  const count = (lost: number, reason: string): void => {
    if (lost > 0) context.notes.warn(`${lost} of the ${all.length} rays were left out, ${reason}.`);
  };
  count(all.length - settled.length, "since the antenna was in transition");
  count(settled.length - rays.length, "for lack of a time, an azimuth or an elevation");
  return rays;
}

// Winds in netCDF: an ARM radiosonde, or any file of CF winds by height or altitude, with or without time.
import { BraggwindError, dataError } from "../../errors.ts";
import { sizeOf } from "../../observation/array.ts";
import type { ReferenceWinds } from "../../profile/reference.ts";
import { clip } from "../../schema.ts";
import { liesAlong, spread } from "../read/dataset/axes.ts";
import { flagMeanings, measured } from "../read/dataset/cf.ts";
import { clockDecoder } from "../read/dataset/cf-time.ts";
import { Catalogue, type Dataset, textAttribute, type Variable } from "../read/dataset/model.ts";
import { statementsOn } from "../read/dataset/statements.ts";
import { instantReader } from "../read/meaning/clock.ts";
import { conventionOf, spaced } from "../read/meaning/phrases.ts";
import { WIND_COLUMNS } from "../read/meaning/vocabulary.ts";
import { withReference } from "../read/netcdf/time.ts";
import type { ReadContext } from "../read/notes.ts";
import type { Quantity } from "../read/units.ts";
import { VALUES_PER_LEVEL } from "../stored/document.ts";
import {
  componentsOf,
  datumOf,
  geometricAltitude,
  isGeopotential,
  profilesOf,
  type Sample,
  STANDARD_GRAVITY,
} from "./levels.ts";

type Column = (cell: number) => number;

const DOUBT =
  /not_(reliable|good|valid)|unreliable|invalid|bad|suspect|question|doubt|missing|fail|reject|(non_?|mal)function|out(side|_of)_\w*range/i;
const TOWARD = /\btowards?\b|\bto direction|\b(blow\w*|going|direction|w?dir|wd|dd|drct|deg) to\b/i;

function wordsAbout(variable: Variable): string {
  const said = ["standard_name", "long_name", "units", "description"].map((name) => textAttribute(variable, name));
  return [variable.name, ...said].join(" ");
}

function meaningOf(variable: Variable): string | undefined {
  const named = [textAttribute(variable, "standard_name") ?? "", variable.name].map((name) =>
    WIND_COLUMNS.columnOf(name, 0),
  );
  // By CF, a coordinate of time is known by its units.
  return (
    (named[0] ?? named[1])?.meaning ??
    (/ since /.test(textAttribute(variable, "units") ?? "") || variable.name === "time_offset" ? "count" : undefined)
  );
}

/** By standard name, or else by a usual name. The largest comes first: a profile, before the wind at a mast. */
function candidates(variables: readonly Variable[], meaning: string): Variable[] {
  const standardOf = (variable: Variable): string => textAttribute(variable, "standard_name") ?? "";
  return variables
    .filter((variable) => !standardOf(variable).includes(" ") && !/^surface_/.test(standardOf(variable)))
    .filter((variable) => meaningOf(variable) === meaning)
    .sort((a, b) => sizeOf(b.shape) - sizeOf(a.shape) || Number(!standardOf(a)) - Number(!standardOf(b)));
}

class WindFile {
  readonly #wind: Variable;
  readonly #variables: readonly Variable[];

  constructor(variables: readonly Variable[], wind: Variable) {
    this.#variables = variables;
    this.#wind = wind;
  }

  find(meaning: string): Variable | undefined {
    return candidates(this.#variables, meaning).find((variable) => liesAlong(variable, this.#wind));
  }

  column(variable: Variable, quantity?: Quantity): Column {
    const [place, data] = [spread(variable.name, variable, this.#wind), measured(variable, quantity).read()];
    return (cell) => data[place(cell)];
  }

  /** The variables that describe `wind`: by CF's attribute, by ARM's prefix, or by a comment that names it. */
  #companions(wind: Variable): Variable[] {
    const listed = [`qc_${wind.name}`, ...(textAttribute(wind, "ancillary_variables")?.split(/\s+/) ?? [])];
    const mentions = (variable: Variable): boolean =>
      variable.attributes.has("flag_meanings") &&
      (textAttribute(variable, "comment")?.split(/\W+/).includes(wind.name) ?? false);
    return this.#variables.filter(
      (each) => (listed.includes(each.name) || mentions(each)) && liesAlong(each, this.#wind),
    );
  }

  error(wind: Variable): Column | undefined {
    const error = this.#companions(wind).find((each) =>
      textAttribute(each, "standard_name")?.endsWith("standard_error"),
    );
    return error && this.column(error, "speed");
  }

  /** Tests of whether the file's own quality control doubts a cell. */
  doubts(wind: Variable): ((cell: number) => boolean)[] {
    return this.#companions(wind).flatMap((variable) => {
      const [values, masks] = (["flag_values", "flag_masks"] as const).map((kind) => flagMeanings(variable, kind));
      if (values.length + masks.length === 0 && !variable.name.startsWith("qc_")) return [];
      const flag = this.column(variable);
      // In ARM's files each bit is a test that failed.
      if (values.length === 0 && variable.name.startsWith("qc_")) return (cell: number) => flag(cell) > 0;
      // CF 3.5: where a meaning has both, it holds if the bits under its mask equal its value.
      return (values.length > 0 ? values : masks).flatMap(([number, meaning], i) => {
        if (!DOUBT.test(meaning)) return [];
        if (values.length === 0) return (cell: number) => (flag(cell) & number) !== 0;
        return (cell: number) => (masks[i] ? flag(cell) & masks[i][0] : flag(cell)) === number;
      });
    });
  }

  /** Each cell's time, or its period where the time has bounds. */
  times(time: Variable, context: ReadContext): (cell: number) => Pick<Sample, "time" | "end"> {
    const [place, decode] = [spread(time.name, time, this.#wind), clockDecoder(time)];
    const bounds = this.#variables.find(
      ({ name, shape }) => name === textAttribute(time, "bounds") && sizeOf(shape) === 2 * sizeOf(time.shape),
    );
    const instantOf = instantReader(context);
    const times = Array.from(measured(bounds ?? time).read(), (count) => instantOf(decode(count) ?? "Z"));
    if (!bounds) return (cell) => ({ time: times[place(cell)] });
    return (cell) => {
      const [time, end] = [times[2 * place(cell)], times[2 * place(cell) + 1]];
      return { time, end };
    };
  }

  /** Geometric metres. */
  heights(height: Variable): Column {
    const isEnergy = textAttribute(height, "standard_name") === "geopotential";
    const stated = this.column(height, isEnergy ? undefined : "length");
    if (!isGeopotential(wordsAbout(height))) return stated;
    const latitude = this.find("latitude");
    const degrees = latitude && this.column(latitude);
    return (cell) => geometricAltitude(stated(cell) / (isEnergy ? STANDARD_GRAVITY : 1), degrees?.(cell));
  }
}

function noWinds({ variables }: Dataset): BraggwindError {
  const names = clip(variables.map(({ name }) => name).join(", ")) || "none";
  return new BraggwindError(
    "unsupported-format",
    `This netCDF file holds no finished winds (its variables: ${names}). Expected eastward_wind and northward_wind, ` +
      "or wind_speed and wind_from_direction. For a radar's raw data, run `braggwind winds` first.",
  );
}

/** A model's grid or a network's stations would be averaged into a wind that is nowhere. */
function checkOnePlace(wind: Variable, coordinates: readonly (Variable | undefined)[]): void {
  const spanned = coordinates.flatMap((variable) => variable?.dimensions ?? []);
  const extra = wind.dimensions?.find(
    (name, i) => wind.shape[i] > 1 && (!spanned.includes(name) || /^(lat|lon|station)/i.test(name)),
  );
  if (extra === undefined) return;
  const problem = `varies along "${clip(extra)}" as well as with time and height. Select one place, and save that`;
  throw dataError(wind.name, problem);
}

export function readWindDataset(dataset: Dataset, context: ReadContext): ReferenceWinds {
  const pairs = [
    ["u", "v"],
    ["speed", "direction"],
  ].map((meanings) => meanings.map((meaning) => candidates(dataset.variables, meaning)[0]));
  const pair = pairs.find((both) => both.every(Boolean));
  if (!pair) throw noWinds(dataset);
  if (!pair[0].dimensions) throw dataError(pair[0].name, "has no named dimensions");
  const isPolar = pair === pairs[1];
  const file = new WindFile(dataset.variables, pair[0]);
  context.budget.spendValues(VALUES_PER_LEVEL * sizeOf(pair[0].shape), pair[0].name);

  // Beside a profile's heights, a single altitude is the site's.
  const [vertical, other] = [file.find("height"), file.find("altitude")]
    .filter((variable) => variable !== undefined)
    .sort((a, b) => sizeOf(b.shape) - sizeOf(a.shape));
  if (!vertical) throw dataError(pair[0].name, "has no coordinate of height or altitude");
  const counted = file.find("time") ?? file.find("count");
  const clock = counted && withReference(counted, new Catalogue(dataset.attributes, dataset.variables));
  if (clock) context.notes.aboutTime.push(...statementsOn("time", clock, dataset));
  checkOnePlace(pair[0], [vertical, clock]);
  const about = wordsAbout(vertical);
  const meaning = /\balt(itude)?\b/i.test(about) ? "altitude" : "height";
  const datum = datumOf({ meaning, ...conventionOf(about, meaning, "length") }, isGeopotential(about));
  const altitude =
    datum === "site" && other && sizeOf(other.shape) === 1 ? file.column(other, "length")(0) : Number.NaN;

  const [height, time] = [file.heights(vertical), clock && file.times(clock, context)];
  const [first, second] = [file.column(pair[0], "speed"), file.column(pair[1], isPolar ? "angle" : "speed")];
  const sign = isPolar && TOWARD.test(spaced(wordsAbout(pair[1]))) ? -1 : 1;
  const [uError, vError] = isPolar ? [] : pair.map((variable) => file.error(variable));
  const doubts = pair.flatMap((variable) => file.doubts(variable));
  const samples = Array.from({ length: sizeOf(pair[0].shape) }, (_, cell): Sample => {
    const { u, v } = isPolar ? componentsOf(first(cell), second(cell)) : { u: first(cell), v: second(cell) };
    const factor = doubts.some((doubt) => doubt(cell)) ? Number.NaN : sign;
    const errors = { uError: uError?.(cell), vError: vError?.(cell) };
    return { ...time?.(cell), height: height(cell), u: factor * u, v: factor * v, ...errors };
  });
  return { datum, ...(Number.isFinite(altitude) && { altitude }), profiles: profilesOf(samples) };
}

import * as v from "valibot";
import { BraggwindError, dataError, fieldError } from "../errors.ts";
import { isFields } from "../formats/read/draft.ts";
import { polarisationSchema } from "../observation/calibration.ts";
import { FEWEST_BINS } from "../observation/header.ts";
import { DEFAULT_LIMITS } from "../observation/limits.ts";
import { between, clip, finite, parseWith, type Schema, wholeBetween } from "../schema.ts";
import { type Antenna, LAYOUT_LIMITS, type Layout, type LayoutSite } from "./layout.ts";

/** Metres. Beyond these, sites cannot see one volume of air, and the air gives no Bragg echo. */
const FARTHEST_SITE = 1e6;
const HIGHEST = 1e5;
const LONGEST_NAME = 100;

const name = v.pipe(v.string(), v.minLength(1), v.maxLength(LONGEST_NAME));
const offset = v.optional(between(-FARTHEST_SITE, FARTHEST_SITE), 0);
const geodetic = { latitude: between(-90, 90), longitude: between(-360, 360), altitude: between(-500, HIGHEST) };
const height = between(1, HIGHEST);
const aperture = between(0.001, 10_000);
const cn2 = inUnit(1e-25, 1e-8, "m^(-2/3), such as 1e-15");
const speed = v.optional(between(0, 150));

/** For quantities that are usually quoted in another unit, such as MHz: the message then names ours. */
function inUnit(least: number, most: number, unit: string): Schema<number> {
  const bounds = `${least.toExponential()} to ${most.toExponential()}`;
  return v.pipe(
    finite,
    v.check(
      (value) => value >= least && value <= most,
      ({ input }) => `expected ${bounds} ${unit}, found ${input}`,
    ),
  );
}

/** An object of known fields. A misspelt field is named in place of the one that it leaves missing. */
function fields<Entries extends v.ObjectEntries>(
  entries: Entries,
): Schema<v.InferOutput<v.StrictObjectSchema<Entries, undefined>>> {
  const whole = v.strictObject(entries);
  const misspelt = v.partial(whole) as unknown as typeof whole;
  const isUnknown = (key: string): boolean => !Object.hasOwn(entries, key);
  return v.lazy((input) => (isFields(input) && Object.keys(input).some(isUnknown) ? misspelt : whole));
}

/** The length is checked first, so that a huge list costs nothing. */
function list<T>(item: Schema<T>, longest: number): Schema<T[]> {
  const items = v.pipe(v.array(item), v.minLength(1), v.maxLength(longest));
  const tooLong = v.custom<T[]>(() => false, `has more entries than the limit of ${longest}`) as Schema<T[]>;
  return v.lazy((input) => (Array.isArray(input) && input.length > longest ? tooLong : items));
}

const antennaSchema = v.pipe(
  fields({
    size: v.optional(v.pipe(v.array(aperture), v.length(2))),
    diameter: v.optional(aperture),
    beamWidth: v.optional(between(0.01, 180)),
  }),
  v.check(
    (antenna) => Object.values(antenna).filter((value) => value !== undefined).length === 1,
    "needs exactly one of size, diameter and beamWidth",
  ),
) as Schema<unknown> as Schema<Antenna>;

const locked = v.literal("locked");
const freeOscillator = fields({
  stability: inUnit(1e-16, 1e-4, "of the carrier, such as 1e-9"),
  directSignal: v.optional(v.boolean()),
});
const equipment = {
  antenna: antennaSchema,
  oscillator: v.optional(v.lazy((input) => (isFields(input) ? freeOscillator : locked))),
};
const flatSite = fields({ name, east: offset, north: offset, up: offset, ...equipment });
const geodeticSite = fields({ name, ...geodetic, ...equipment });
const mixedSite = v.custom(() => false, "needs east, north and up, or latitude, longitude and altitude, not a mixture");
const siteSchema: Schema<LayoutSite> = v.lazy((input) => {
  const hasAny = (...names: string[]): boolean => isFields(input) && names.some((key) => key in input);
  if (!hasAny(...Object.keys(geodetic))) return flatSite;
  return hasAny("east", "north", "up") ? (mixedSite as Schema<LayoutSite>) : geodeticSite;
});

const linkFields = {
  name: v.optional(name),
  transmitter: v.optional(name),
  receiver: v.optional(name),
  beamOrigin: v.optional(v.picklist(["transmitter", "receiver"])),
  elevation: between(0.1, 90),
};
const verticalLink = fields({ ...linkFields, azimuth: v.optional(finite, 0) });
const tiltedLink = fields({ ...linkFields, azimuth: finite });
const linkSchema = v.lazy((input) => (isFields(input) && input.elevation !== 90 ? tiltedLink : verticalLink));

const heightList = list(height, LAYOUT_LIMITS.heights);
const heightSteps = fields({ from: height, to: height, step: between(0.1, HIGHEST) });
const cn2Profile = list(fields({ height: between(0, HIGHEST), value: cn2 }), LAYOUT_LIMITS.cn2Points);

/** The shape of a layout. `validateLayout` adds the checks that span fields. */
export const layoutSchema: Schema<Layout> = fields({
  format: v.optional(v.literal("braggwind-layout"), "braggwind-layout"),
  version: v.optional(v.literal(1), 1),
  name: v.optional(name),
  origin: v.optional(v.partial(v.strictObject({ name, ...geodetic }))),
  frequency: v.optional(inUnit(1e7, 1e11, "Hz, such as 915e6")),
  wavelength: v.optional(between(0.003, 30)),
  power: between(1e-3, 1e8),
  pulseWidth: inUnit(1e-9, 1e-3, "seconds, such as 0.7e-6"),
  polarisation: v.optional(polarisationSchema),
  loss: v.optional(between(0, 60)),
  receiverTemperature: v.optional(between(0, 1e6)),
  sites: list(siteSchema, LAYOUT_LIMITS.sites),
  links: list(linkSchema, LAYOUT_LIMITS.links),
  recording: v.optional(v.picklist(["together", "in-turn"])),
  heights: v.lazy((input) => (Array.isArray(input) ? heightList : heightSteps)),
  atmosphere: v.optional(
    fields({
      cn2: v.optional(v.lazy((input) => (Array.isArray(input) ? cn2Profile : cn2))),
      turbulence: v.optional(between(0.01, 20)),
      gusts: speed,
      verticalGusts: speed,
      windSpeed: speed,
      specular: v.optional(
        fields({
          strength: between(-30, 60),
          width: v.optional(between(0.1, 45)),
          from: v.optional(between(0, HIGHEST)),
          to: v.optional(between(0, HIGHEST)),
        }),
      ),
    }),
  ),
  clutter: v.optional(
    fields({ strength: between(-200, 0), width: v.optional(between(0, 10)), height: v.optional(between(0, 10_000)) }),
  ),
  sampling: v.optional(
    fields({
      dwell: v.optional(between(0.01, 3600)),
      average: v.optional(between(0.01, 1440)),
      pulsePeriod: v.optional(between(1e-7, 1)),
      nyquistVelocity: v.optional(between(0.1, 1000)),
      bins: v.optional(wholeBetween(FEWEST_BINS, DEFAULT_LIMITS.bins)),
    }),
  ),
});

/** A layout's heights, in metres and in rising order. */
export function heightsOf({ heights }: Layout): readonly number[] {
  if (!("step" in heights)) return heights;
  const { from, to, step } = heights;
  if (to < from) throw dataError("heights.to", `${to} is below heights.from, ${from}`);
  // The margin keeps the last height where rounding leaves it a hair above `to`.
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (count > LAYOUT_LIMITS.heights) {
    const problem = `gives ${count} heights, more than the limit of ${LAYOUT_LIMITS.heights}`;
    throw fieldError("limit-exceeded", "heights.step", problem);
  }
  return Array.from({ length: count }, (_, i) => from + i * step);
}

function checkRising(heights: readonly number[], field: string): void {
  const bad = heights.findIndex((value, i) => i > 0 && value <= heights[i - 1]);
  if (bad < 0) return;
  throw dataError(`${field}[${bad}]`, `heights must rise, but ${heights[bad]} follows ${heights[bad - 1]}`);
}

function checkNames({ sites, links }: Layout): void {
  const names = sites.map((site) => site.name);
  const repeat = names.findIndex((site, i) => names.indexOf(site) < i);
  if (repeat >= 0) throw dataError(`sites[${repeat}].name`, `"${clip(names[repeat])}" is used twice`);
  links.forEach((link, i) => {
    for (const end of ["transmitter", "receiver"] as const) {
      const wanted = link[end];
      if (wanted === undefined || names.includes(wanted)) continue;
      const problem = `no site is named "${clip(wanted)}"; the sites are ${clip(names.join(", "))}`;
      throw dataError(`links[${i}].${end}`, problem);
    }
  });
}

/**
 * Checks the fields of a layout given as plain data. An unknown field is an error, since a typo would pass silently.
 *
 * @throws {BraggwindError} naming the field at fault.
 */
export function validateLayout(input: unknown): Layout {
  if (!isFields(input) || ArrayBuffer.isView(input)) {
    throw new BraggwindError("invalid-data", "Expected a layout: an object with sites, links and heights.");
  }
  const layout = parseWith(layoutSchema, input, "invalid-data");
  if ((layout.frequency === undefined) === (layout.wavelength === undefined)) {
    throw dataError("frequency", "a layout needs exactly one of frequency (Hz) and wavelength (m)");
  }
  checkNames(layout);
  checkRising(heightsOf(layout), "heights");
  const { from = 0, to = HIGHEST } = layout.atmosphere?.specular ?? {};
  if (to < from) {
    throw dataError("atmosphere.specular.to", `${to} is below atmosphere.specular.from, ${from}`);
  }
  const profile = layout.atmosphere?.cn2;
  if (typeof profile === "object")
    checkRising(
      profile.map((point) => point.height),
      "atmosphere.cn2",
    );
  return layout;
}

// The transmitter and the receivers of a station file.
import * as v from "valibot";
import { fieldError } from "../errors.ts";
import { FARTHEST } from "../observation/header.ts";
import { parseTime } from "../observation/time.ts";
import type { Station } from "../options/station.ts";
import { between, clip, type Schema, wholeBetween } from "../schema.ts";
import { listOf, table, text } from "./station-tables.ts";

const MOST = { codes: 64, chips: 1024, beams: 64, receivers: 64, chipsInInterval: 4096 };
/** Chips that must be left between pulses, for the filters' tails and some gates. */
const FEWEST_FREE_CHIPS = 12;
const DEFAULTS = { codes: [[1]], beams: [{ azimuth: 0, elevation: 90 }], beamDuration: 10, nyquistVelocity: 25 };

const filled = (list: Schema<unknown[]>): Schema<unknown[]> => v.pipe(list, v.minLength(1, "is empty"));

export const transmitterSchema: Schema<unknown> = v.pipe(
  table(
    {
      frequency: between(1e6, 1e11),
      pulseInterval: between(1e-6, 0.1),
      chipLength: between(1e-8, 1e-3),
      codes: filled(listOf(filled(listOf(v.picklist([1, -1]), MOST.chips)), MOST.codes)),
      beamWidth: between(0.01, 180),
      beams: filled(
        listOf(table({ azimuth: between(-360, 360), elevation: between(0, 90) }, ["azimuth", "elevation"]), MOST.beams),
      ),
      beamDuration: between(0.1, 3600),
      firstPulse: v.pipe(
        v.string(),
        v.check((given) => !Number.isNaN(parseTime(given)), "expected a time such as 2026-03-01T12:00:00.000000000Z"),
      ),
      nyquistVelocity: between(1, 500),
    },
    ["frequency", "pulseInterval", "chipLength"],
  ),
  v.check(
    ({ beams, beamDuration, firstPulse }) =>
      !(Array.isArray(beams) && beams.length > 1) || Boolean(beamDuration && firstPulse),
    "has several beams, so it needs beamDuration and firstPulse",
  ),
  v.transform((given) => ({ ...DEFAULTS, ...given })),
);

const metres = between(-FARTHEST, FARTHEST);
const FLAT = { east: metres, north: metres, up: metres };
const GEODETIC = { latitude: between(-90, 90), longitude: between(-360, 360), altitude: metres };
const countIn = (given: object, keys: object): number => Object.keys(keys).filter((key) => key in given).length;

export const receiversSchema: Schema<unknown> = listOf(
  v.pipe(
    table(
      {
        name: text,
        files: text,
        channel: wholeBetween(0, 1023),
        ...FLAT,
        ...GEODETIC,
        clock: v.picklist(["gps", "free"]),
        reverseDoppler: v.boolean(),
      },
      ["name"],
    ),
    v.check(
      (given) => countIn(given, GEODETIC) === 0 || (countIn(given, GEODETIC) === 3 && countIn(given, FLAT) === 0),
      "needs either east, north and up, or all of latitude, longitude and altitude",
    ),
    v.transform((given) => {
      const { east = 0, north = 0, up = 0, latitude, longitude, altitude, ...rest } = given;
      if (latitude !== undefined) return { ...rest, place: { latitude, longitude, altitude } };
      return countIn(given, FLAT) > 0 ? { ...rest, place: { east, north, up } } : rest;
    }),
  ),
  MOST.receivers,
);

/** What is wrong only together. */
export function checkRadio({ transmitter, receivers = [] }: Pick<Station, "transmitter" | "receivers">): void {
  const refuse = (field: string, problem: string): never => {
    throw fieldError("invalid-option", field, problem);
  };
  const twin = receivers.find(({ name }, i) => receivers.findIndex((other) => other.name === name) < i);
  if (twin) refuse("receivers", `two are called "${clip(twin.name)}"`);
  if (!transmitter)
    return void (receivers.length > 0 && refuse("transmitter", "is missing, and the receivers need it"));
  const { codes, pulseInterval, chipLength, firstPulse } = transmitter;
  if (codes.some(({ length }) => length !== codes[0].length))
    refuse("transmitter.codes", "must all have the same length");
  const chips = pulseInterval / chipLength;
  if (chips < 2 * codes[0].length + FEWEST_FREE_CHIPS || chips > MOST.chipsInInterval) {
    const allowed = `from ${2 * codes[0].length + FEWEST_FREE_CHIPS} to ${MOST.chipsInInterval}`;
    refuse(
      "transmitter.pulseInterval",
      `holds ${Number(chips.toPrecision(4))} chips, and must hold ${allowed}. Both are in seconds`,
    );
  }
  if (!firstPulse && receivers.some(({ clock }) => clock === "gps")) {
    refuse("transmitter.firstPulse", 'is missing, and a receiver with clock = "gps" needs it');
  }
}

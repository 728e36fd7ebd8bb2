// CSV with one row a level or gate. Columns have the JSON's names, and a missing value is an empty cell.

import type { FlatPlace, GeodeticPlace, Place, Site } from "../../observation/model.ts";
import type { DwellMoments, WindLevel, WindProfile } from "../../profile/model.ts";
import { STRESS_NAMES } from "../../profile/turbulence-fields.ts";
import { type Encoder, textEncoder } from "./encoder.ts";
import {
  GATE_NAMES,
  LEVEL_NAMES,
  type LevelQuantity,
  PROFILE_NAMES,
  quantitiesOf,
  TECHNIQUE_QUANTITIES,
} from "./quantities.ts";
import { csvText } from "./text.ts";

/** The kernels work in single precision, so further digits would tell nothing. */
const DIGITS = 7;
/** They come last in a row, after the profile's own columns and the site's. */
const TURBULENCE = LEVEL_NAMES.slice(LEVEL_NAMES.indexOf("dissipationRateError"));
const COORDINATES = ["east", "north", "up", "latitude", "longitude", "altitude"] as const;

export function cell(value: number | null): number | "" {
  return value === null ? "" : Number(value.toPrecision(DIGITS));
}

export function row(cells: readonly (string | number)[]): string {
  return `${cells.join(",")}\n`;
}

function fieldCell(value: number | string | null | undefined): number | string {
  return typeof value === "string" ? csvText(value) : cell(value ?? null);
}

/** The columns are those that `seen` have. Programs may count columns, so what is new follows `note`. */
function levelRows(seen: readonly WindProfile[], site: Site | undefined): Encoder<WindProfile> {
  const names = quantitiesOf(seen.flatMap(({ levels }) => levels));
  const early = names.filter((name) => quantitiesOf([]).includes(name) || name in TECHNIQUE_QUANTITIES);
  const added = names.filter((name) => !early.includes(name));
  const late = added.filter((name) => !TURBULENCE.includes(name));
  // A retrieval's first period may have too few dwells for the stress, which later ones have.
  const expected: readonly string[] = names.includes("wDeviation") && seen[0].radar ? STRESS_NAMES : [];
  const last = TURBULENCE.filter((name) => added.includes(name) || expected.includes(name));
  const ofProfile = PROFILE_NAMES.filter((name) => seen.some((profile) => name in profile));
  const place = site
    ? { site: csvText(site.name ?? ""), latitude: site.latitude, longitude: site.longitude, altitude: site.altitude }
    : {};
  const cells = (level: WindLevel, fields: readonly LevelQuantity[]): (number | string)[] =>
    fields.map((name) => fieldCell(level[name]));
  const head = ["start", "end", "mode", "height", ...early, "quality", "flags", "note", ...late, ...ofProfile];
  return textEncoder({ head: row([...head, ...Object.keys(place), ...last]) }, (profile) => {
    const period = [profile.start, profile.end, profile.mode ?? ""].map(csvText);
    const note = csvText(profile.note ?? "");
    const tail = [...ofProfile.map((name) => fieldCell(profile[name])), ...Object.values(place).map((x) => x ?? "")];
    const rows = profile.levels.map((level) => {
      const wind = [cell(level.height), ...cells(level, early), level.quality, level.flags.join(" ")];
      return row([...period, ...wind, note, ...cells(level, late), ...tail, ...cells(level, last)]);
    });
    return rows.join("");
  });
}

/**
 * The header waits for the first level, which shows what fields there are, as do any profiles that are `known` ahead.
 * With `site`, every row has its name and position.
 */
export function profilesCsv(known: readonly WindProfile[], site?: Site): Encoder<WindProfile> {
  let encoder: Encoder<WindProfile> | undefined;
  return {
    add(profile) {
      if (profile.levels.length > 0) encoder ??= levelRows([...known, profile], site);
      return encoder?.add(profile) ?? "";
    },
    end: () => (encoder ?? levelRows(known, site)).end(),
  };
}

export function placeColumns(end: string): string[] {
  return COORDINATES.map((name) => end + name[0].toUpperCase() + name.slice(1));
}

export function placeCells(place: Place | undefined): (number | "")[] {
  return COORDINATES.map((name) => (place as Partial<FlatPlace & GeodeticPlace> | undefined)?.[name] ?? "");
}

export function momentsCsv(): Encoder<DwellMoments> {
  const linkColumns = ["beamOrigin", ...placeColumns("transmitter"), ...placeColumns("receiver")];
  const head = row(["time", "mode", "azimuth", "elevation", ...GATE_NAMES, "flags", ...linkColumns]);
  return textEncoder({ head }, (dwell) => {
    const beam = [csvText(dwell.time), csvText(dwell.mode ?? ""), dwell.azimuth, dwell.elevation].join(",");
    const link = [dwell.beamOrigin ?? "", ...placeCells(dwell.transmitter), ...placeCells(dwell.receiver)].join(",");
    const rows = dwell.gates.map((gate) =>
      row([beam, ...GATE_NAMES.map((name) => cell(gate[name])), gate.flags.join(" "), link]),
    );
    return rows.join("");
  });
}

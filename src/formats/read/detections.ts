// What a file of scattered detections may leave in doubt, and their form in JSON.
import { dataError } from "../../errors.ts";
import { type DetectionDwell, detectionDwell } from "../../observation/detections.ts";
import { checkLimit } from "../../observation/limits.ts";
import { clip } from "../../schema.ts";
import { type Draft, type Fields, isFields } from "./draft.ts";
import { plainName } from "./fields.ts";
import { namedStatements } from "./meaning/attributes.ts";
import { frequencySign } from "./meaning/sign.ts";
import type { ReadContext } from "./notes.ts";
import { requireFactor } from "./units.ts";

export const BRAGG_NAMES = ["braggEast", "braggNorth", "braggUp"] as const;
export const DETECTION_NAMES = ["height", ...BRAGG_NAMES, "doppler"] as const;

/**
 * rad/m. A meteor radar of 25 MHz or more has longer Bragg vectors than `shortest`, and unit vectors and cycles per
 * metre are no longer. No radar that sees single echoes so has longer ones than `longest`, as rad/km would be.
 */
const BRAGG_LENGTH = { shortest: 1.02, longest: 200 };
/** Metres. Heights in kilometres all lie below this. */
const LEAST_TOP = 1000;

/** To rad/m. Undefined for no unit, and for 1/m, which may count radians or cycles. */
export function braggFactor(unit: string | undefined, field: string): number | undefined {
  return /^(1 ?\/ ?m|m\^?-1|m⁻¹)?$/.test(unit ?? "") ? undefined : requireFactor(unit, "wavenumber", field);
}

/** Refuses numbers that look as if they were in another unit than ours. `isStated` says which units the file gave. */
export function checkUnits(
  dwells: readonly DetectionDwell[],
  isStated: { readonly bragg: boolean; readonly height: boolean },
  { notes }: ReadContext,
): void {
  const longest = dwells.reduce((most, { wavelength }) => Math.max(most, (4 * Math.PI) / Number(wavelength)), 0);
  const found = `the longest has a length of ${longest.toPrecision(3)}`;
  if (!isStated.bragg && !(longest > BRAGG_LENGTH.shortest && longest < BRAGG_LENGTH.longest)) {
    const others = longest < BRAGG_LENGTH.longest ? "unit vectors, or in cycles/m" : "in rad/km";
    const advice = 'State the unit, as "bragg_east (rad/m)" in CSV or "braggUnit": "rad/m" in JSON.';
    throw dataError("Bragg vectors", `must be in rad/m, but may be ${others}: ${found}. ${advice}`);
  }
  if (!isStated.bragg) notes.take("unit", "Bragg vectors in rad/m", found);
  if (!isStated.height && dwells.every(({ detectionHeight }) => detectionHeight < LEAST_TOP)) {
    const advice = 'Give them in metres, or in CSV state the unit, as "height (km)".';
    throw dataError("height", `all are below ${LEAST_TOP}, so they may be in kilometres. ${advice}`);
  }
}

export function warnOfIncomplete(count: number, all: number, { notes }: ReadContext): void {
  if (count === all) throw dataError("detections", "none has a height, a Bragg vector and a Doppler shift");
  if (count > 0) notes.warn(`${count} of its ${all} detections lack a value, and were left out.`);
}

const BY_SPELLING = new Map(["time", "mode", "braggUnit", ...DETECTION_NAMES].map((name) => [plainName(name), name]));

function respelt(fields: Fields): Fields {
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [BY_SPELLING.get(plainName(name)) ?? name, value]),
  );
}

/** The document with its `detections` as dwells. */
export function readJsonDetections(document: Fields, context: ReadContext): Draft {
  const { detections, braggUnit, ...rest } = respelt(document);
  if (!Array.isArray(detections)) throw dataError("detections", "expected a list");
  checkLimit(context.limits, "dwells", detections.length, "detections");
  const unit = Object.keys(rest).find((name) => /units?$/i.test(name));
  if (unit) throw dataError(clip(unit), "detections in JSON are in metres and Hz, and only braggUnit may be stated");
  const factor = braggFactor(braggUnit === undefined ? undefined : String(braggUnit), "braggUnit");
  const sign = frequencySign(namedStatements(Object.entries(rest), "sign"), context);
  context.notes.aboutTime.push(...namedStatements(Object.entries(rest), "time"));
  const dwells = detections.flatMap((given: unknown, i) => {
    const fields = isFields(given) ? respelt(given) : {};
    if (DETECTION_NAMES.some((name) => fields[name] === null)) return [];
    for (const name of BRAGG_NAMES) if (typeof fields[name] === "number") fields[name] *= factor ?? 1;
    if (typeof fields.doppler === "number") fields.doppler *= sign;
    return detectionDwell({ ...fields, mode: fields.mode ?? undefined }, `detections[${i}]`);
  });
  warnOfIncomplete(detections.length - dwells.length, detections.length, context);
  checkUnits(dwells, { bragg: factor !== undefined, height: false }, context);
  return { format: rest.format, version: rest.version, site: rest.site, dwells, layout: "scattered detections" };
}

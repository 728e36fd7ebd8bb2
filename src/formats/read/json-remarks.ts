// Our JSON has fixed conventions, but its writer may add fields that say otherwise.
import { dataError } from "../../errors.ts";
import { clip } from "../../schema.ts";
import { type Draft, isFields } from "./draft.ts";
import { isQuantity } from "./fields.ts";
import { namedStatements } from "./meaning/attributes.ts";
import { isPowerInDecibels } from "./meaning/scale.ts";
import { velocitySign } from "./meaning/sign.ts";
import { DOPPLER_COLUMNS } from "./meaning/vocabulary.ts";
import type { ReadContext } from "./notes.ts";
import { factorOf } from "./units.ts";

/** `units` is one unit, for the data, or an object with one for each field. */
function unitsIn(said: readonly [string, unknown][]): [string, string][] {
  return said.flatMap(([name, value]): [string, string][] => {
    if (name === "units" && isFields(value)) return Object.entries(value).map(([field, unit]) => [field, String(unit)]);
    const field = name === "units" ? "data" : /^(.+?)_?units?$/i.exec(name)?.[1];
    return field && typeof value === "string" ? [[field, value]] : [];
  });
}

/** `said` are the fields that the format does not define. A sign or a zone is honoured, and another unit refused. */
export function honourRemarks(draft: Draft, said: readonly [string, unknown][], context: ReadContext): Draft {
  const distinct = [...new Map(said.map((entry) => [JSON.stringify(entry), entry])).values()];
  const holds = (name: string): boolean =>
    Array.isArray(draft.dwells) && draft.dwells.some((dwell) => isFields(dwell) && name in dwell);
  const units = unitsIn(distinct);
  for (const [field, unit] of units) {
    const kind = field === "data" ? "speed" : DOPPLER_COLUMNS.termOf(field)?.kind;
    if (kind && isQuantity(kind) && (factorOf(unit, kind) ?? 1) !== 1) {
      throw dataError(clip(field), `is said to be in ${clip(unit)}, but an observation file is in SI units`);
    }
  }
  const ofPower = units
    .filter(([field]) => /^(data|spectra|power)$/.test(field))
    .map(([, text]) => ({ source: "units", text, role: "value" as const }));
  if (holds("spectra") && isPowerInDecibels([...ofPower, ...namedStatements(distinct, "scale")], context)) {
    const advice = "Convert them, save them as netCDF or NumPy, or set the power-scale option to linear if they are.";
    throw dataError("spectra", `are said to be in dB, but an observation file holds linear power. ${advice}`);
  }
  context.notes.aboutTime.push(...namedStatements(distinct, "time"));
  return { ...draft, isToward: holds("velocities") && velocitySign(namedStatements(distinct, "sign"), context) < 0 };
}

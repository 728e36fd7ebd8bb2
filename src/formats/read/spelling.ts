// JSON written from Python has snake_case names. Passing over `zero_bin` as unknown would shift every velocity.
import { type Fields, isFields } from "./draft.ts";
import { DWELL_FIELDS, plainName, setField } from "./fields.ts";

const PATHS = [...Object.keys(DWELL_FIELDS), "dopplerVelocity", "units"];
const OWN_NAMES = new Set(PATHS);
const BY_SPELLING = new Map([
  ...PATHS.map((path) => [plainName(path), path] as const),
  ["unit", "units"],
  ["nyquist", "nyquistVelocity"],
]);

/** Adds each field that is spelt another way under its own name, unless that is there too. */
function respell(fields: Fields): void {
  const add = (spelling: string, value: unknown): void => {
    const path = OWN_NAMES.has(spelling) ? undefined : BY_SPELLING.get(plainName(spelling));
    if (!path) return;
    const [name, part] = path.split(".");
    const own = fields[name];
    if ((part && isFields(own) ? own[part] : own) === undefined) setField(fields, path, value);
  };
  for (const [name, value] of Object.entries(fields)) {
    add(name, value);
    if (name !== "calibration" && name !== "fringes") continue;
    for (const [part, inner] of isFields(value) ? Object.entries(value) : []) add(`${name}.${part}`, inner);
  }
}

/** Respells, in place, the dwells of an observation, or a description and its dwells. */
export function respellDocument(document: Fields): void {
  respell(document);
  for (const dwell of Array.isArray(document.dwells) ? document.dwells : []) if (isFields(dwell)) respell(dwell);
}

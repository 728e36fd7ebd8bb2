// JSON written from Python has snake_case names. Passing over `zero_bin` as unknown would shift every velocity.

import { clip } from "../../schema.ts";
import { PAYLOADS } from "./description.ts";
import { type Fields, isFields } from "./draft.ts";
import { DWELL_FIELDS, plainName, setField } from "./fields.ts";
import type { Notes } from "./notes.ts";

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

const FIELD_NAMES = [
  ...new Set([...PATHS.map((path) => path.split(".")[0]), ...PAYLOADS, "ranges", "snr", "width", "errors"]),
];
/** Shorter names lie within one slip of too many words. */
const SHORTEST_MISSPELT = 5;

/** Whether one letter that is added, dropped, changed or swapped with the next makes `a` of `b`. */
function isOneSlipApart(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [restA, restB] = [a.slice(same), b.slice(same)];
  const swapped = restA[1] + restA[0] + restA.slice(2);
  return restA.slice(1) === restB.slice(1) || restA.slice(1) === restB || restA === restB.slice(1) || swapped === restB;
}

/** The field that an unknown name may have been meant for. Without `receiver`, a bistatic link would be monostatic. */
function likelyField(name: string): string | undefined {
  const plain = plainName(name);
  if (plain.length < SHORTEST_MISSPELT || FIELD_NAMES.some((field) => plainName(field) === plain)) return undefined;
  return FIELD_NAMES.find((field) => isOneSlipApart(plain, plainName(field)));
}

export function warnOfMisspellings({ dwells }: Fields, notes: Notes): void {
  const seen = new Set<string>();
  for (const dwell of Array.isArray(dwells) ? dwells.filter(isFields) : []) {
    for (const name of Object.keys(dwell)) {
      const meant = seen.has(name) ? undefined : likelyField(name);
      seen.add(name);
      if (meant && !(meant in dwell))
        notes.warn(`The field "${clip(name)}" is not known, and was passed over. Is "${meant}" meant?`);
    }
  }
}

// Our observation file, as JSON writers and editors really save it.

import { BraggwindError, fieldError } from "../../errors.ts";
import type { Limits } from "../../observation/limits.ts";
import { holdsDetections, isDescription } from "./description.ts";
import { type Draft, type Fields, isFields } from "./draft.ts";
import type { ReadContext } from "./notes.ts";
import { refusal } from "./refusal.ts";
import { respellDocument, warnOfMisspellings } from "./spelling.ts";

/** Generous bounds on what a dwell holds beside its numbers: fields, and objects such as places and arrays. */
const FIELDS_PER_DWELL = 64;
const OBJECTS_PER_DWELL = 16;
/** Nested IQ has the most: a gate of 8 samples is 9 lists for 16 values and a range. */
const LISTS_PER_VALUE = 9 / 17;

const RESULTS: Record<string, string> = {
  "braggwind-profiles": "wind profiles",
  "braggwind-moments": "moments",
  "braggwind-health": "a radar's health",
};

export function resultRefusal(what: string): BraggwindError {
  return refusal(`a result file of braggwind (${what}), not an observation. Give the radar's own file.`);
}

/** Refuses a file whose `format` marks it as one of our results. */
export function refuseResult(format: unknown): void {
  if (typeof format === "string" && Object.hasOwn(RESULTS, format)) throw resultRefusal(RESULTS[format]);
}

function holdsMoreThan(most: number, character: string, text: string): boolean {
  if (text.length <= most) return false;
  let count = 0;
  for (let at = text.indexOf(character); at >= 0 && count <= most; at = text.indexOf(character, at + 1)) count++;
  return count > most;
}

/** Parsing costs tens of bytes an item, so items are counted first, by their punctuation. */
function checkSize(text: string, { values, dwells }: Limits): void {
  const fields = FIELDS_PER_DWELL * (dwells + 1);
  if (holdsMoreThan(values + fields, ",", text) || holdsMoreThan(LISTS_PER_VALUE * values + fields, "[", text)) {
    throw fieldError("limit-exceeded", "file", `holds more than the limit of ${values} values`);
  }
  if (holdsMoreThan(OBJECTS_PER_DWELL * (dwells + 1), "{", text)) {
    throw fieldError("limit-exceeded", "file", `holds more objects than the limit of ${dwells} dwells allows`);
  }
}

/** The index after the string that opens at `start`, or -1 if it never closes. */
function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let escapes = 0;
    while (text[quote - escapes - 1] === "\\") escapes++;
    if (escapes % 2 === 0) return quote + 1;
  }
  return -1;
}

/** Python's `json` writes NaN and Infinity as bare words. They become null, and a cut is found on the way. */
function withoutBareWords(text: string): string {
  const token = /["{}]|NaN|-?Infinity/g;
  const parts: string[] = [];
  let copied = 0;
  let depth = 0;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] === "{") depth++;
    else if (match[0] === "}") depth--;
    else if (match[0] === '"') {
      const end = endOfString(text, match.index);
      if (end < 0) break;
      token.lastIndex = end;
    } else {
      parts.push(text.slice(copied, match.index), "null");
      copied = token.lastIndex;
    }
  }
  if (depth > 0) {
    throw new BraggwindError("invalid-data", "The JSON is cut short, or lacks a closing brace or quotation mark.");
  }
  return parts.join("") + text.slice(copied);
}

/** Files are also typed by hand, so a fault is placed by its line where the runtime gives only an offset. */
export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const place = (_: string, offset: string): string => {
      const before = text.slice(0, Number(offset));
      let line = 1;
      for (let at = before.indexOf("\n"); at >= 0; at = before.indexOf("\n", at + 1)) line++;
      return ` on line ${line}, column ${before.length - before.lastIndexOf("\n")}`;
    };
    const problem = (cause as Error).message.replace(/(?: in JSON)? at position (\d+).*/, place).replace(/\s+/g, " ");
    throw new BraggwindError("invalid-data", `${what} is not valid JSON: ${problem}`, { cause });
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseJson(withoutBareWords(text), "The file");
  }
}

export function readJson(text: string, limits: Limits): Fields {
  checkSize(text, limits);
  const document = parse(text);
  if (!isFields(document)) {
    throw new BraggwindError("unsupported-format", 'The JSON is not an observation: expected an object with "dwells".');
  }
  refuseResult(document.format);
  if (document.format === "braggwind-layout") {
    throw refusal("a radar's layout, which holds no data. `braggwind simulate` makes an observation from it.");
  }
  respellDocument(document);
  return document;
}

/** An observation, a description, or detections. Words of the writer's own may say that it departs from our conventions. */
export async function readJsonFile(text: string, context: ReadContext): Promise<Draft> {
  const document = readJson(text, context.limits);
  if (holdsDetections(document)) return (await import("./detections.ts")).readJsonDetections(document, context);
  const draft: Draft = { ...document, layout: undefined, isToward: undefined };
  if (isDescription(document)) return draft;
  warnOfMisspellings(document, context.notes);
  const owners = [document, ...(Array.isArray(document.dwells) ? document.dwells : [])] as Fields[];
  const isRemark = ([name, value]: [string, unknown]): boolean =>
    (typeof value === "string" || name === "units") &&
    !/^(format|time|mode|receiverName|beamOrigin|window)$/.test(name);
  const said = owners.flatMap((owner) => Object.entries(owner ?? {}).filter(isRemark));
  if (said.length === 0 && !context.positiveVelocity && context.powerScale !== "db") return draft;
  return (await import("./json-remarks.ts")).honourRemarks(draft, said, context);
}

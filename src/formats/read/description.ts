// Pairs NumPy arrays with the JSON files that describe the radar.
import { BraggwindError } from "../../errors.ts";
import { type Fields, isFields } from "./draft.ts";

const DESCRIPTION_FORMAT = "braggwind-description";
export const PAYLOADS = ["iq", "spectra", "velocities"] as const;
export type Payload = (typeof PAYLOADS)[number];

export interface Description {
  readonly name: string | undefined;
  readonly fields: Fields;
}

export function holdsDetections(document: Fields): boolean {
  return "detections" in document && !document.dwells;
}

/** A description says so, or else has an observation's fields but none of its data. */
export function isDescription(document: Fields): boolean {
  if (document.format !== undefined) return document.format === DESCRIPTION_FORMAT;
  if (holdsDetections(document)) return false;
  if (!Array.isArray(document.dwells)) return ["holds", "ranges", "azimuth", "frequency"].some((x) => x in document);
  const hasData = (dwell: unknown): boolean => !isFields(dwell) || PAYLOADS.some((name) => name in dwell);
  return document.dwells.length > 0 && !document.dwells.some(hasData);
}

/** A name without its extension, and without `.gz`. */
export function stemOf(name = ""): string {
  return name.replace(/\.gz$/i, "").replace(/\.[a-z]{1,4}$/i, "");
}

/** The description with the array's own name, or else the only one. */
export function findDescription(name: string | undefined, all: readonly Description[]): Description | undefined {
  const namesake = all.find((description) => stemOf(description.name) === stemOf(name));
  if (namesake || all.length <= 1) return namesake ?? all[0];
  throw new BraggwindError("invalid-data", "Several descriptions were given: name this file's one as the file itself.");
}

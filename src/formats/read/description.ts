// Pairs NumPy arrays with the JSON files that describe the radar.
import { type Fields, isFields } from "./draft.ts";

const DESCRIPTION_FORMAT = "braggwind-description";
export const PAYLOADS = ["iq", "spectra", "velocities"] as const;
export type Payload = (typeof PAYLOADS)[number];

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

function folderOf(name: string): string {
  return name.slice(0, Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\"), 0));
}

/**
 * A function from an array's name to the description with that name, or else those of its folder, or else all. It gives
 * no more than two, which show that there is no choosing.
 */
export function descriptionsFor<File>(all: readonly File[], nameOf: (file: File) => string): (name: string) => File[] {
  const byStem = new Map(all.map((file) => [stemOf(nameOf(file)), file]));
  return (name) => {
    const namesake = byStem.get(stemOf(name));
    if (namesake) return [namesake];
    const near = all.filter((file) => folderOf(nameOf(file)) === folderOf(name));
    return (near.length > 0 ? near : all).slice(0, 2);
  };
}

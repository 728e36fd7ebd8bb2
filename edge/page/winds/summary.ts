// What the status line says about a result.
import { labelOf } from "../option-fields.ts";
import type { Result } from "../worker/protocol.ts";
import { countOf } from "./status.ts";

/** Such as "night.json", or "the first 4 of 30 files". */
export function nameOf({ job: { source, firstUnits } }: Result): string {
  return firstUnits === undefined ? source.name : `the first ${firstUnits.toLocaleString("en")} of ${source.name}`;
}

export function summaryOf(result: Result): string {
  const { dwells, faults, references, skipped } = result;
  const { profiles } = result.document;
  const levels = profiles.flatMap((profile) => profile.levels);
  const good = levels.filter(({ quality }) => quality === "good").length;
  const made =
    dwells === undefined
      ? countOf(profiles.length, "stored profile")
      : `${countOf(profiles.length, "profile")} from ${countOf(dwells, "dwell")}`;
  const faulty = profiles.filter((profile) => profile.faults).length;
  const findings = [
    faulty > 0 && `A beam was faulty in ${countOf(faulty, "profile")}`,
    faults.length > 0 && `By its health, ${faults.join(", and ")}`,
  ].filter(Boolean);
  return [
    `${nameOf(result)}: ${made}, with ${good.toLocaleString("en")} of ${countOf(levels.length, "level")} good.`,
    good === 0 && profiles[0].note?.replace("No level is good. ", ""),
    findings.length > 0 && `${findings.join(". ")}${dwells === undefined ? "" : ": see “The radar's health”"}.`,
    profiles.some(({ uncheckedReceivers }) => uncheckedReceivers) &&
      "A remote receiver shows no direct signal, so its clock is taken to be exact.",
    dwells === undefined && "The options do not change stored winds.",
    references.length > 0 &&
      `Compared with ${references.length > 1 ? countOf(references.length, "file") : references[0]} below.`,
    skipped.length > 0 && `${countOf(skipped.length, "file")} skipped.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** An option set for one file stays in its closed panel when the next is opened, and would silently apply to it. */
export function describeChanges(names: readonly string[]): string {
  return names.length === 0 ? "" : ` Changed from the defaults: ${names.map(labelOf).join(", ")}.`;
}

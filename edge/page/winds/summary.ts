// What the status line says about a result.
import { labelOf } from "../option-fields.ts";
import type { Result } from "../worker/protocol.ts";
import { countOf } from "./status.ts";

/** Such as "night.json", or "the first 4 of 30 files". */
export function nameOf({ job: { source, firstUnits } }: Result): string {
  return firstUnits === undefined ? source.name : `the first ${firstUnits.toLocaleString("en")} of ${source.name}`;
}

export function summaryOf(result: Result): string {
  const { profiles } = result.document;
  const levels = profiles.flatMap((profile) => profile.levels);
  const good = levels.filter(({ quality }) => quality === "good").length.toLocaleString("en");
  const made = `${countOf(profiles.length, "profile")} from ${countOf(result.dwells, "dwell")}`;
  const skipped = result.skipped.length === 0 ? "" : ` ${countOf(result.skipped.length, "file")} skipped.`;
  const faulty = profiles.filter(({ faults }) => faults).length;
  const faults = faulty === 0 ? "" : ` A beam was faulty in ${countOf(faulty, "profile")}: see “The radar's health”.`;
  const links = profiles.flatMap(({ uncheckedReceivers = [] }) => uncheckedReceivers);
  const unchecked =
    links.length === 0 ? "" : " A remote receiver shows no direct signal, so its clock is taken to be exact.";
  return `${nameOf(result)}: ${made}, with ${good} of ${countOf(levels.length, "level")} good.${faults}${unchecked}${skipped}`;
}

/** An option set for one file stays in its closed panel when the next is opened, and would silently apply to it. */
export function describeChanges(names: readonly string[]): string {
  return names.length === 0 ? "" : ` Changed from the defaults: ${names.map(labelOf).join(", ")}.`;
}

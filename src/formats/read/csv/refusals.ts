// Tables that users may well try, but that hold results and not observations.

import { plainName } from "../fields.ts";
import { resultRefusal } from "../json.ts";
import { NO_DOPPLER, refusal } from "../refusal.ts";

/** Throws if these column names are those of our own output, or of finished winds. */
export function refuseResults(header: readonly string[]): void {
  const names = new Set(header.map((name) => plainName(name.replace(/[([].*|_(m|m_?s|deg)$/i, ""))));
  const hasAll = (...wanted: string[]): boolean => wanted.every((name) => names.has(name));
  const hasBeams = names.has("azimuth") || names.has("az");
  if (hasAll("quality", "flags", "u", "v")) throw resultRefusal("wind profiles");
  if (hasAll("status", "echoshare", "verdict")) throw resultRefusal("a radar's health");
  // Moments would make a table of velocities, but one whose flags of rain and clutter were lost.
  if (hasAll("flags", "height", "range") && (names.has("beamorigin") || !hasBeams)) throw resultRefusal("moments");
  if (!hasBeams && (hasAll("u", "v") || hasAll("speed", "direction") || hasAll("wspd", "wdir"))) {
    throw refusal(`a table of finished winds, as from a radiosonde or a profiler. ${NO_DOPPLER}`);
  }
}

// Which descriptions are of one site, and which site most of a set of files are from.
import { type BraggwindError, dataError } from "../errors.ts";
import { clip } from "../schema.ts";
import type { Site } from "./model.ts";

/** Degrees, about 1 km: files round a position to two decimals, and a GPS fix wanders. */
const SAME_POSITION = 0.011;
/** Metres. Heights count from the site, so a larger difference would mix levels. */
const SAME_ALTITUDE = 20;

/** Whether nothing that both state sets them apart. */
export function isSameSite(a: Site, b: Site): boolean {
  const apart = (name: "latitude" | "longitude" | "altitude"): number => Math.abs((a[name] ?? NaN) - (b[name] ?? NaN));
  const turn = apart("longitude") % 360;
  return !(
    Boolean(a.name && b.name && a.name !== b.name) ||
    apart("latitude") > SAME_POSITION ||
    Math.min(turn, 360 - turn) > SAME_POSITION ||
    apart("altitude") > SAME_ALTITUDE
  );
}

/** Whether two sites may be one station, whose name or altitude was corrected. Without positions, the names decide. */
export function isSameStation(a: Site, b: Site): boolean {
  const isPlaced = [a, b].every(({ latitude, longitude }) => latitude !== undefined && longitude !== undefined);
  return isSameSite({ ...a, altitude: undefined, ...(isPlaced && { name: undefined }) }, b);
}

export function describeSite({ name, latitude, longitude, altitude }: Site): string {
  const parts = [name && `"${clip(name)}"`, `${latitude}°N`, `${longitude}°E`, `${altitude} m`];
  return parts.filter((part) => part && !part.startsWith("undefined")).join(" ");
}

function merged(known: Site, next: Site): Site {
  return { ...next, ...Object.fromEntries(Object.entries(known).filter(([, value]) => value !== undefined)) };
}

/** What two descriptions of one site say together. Throws if they are of different sites. */
export function joinSites(known: Site, next: Site, field = "site"): Site {
  if (isSameSite(known, next)) return merged(known, next);
  throw otherSite(known, next, field);
}

export function otherSite(known: Site, next: Site, field = "site"): BraggwindError {
  const problem = `${describeSite(next)} is not the site of the other data, ${describeSite(known)}`;
  return dataError(field, `${problem}. Process each site apart, or state the site in the options.`);
}

/** The site that most of `sites` describe, with all that they say of it. Of equals, the first counts. */
export function majoritySite(sites: Iterable<Site>): Site {
  const groups: { site: Site; count: number }[] = [];
  for (const site of sites) {
    // A file that says nothing of its site agrees with any, and so has no vote.
    if (Object.values(site).every((value) => value === undefined)) continue;
    const group = groups.find((other) => isSameSite(other.site, site));
    if (group) Object.assign(group, { site: merged(group.site, site), count: group.count + 1 });
    else groups.push({ site, count: 1 });
  }
  return groups.reduce((most, group) => (group.count > most.count ? group : most), { site: {}, count: 0 }).site;
}

/** The site of the most files, and those that are from it. `onStray` is given each of the others, with the reason. */
export function ofMainSite<File extends { readonly site: Site }>(
  files: readonly File[],
  onStray: (file: File, error: BraggwindError) => void,
): { site: Site; members: File[] } {
  const site = majoritySite(files.map((file) => file.site));
  for (const file of files) if (!isSameSite(site, file.site)) onStray(file, otherSite(site, file.site));
  return { site, members: files.filter((file) => isSameSite(site, file.site)) };
}

// The global attributes by which catalogues find a file: the Attribute Convention for Data Discovery (ACDD) 1.3.
import { extent } from "d3-array";
import { formatTime } from "../../../observation/time.ts";
import { ABOUT_NAMES } from "../../../profile/about.ts";
import type { ProfilesDocument } from "../../../profile/model.ts";
import type { Located } from "./arrangement.ts";
import type { Attributes } from "./classic.ts";

/** There is no `date_created`, so that the same input always gives the same file. */
export function discoveryAttributes(
  head: Omit<ProfilesDocument, "profiles">,
  profiles: readonly Located[],
): Attributes {
  const { site, settings, release, inputs, about } = head;
  const [first = 0, last = 0] = extent(profiles.flatMap(({ start, end }) => [start, end]));
  const [lowest, highest] = extent(profiles.flatMap(({ heights }) => extent(heights)).filter((x) => x !== undefined));
  const step = settings.step ?? settings.average;
  return {
    Conventions: "CF-1.8, ACDD-1.3",
    summary: `Wind profiles with their standard errors, retrieved from Doppler data${site.name ? ` at ${site.name}` : ""}.`,
    keywords: "wind profiler, Doppler radar, wind speed, wind direction, vertical air motion",
    processing_level: "Retrieved winds, with automatic quality control",
    standard_name_vocabulary: "CF Standard Name Table",
    time_coverage_start: formatTime(first),
    time_coverage_end: formatTime(last),
    time_coverage_duration: `PT${(last - first) / 1000}S`,
    time_coverage_resolution: typeof step === "number" ? `PT${Math.round(60 * step)}S` : undefined,
    geospatial_lat_min: site.latitude,
    geospatial_lat_max: site.latitude,
    geospatial_lon_min: site.longitude,
    geospatial_lon_max: site.longitude,
    geospatial_vertical_min: lowest,
    geospatial_vertical_max: highest,
    geospatial_vertical_units: "m",
    geospatial_vertical_positive: "up",
    ...Object.fromEntries(Object.entries(about ?? {}).filter(([name]) => ABOUT_NAMES.includes(name))),
    settings: JSON.stringify(settings),
    provenance: JSON.stringify({ release, inputs, about }),
  };
}

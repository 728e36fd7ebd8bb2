// What the names of columns and variables mean in files of finished winds.
import type { ReferenceWinds } from "../../profile/reference.ts";

/** In lower case, with only letters and digits. */
const NAMES: Readonly<Record<string, string>> = {
  u: "u uwind windu uwnd ucomponent ucomponentofwind eastwardwind eastward zonalwind zonal",
  v: "v vwind windv vwnd vcomponent vcomponentofwind northwardwind northward meridionalwind meridional",
  uError: "uerror",
  vError: "verror",
  speed: "speed windspeed wspd wspeed spd ws ff sped sknt horizontalwindspeed",
  direction: "direction winddirection winddir wdir dir wd dd drct deg windfromdirection windtodirection",
  height: "height heights ht hgt z heightagl",
  altitude: "altitude alt hght gph geopotential geopotentialheight geometricheight heightabovemeansealevel",
  time: "time datetime timestamp start starttime utc dateandtime validtime timeoffset",
  end: "end endtime",
  latitude: "latitude lat",
  mode: "mode",
  quality: "quality",
  site: "site station stationname stationid",
};

const MEANINGS = new Map(
  Object.entries(NAMES).flatMap(([meaning, names]) => names.split(" ").map((name) => [name, meaning] as const)),
);

export function meaningOf(name: string): string | undefined {
  return MEANINGS.get(name.toLowerCase().replace(/[^\p{L}\d]/gu, ""));
}

/** The datum that some words about a height state, or else imply: an altitude counts from the sea. */
export function datumIn(words: string): ReferenceWinds["datum"] | undefined {
  const text = words.replace(/[_.]/g, (mark) => (mark === "_" ? " " : ""));
  if (/\bm?agl\b|above (the )?(ground|surface|site|radar|instrument|station)/i.test(text)) return "site";
  return /\bm?(a?msl|asl)\b|sea.?level|\b(altitude|alt|hght|gph)\b|geopot/i.test(text) ? "sea-level" : undefined;
}

/** Whether some words about a direction say that it is where the wind blows to. */
export function meansToward(words: string): boolean {
  const text = words.replaceAll("_", " ");
  return /\btowards?\b|\bto direction|\b(blow\w*|going|direction) \(?to\b/i.test(text);
}

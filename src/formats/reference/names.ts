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
  time: "time datetime timestamp start starttime utc dateandtime validtime timeoffset launchtime releasetime",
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

/** The words of "HeightMSL" and "dir_to", apart. */
function spaced(name: string): string {
  return name.replace(/_|(?<=[a-z])(?=[A-Z])/g, " ");
}

/** The datum that some words about a height state, or else imply: an altitude counts from the sea. */
export function datumIn(words: string): ReferenceWinds["datum"] | undefined {
  const text = spaced(words).replaceAll(".", "");
  if (/\bm?agl\b|above (the )?(ground|surface|site|radar|instrument|station)/i.test(text)) return "site";
  return /\bm?(a?msl|asl)\b|sea.?level|\b(altitude|alt|hght|gph|gpm)\b|geo ?pot/i.test(text) ? "sea-level" : undefined;
}

/** Whether some words about a direction say that it is where the wind blows to. */
export function meansToward(words: string): boolean {
  return /\btowards?\b|\bto direction|\b(blow\w*|going|direction|w?dir|wd|dd|drct|deg) [([]?to\b/i.test(spaced(words));
}

const COMPASS_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split(" ");

/** Degrees. Undefined for any other word. */
export function bearingOf(point: string): number | undefined {
  const index = COMPASS_POINTS.indexOf(point.toUpperCase());
  return index < 0 ? undefined : (360 * index) / COMPASS_POINTS.length;
}

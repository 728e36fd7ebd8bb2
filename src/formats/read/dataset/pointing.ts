// The beams of datasets that leave out an angle, as those of vertically pointing radars do.
import type { Fields } from "../draft.ts";
import { isVertical } from "../draft.ts";
import type { Notes } from "../notes.ts";
import type { DwellArrays } from "./assemble.ts";
import { fieldColumn } from "./cf.ts";
import type { Catalogue, LazyArray } from "./model.ts";

const SAYS_VERTICAL =
  /zenith|vertical(?:ly)?[ -](?:point|look|star)|upward[ -](?:point|look)|\b(?:kazr|mmcr|wacr|mrr)/i;

type Column = LazyArray<readonly unknown[]>;

/** The elevation by any of its names, or from the zenith angle. A file with no angle at all is of a vertical beam. */
function elevationIn(catalogue: Catalogue, hasAzimuth: boolean, notes: Notes): Column | undefined {
  const elevation = catalogue.findMeasure("angle", "elevation", "elevation_angle", "elv");
  if (elevation) return fieldColumn(elevation, "angle");
  const zenith = catalogue.findMeasure("angle", "zenith_angle", "zenith");
  const tilts = zenith && fieldColumn(zenith, "angle");
  if (tilts) return { ...tilts, read: () => tilts.read().map((tilt) => 90 - Number(tilt)) };
  if (hasAzimuth) return undefined;
  const said = [...catalogue.attributes].find(([, value]) => typeof value === "string" && SAYS_VERTICAL.test(value));
  if (said) notes.take("beams", "vertical", `the attribute ${said[0]}, as the file states no angles`);
  else notes.warn("The beam was taken as vertical, as the file has no azimuth and no elevation.");
  return { name: "elevation", shape: [], read: () => [90] };
}

/** The dwells' fields with their angles, under whichever usual names the file has them. */
export function withAngles(fields: DwellArrays["fields"], catalogue: Catalogue, notes: Notes): Map<string, Column> {
  const all = new Map(fields);
  const azimuth = all.has("azimuth") ? undefined : catalogue.findMeasure("angle", "azimuth", "azimuth_angle", "azi");
  if (azimuth) all.set("azimuth", fieldColumn(azimuth, "angle"));
  const elevation = all.get("elevation") ?? elevationIn(catalogue, all.has("azimuth"), notes);
  return elevation ? all.set("elevation", elevation) : all;
}

/** A vertical beam needs no azimuth. */
export function withVerticalAzimuth(dwell: Fields): Fields {
  return dwell.azimuth === undefined && isVertical(dwell.elevation) ? { ...dwell, azimuth: 0 } : dwell;
}

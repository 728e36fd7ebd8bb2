// A layout's sites on a plane at its origin, for maps and for moving them.
import { frameOf, toAxes } from "../geometry/frame.ts";
import { subtract } from "../geometry/vector.ts";
import { toGeodetic } from "../geometry/wgs84.ts";
import type { FlatPlace } from "../observation/model.ts";
import type { Layout, LayoutSite } from "./layout.ts";
import { endsOf, originOf } from "./placement.ts";

/** Metres from the origin. */
export type Position = Pick<FlatPlace, "east" | "north">;

function earthAt(layout: Layout, site: LayoutSite): ReturnType<typeof frameOf> {
  return frameOf({ azimuth: 0, elevation: 90, transmitter: site }, originOf(layout), "sites");
}

export function flatPlaceOf(layout: Layout, site: LayoutSite): FlatPlace {
  if (!("latitude" in site)) return { east: site.east, north: site.north, up: site.up };
  const frame = earthAt(layout, site);
  const [origin, position] = [frame.position(undefined), frame.position(site)];
  const [east, north] = toAxes(frame.localAt(origin).axes, subtract(position, origin));
  return { east, north, up: frame.localAt(position).height };
}

/** The site at another position, with its kind of place and its altitude kept. */
export function movedSite(layout: Layout, site: LayoutSite, { east, north }: Position): LayoutSite {
  if (!("latitude" in site)) return { ...site, east, north };
  const { latitude, longitude } = toGeodetic(earthAt(layout, site).position({ east, north, up: 0 }));
  return { ...site, latitude, longitude };
}

export function distanceBetween(a: Position, b: Position): number {
  return Math.hypot(a.east - b.east, a.north - b.north);
}

/** The sites whose transmissions `site` receives. */
export function transmittersHeardAt(layout: Layout, site: LayoutSite): LayoutSite[] {
  const ends = layout.links.map((link) => endsOf(layout, link));
  return [...new Set(ends.filter(([, receiver]) => receiver === site).map(([transmitter]) => transmitter))];
}

export function transmits(layout: Layout, site: LayoutSite): boolean {
  return layout.links.some((link) => endsOf(layout, link)[0] === site);
}

/** The sites that receive and do not transmit. */
export function remoteSites(layout: Layout): LayoutSite[] {
  return layout.sites.filter((site) => transmittersHeardAt(layout, site).length > 0 && !transmits(layout, site));
}

// Puts a layout's links in space, and finds each one's gate at every height.
import { dataError } from "../errors.ts";
import { LinkGeometry, type ScatterPoint } from "../geometry/link.ts";
import { length, radians } from "../geometry/vector.ts";
import type { Link, Place, Site } from "../observation/model.ts";
import type { Antenna, Layout, LayoutLink, LayoutSite } from "./layout.ts";

/** Metres: along the plane that holds both rays, and across it. The beam's widths are the wavelength over these. */
export type Aperture = readonly [number, number];

export interface PlacedLink {
  readonly name: string;
  readonly link: Link;
  readonly receiver: LayoutSite;
  /** Metres between the two ends. */
  readonly baseline: number;
  /** Of the end with the narrow beam and of the other, in metres above the origin. */
  readonly endHeights: readonly number[];
  readonly narrowAperture: Aperture;
  readonly broadAperture: Aperture;
  /** One for each height. */
  readonly points: readonly ScatterPoint[];
}

/** Metres by which a gate may miss its height. */
const HEIGHT_TOLERANCE = 1e-6;
/** Newton's method needs one step in a flat frame, and under ten for a grazing beam over the curved earth. */
const MOST_STEPS = 20;
/** sin(scatter angle / 2) below which a volume is on the direct path, and no gate can pick it out. */
const LEAST_BRAGG = 1e-3;

export function apertureOf(antenna: Antenna, wavelength: number): Aperture {
  if ("size" in antenna && antenna.size) return antenna.size;
  // A dish counts as the square of its area.
  const side =
    "diameter" in antenna && antenna.diameter
      ? (antenna.diameter * Math.sqrt(Math.PI)) / 2
      : wavelength / radians((antenna as { beamWidth: number }).beamWidth);
  return [side, side];
}

export function placeOf({ name: _name, antenna: _antenna, oscillator: _oscillator, ...place }: LayoutSite): Place {
  return place;
}

/** A link's transmitting and receiving sites, with the defaults filled in. */
export function endsOf({ sites }: Layout, link: LayoutLink): [LayoutSite, LayoutSite] {
  const transmitter = sites.find((site) => site.name === link.transmitter) ?? sites[0];
  return [transmitter, sites.find((site) => site.name === link.receiver) ?? transmitter];
}

/** The origin of heights. On WGS84 the first site stands in for what is not stated, so that all links share it. */
export function originOf({ name, origin, sites }: Layout): Site {
  const named = { ...(name === undefined ? {} : { name }), ...origin };
  if (!sites.some((site) => "latitude" in site)) return named;
  if (sites.every((site) => "latitude" in site)) return { ...placeOf(sites[0]), ...named };
  if ([named.latitude, named.longitude, named.altitude].includes(undefined)) {
    throw dataError("origin", "needs a latitude, longitude and altitude to mix flat and WGS84 sites");
  }
  return named;
}

function pointAtHeight(geometry: LinkGeometry, height: number, field: string): ScatterPoint {
  let point = geometry.atDistance(1);
  if (point.height >= height) {
    throw dataError("heights", `${height} m is not above the antenna that steers ${field}`);
  }
  for (let step = 0; step < MOST_STEPS && Math.abs(point.height - height) > HEIGHT_TOLERANCE; step++) {
    const distance = length(point.fromNarrowEnd);
    point = geometry.atDistance(distance * (1 + (height - point.height) / point.fromNarrowEnd[2]));
  }
  if (!(length(point.bragg) >= LEAST_BRAGG)) {
    throw dataError(field, `at a height of ${height} m the beam is on the direct path between its sites`);
  }
  return point;
}

function defaultName({ azimuth, elevation }: LayoutLink, transmitter: LayoutSite, receiver: LayoutSite): string {
  const ends = transmitter === receiver ? transmitter.name : `${transmitter.name} to ${receiver.name}`;
  return `${ends} ${elevation === 90 ? "vertical" : `${azimuth}/${elevation}`}`;
}

export function placeLinks(layout: Layout, heights: readonly number[], wavelength: number): PlacedLink[] {
  const origin = originOf(layout);
  return layout.links.map((given, index) => {
    const field = `links[${index}]`;
    const [transmitter, receiver] = endsOf(layout, given);
    const isReceiverSteered = given.beamOrigin === "receiver";
    const link: Link = {
      azimuth: given.azimuth,
      elevation: given.elevation,
      transmitter: placeOf(transmitter),
      ...(receiver === transmitter ? {} : { receiver: placeOf(receiver) }),
      ...(isReceiverSteered ? { beamOrigin: "receiver" } : {}),
    };
    const geometry = new LinkGeometry(link, origin, field);
    const [narrow, broad] = isReceiverSteered ? [receiver, transmitter] : [transmitter, receiver];
    return {
      name: given.name ?? defaultName(given, transmitter, receiver),
      link,
      receiver,
      baseline: geometry.baseline,
      endHeights: [narrow, broad].map((end) => ("up" in end ? end.up : end.altitude - (origin.altitude ?? 0))),
      narrowAperture: apertureOf(narrow.antenna, wavelength),
      broadAperture: apertureOf(broad.antenna, wavelength),
      points: heights.map((height) => pointAtHeight(geometry, height, field)),
    };
  });
}

// The Cartesian space in which a link is worked out: flat at the site, or earth-fixed where an end is on WGS84.
import { dataError } from "../errors.ts";
import type { GeodeticPlace, Link, Place, Site } from "../observation/model.ts";
import { add, dot, scale, type Vector } from "./vector.ts";
import { type Axes, localAxes, toEarthFixed, toGeodetic } from "./wgs84.ts";

export interface Frame {
  /** The position of a place, or of the site. */
  position(place: Place | undefined): Vector;
  /** The height of a position above the site, and the east, north and up directions there. */
  localAt(position: Vector): { readonly height: number; readonly axes: Axes };
}

const FLAT_AXES: Axes = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

function isGeodetic(place: Place | undefined): place is GeodeticPlace {
  return place !== undefined && "latitude" in place;
}

function offsetOf(place: Place | undefined): Vector {
  return place && !isGeodetic(place) ? [place.east, place.north, place.up] : [0, 0, 0];
}

/** A vector given along `axes`, in the frame's own coordinates. */
export function fromAxes(axes: Axes, [east, north, up]: Vector): Vector {
  return add(add(scale(axes[0], east), scale(axes[1], north)), scale(axes[2], up));
}

/** A vector's components along `axes`. */
export function toAxes(axes: Axes, vector: Vector): Vector {
  return [dot(axes[0], vector), dot(axes[1], vector), dot(axes[2], vector)];
}

export const FLAT_FRAME: Frame = {
  position: offsetOf,
  localAt: (position) => ({ height: position[2], axes: FLAT_AXES }),
};

function earthFrame(origin: GeodeticPlace): Frame {
  return {
    position: (place) =>
      isGeodetic(place) ? toEarthFixed(place) : add(toEarthFixed(origin), fromAxes(localAxes(origin), offsetOf(place))),
    localAt(position) {
      const place = toGeodetic(position);
      return { height: place.altitude - origin.altitude, axes: localAxes(place) };
    },
  };
}

/** Where both ends are on WGS84 and the site gives no position or altitude, the transmitter's stands in. */
export function frameOf({ transmitter, receiver = transmitter }: Link, site: Site, field: string): Frame {
  if (!isGeodetic(transmitter) && !isGeodetic(receiver)) return FLAT_FRAME;
  const standIn = isGeodetic(transmitter) && isGeodetic(receiver) ? transmitter : undefined;
  const { latitude = standIn?.latitude, longitude = standIn?.longitude, altitude = standIn?.altitude } = site;
  if (latitude === undefined || longitude === undefined || altitude === undefined) {
    throw dataError(
      `${field}.${isGeodetic(receiver) ? "receiver" : "transmitter"}`,
      "is on WGS84 and the other end is placed from the site, so the site needs a latitude, longitude and altitude",
    );
  }
  return earthFrame({ latitude, longitude, altitude });
}

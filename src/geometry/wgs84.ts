// Conversions between WGS84 places and earth-centred, earth-fixed coordinates in metres.
import type { GeodeticPlace } from "../observation/model.ts";
import { degrees, radians, type Vector } from "./vector.ts";

const EQUATORIAL_RADIUS = 6_378_137;
const FLATTENING = 1 / 298.257223563;
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);
/** Each pass shrinks the latitude's error by the squared eccentricity, so five reach rounding error. */
const LATITUDE_PASSES = 5;

/** The east, north and up unit vectors at some place. */
export type Axes = readonly [Vector, Vector, Vector];

function primeVerticalRadius(sinLatitude: number): number {
  return EQUATORIAL_RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLatitude ** 2);
}

export function toEarthFixed({ latitude, longitude, altitude }: GeodeticPlace): Vector {
  const sinLatitude = Math.sin(radians(latitude));
  const radius = primeVerticalRadius(sinLatitude);
  const fromAxis = (radius + altitude) * Math.cos(radians(latitude));
  return [
    fromAxis * Math.cos(radians(longitude)),
    fromAxis * Math.sin(radians(longitude)),
    (radius * (1 - ECCENTRICITY_SQUARED) + altitude) * sinLatitude,
  ];
}

export function toGeodetic([x, y, z]: Vector): GeodeticPlace {
  const fromAxis = Math.hypot(x, y);
  let latitude = Math.atan2(z, fromAxis * (1 - ECCENTRICITY_SQUARED));
  for (let pass = 0; pass < LATITUDE_PASSES; pass++) {
    const sin = Math.sin(latitude);
    latitude = Math.atan2(z + ECCENTRICITY_SQUARED * primeVerticalRadius(sin) * sin, fromAxis);
  }
  const sin = Math.sin(latitude);
  // This form of the altitude holds at the poles too.
  const altitude = fromAxis * Math.cos(latitude) + z * sin - EQUATORIAL_RADIUS ** 2 / primeVerticalRadius(sin);
  return { latitude: degrees(latitude), longitude: degrees(Math.atan2(y, x)), altitude };
}

export function localAxes({ latitude, longitude }: GeodeticPlace): Axes {
  const [sinLatitude, cosLatitude] = [Math.sin(radians(latitude)), Math.cos(radians(latitude))];
  const [sinLongitude, cosLongitude] = [Math.sin(radians(longitude)), Math.cos(radians(longitude))];
  return [
    [-sinLongitude, cosLongitude, 0],
    [-sinLatitude * cosLongitude, -sinLatitude * sinLongitude, cosLatitude],
    [cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude],
  ];
}

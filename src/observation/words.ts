// Beams and places in sentences.
import type { Link, Place } from "./model.ts";

/** A number in a sentence, without the digits that a conversion of units leaves behind. */
export function brief(value: number, decimals = 2): number {
  return Number(value.toFixed(decimals));
}

/** Such as "4.01°W". `sides` are the letters for a positive and a negative angle. */
export function coordinateInWords(degrees: number, sides: "NS" | "EW"): string {
  return `${brief(Math.abs(degrees), 5)}°${sides[degrees < 0 ? 1 : 0]}`;
}

function placeInWords(place: Place): string {
  if ("east" in place) return `${brief(place.east)} m east ${brief(place.north)} m north ${brief(place.up)} m up`;
  return `${coordinateInWords(place.latitude, "NS")} ${coordinateInWords(place.longitude, "EW")} ${brief(place.altitude)} m`;
}

export function linkInWords({ azimuth, elevation, transmitter, receiver, beamOrigin }: Link): string {
  const parts = [
    `azimuth ${brief(azimuth)}°, elevation ${brief(elevation)}°${beamOrigin === "receiver" ? " at the receiver" : ""}`,
    transmitter && `transmitter ${placeInWords(transmitter)}`,
    receiver && `receiver ${placeInWords(receiver)}`,
  ];
  return parts.filter(Boolean).join(", ");
}

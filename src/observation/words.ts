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

export function linkInWords({ azimuth, elevation, transmitter, receiver, receiverName, beamOrigin }: Link): string {
  const parts = [
    `azimuth ${brief(azimuth)}°, elevation ${brief(elevation)}°${beamOrigin === "receiver" ? " at the receiver" : ""}`,
    transmitter && `transmitter ${placeInWords(transmitter)}`,
    (receiver || receiverName) && `receiver ${receiverName ?? (receiver && placeInWords(receiver))}`,
  ];
  return parts.filter(Boolean).join(", ");
}

const POINTS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

/** By its name, or else by its place: "the receiver 1200 m east". */
export function receiverInWords({ receiver, receiverName }: Pick<Link, "receiver" | "receiverName">): string {
  if (receiverName || !receiver) return `the receiver ${receiverName ?? "at the transmitter"}`;
  if ("latitude" in receiver) return `the receiver at ${placeInWords(receiver).replace(/ \S+ m$/, "")}`;
  const point = POINTS.at(Math.round((4 * Math.atan2(receiver.east, receiver.north)) / Math.PI));
  return `the receiver ${Math.round(Math.hypot(receiver.east, receiver.north))} m ${point}`;
}

/** To a degree, so that pointing which jitters has one name. */
export function beamName(link: Link): string {
  const [bearing, tilt] = [((Math.round(link.azimuth) % 360) + 360) % 360, Math.round(link.elevation)];
  const beam = tilt === 90 ? "the vertical beam" : `the beam at azimuth ${bearing}° and elevation ${tilt}°`;
  return link.receiver || link.receiverName ? `${beam} at ${receiverInWords(link)}` : beam;
}

/** Of remote receivers whose offsets are neither measured nor stated. */
export function uncheckedInWords(links: readonly Link[]): string {
  const receivers = [...new Set(links.map(receiverInWords))].join(" or ");
  return `No direct signal was found at ${receivers}, so any error of its clock is in the wind. State the frequency and time offsets, as 0 if it is locked to the transmitter.`;
}

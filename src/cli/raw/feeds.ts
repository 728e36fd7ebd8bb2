// Shares the recordings out among a station's receivers.

import { basename, sep } from "node:path";
import { fieldError } from "../../errors.ts";
import { statedSiteOf } from "../../formats/read/correct.ts";
import type { ReadOptions } from "../../formats/read/options.ts";
import { baselineOf } from "../../geometry/link.ts";
import type { Place, Site } from "../../observation/model.ts";
import type { Receiver, StationOption } from "../../options/station.ts";
import type { Radio } from "../../receiver/decoder.ts";
import { wrongCall } from "../command.ts";
import type { Recording } from "./recordings.ts";

/** Metres along the ground within which a recording's own position is the transmitter's, for all that a GPS fix tells. */
const BESIDE = 20;

/** One receiver and its recordings, in order of time. It is plain data. */
export interface Feed extends Radio {
  readonly recordings: readonly Recording[];
}

export type RawOptions = ReadOptions & StationOption;

export function siteOf(options: RawOptions): Site {
  return { ...options.station?.site, ...statedSiteOf(options) };
}

/** The pattern may fit the recording's name, with or without its ending, or the name of a folder or an archive above it. */
function isOwn({ files }: Receiver, { path }: Recording): boolean {
  if (files === undefined) return true;
  const wildcards = files
    .replace(/\/$/, "")
    .replace(/[^\w/]/g, (sign) => ({ "*": "[^/]*", "?": "[^/]" })[sign] ?? `\\${sign}`);
  return new RegExp(`(^|/)${wildcards.replace(/\\\.sigmf\\-data$/, "")}(\\.sigmf(-meta)?)?(/[^/]+)?$`).test(
    path.replaceAll(sep, "/"),
  );
}

function placeOf({ name, place }: Receiver, recordings: readonly Recording[], site: Site): Place | undefined {
  const position = recordings.find((recording) => recording.position)?.position;
  if (place || !position) return place;
  if (site.latitude === undefined || site.longitude === undefined || site.altitude === undefined) {
    throw fieldError(
      "invalid-option",
      "site",
      `needs the transmitter's latitude, longitude and altitude, since the recordings of ${name} state their own position`,
    );
  }
  const level = { ...position, altitude: site.altitude };
  const distance = baselineOf({ azimuth: 0, elevation: 90, receiver: level }, site, name);
  return distance < BESIDE ? undefined : { ...level, altitude: position.altitude ?? site.altitude };
}

/** One for each receiver that has recordings. `report` is told of a recording that can serve no receiver. */
export function feedsOf(
  recordings: readonly Recording[],
  options: RawOptions,
  report: (path: string, fault: string) => void,
): Feed[] {
  const { transmitter, receivers = [{ name: "main" }] } = options.station ?? {};
  if (!transmitter)
    throw wrongCall("Raw recordings need --station, with a [transmitter] that says what the radar sends.");
  const site = siteOf(options);
  const owned = new Map(receivers.map((receiver): [Receiver, Recording[]] => [receiver, []]));
  for (const recording of recordings) {
    const { path, channels } = recording;
    const owners = receivers.filter((receiver) => isOwn(receiver, recording));
    const taken = owners.map(({ channel }) => channel ?? (channels === 1 ? 0 : Number.NaN));
    if (new Set(taken).size < taken.length || taken.some((channel) => !(channel < channels))) {
      const names = owners.map(({ name }) => name).join(" and ");
      throw wrongCall(
        `${path} has ${channels === 1 ? "one channel" : `${channels} channels`}, and is taken by ${names}. Give each receiver its own files or channel.`,
      );
    }
    if (owners.length === 0)
      report(path, `${path}: ${basename(path)} is among no receiver's files in the station file.`);
    for (const owner of owners) owned.get(owner)?.push(recording);
  }
  return [...owned].flatMap(([receiver, own]) =>
    own.length === 0
      ? []
      : { site, transmitter, receiver: { ...receiver, place: placeOf(receiver, own, site) }, recordings: own },
  );
}

// Applies the options that correct a file or add to it.

import { radians } from "../../geometry/vector.ts";
import { wavelengthOf } from "../../observation/dwell.ts";
import type { Dwell, NumericArray, Observation, Place, Site } from "../../observation/model.ts";
import { validateObservation } from "../../observation/validate.ts";
import { type Draft, type Fields, ifPositive, isFields } from "./draft.ts";
import { checkPlausible } from "./meaning/plausible.ts";
import type { ReadContext } from "./notes.ts";

/** What the options say of the site. */
export function statedSiteOf({
  siteName: name,
  latitude,
  longitude,
  altitude,
}: Omit<Site, "name"> & { readonly siteName?: string }): Site {
  return Object.fromEntries(
    Object.entries({ name, latitude, longitude, altitude }).filter(([, value]) => value !== undefined),
  );
}

function lacksZone(dwell: unknown): dwell is { time: string } {
  return isFields(dwell) && typeof dwell.time === "string" && /[T ]\d\d:\d\d[:.,\d]*$/i.test(dwell.time.trim());
}

/** A Nyquist velocity gives IQ and spectra their sample interval, if they lack one or if it is an option. */
function withSampling(dwell: Fields, options: ReadContext): Fields {
  // Files write 0 or a negative fill for one that they do not know.
  const stated = Number(dwell.nyquistVelocity) <= 0 ? undefined : dwell.nyquistVelocity;
  const nyquistVelocity = options.nyquistVelocity ?? stated;
  const implied = dwell.velocities ? undefined : ifPositive(wavelengthOf(dwell) / (4 * Number(nyquistVelocity)));
  const sampleInterval =
    options.sampleInterval ?? (options.nyquistVelocity && implied) ?? dwell.sampleInterval ?? implied;
  const isAsStated = nyquistVelocity === dwell.nyquistVelocity && sampleInterval === dwell.sampleInterval;
  return isAsStated ? dwell : { ...dwell, nyquistVelocity, sampleInterval };
}

/** Comes before validation, which needs the site and the frequency. */
async function withAdditions(draft: Draft, context: ReadContext): Promise<Draft> {
  const { frequency, notes } = context;
  const given = draft.site ?? {};
  const site = isFields(given) ? { ...given, ...statedSiteOf(context) } : given;
  if (!Array.isArray(draft.dwells)) return { ...draft, site };
  const toUtc = draft.dwells.some(lacksZone) && (await import("./meaning/clock.ts")).clockOf(context);
  if (!toUtc && context.timeZone) notes.warn("The time-zone option has no effect: the file's times state their zone.");
  const dwells = draft.dwells.map((dwell: unknown) => {
    if (!isFields(dwell)) return dwell;
    const tuned = dwell.frequency || dwell.wavelength || frequency === undefined ? dwell : { ...dwell, frequency };
    return withSampling(toUtc && lacksZone(tuned) ? { ...tuned, time: toUtc(tuned.time) } : tuned, context);
  });
  return { ...draft, site, dwells };
}

/** A copy with the last axis in reverse order. */
export function reverseRows({ shape, data }: NumericArray): NumericArray {
  const length = shape[shape.length - 1];
  const reversed = data.slice();
  for (let start = 0; start < data.length; start += length) {
    for (let i = 0; i < length; i++) reversed[start + i] = data[start + length - 1 - i];
  }
  return { shape, data: reversed };
}

function withReversedDoppler(dwell: Dwell): Dwell {
  // Swapping I and Q conjugates the signal but for a constant phase, and cannot overflow as -(-32768) would.
  if ("iq" in dwell) return { ...dwell, iq: reverseRows(dwell.iq) };
  if ("spectra" in dwell) {
    const bins = dwell.spectra.shape[1];
    const zeroBin = bins - 1 - (dwell.zeroBin ?? Math.floor(bins / 2));
    return { ...dwell, spectra: reverseRows(dwell.spectra), zeroBin };
  }
  const { shape, data } = dwell.velocities;
  return { ...dwell, velocities: { shape, data: Float64Array.from(data, (velocity) => 0 - velocity) } };
}

/** A flat place was measured from the same wrong north as the beams. One on WGS84 does not depend on it. */
function turnedPlace(place: Place, degrees: number): Place {
  if (!("east" in place)) return place;
  const [sine, cosine] = [Math.sin(radians(degrees)), Math.cos(radians(degrees))];
  return { ...place, east: place.east * cosine + place.north * sine, north: place.north * cosine - place.east * sine };
}

function turned(dwell: Dwell, degrees: number): Dwell {
  const { azimuth, fringes, transmitter, receiver } = dwell;
  return {
    ...dwell,
    azimuth: azimuth + degrees,
    ...(fringes && { fringes: { ...fringes, azimuth: fringes.azimuth + degrees } }),
    ...(transmitter && { transmitter: turnedPlace(transmitter, degrees) }),
    ...(receiver && { receiver: turnedPlace(receiver, degrees) }),
  };
}

export function corrected(
  dwell: Dwell,
  { azimuthOffset, reverseDoppler }: { azimuthOffset?: number; reverseDoppler?: boolean },
): Dwell {
  const aligned = azimuthOffset ? turned(dwell, azimuthOffset) : dwell;
  return reverseDoppler ? withReversedDoppler(aligned) : aligned;
}

/** The last step of every reader: validation, with the options applied. */
export async function finish(draft: Draft, context: ReadContext): Promise<Observation> {
  const { azimuthOffset, reverseDoppler, limits, notes } = context;
  const observation = validateObservation(await withAdditions(draft, context), limits);
  checkPlausible(observation.dwells, notes);
  const isReversed = Boolean(reverseDoppler);
  if (!azimuthOffset && !isReversed && !draft.isToward) return observation;
  const dwells = observation.dwells.map((dwell) =>
    corrected(dwell, {
      azimuthOffset,
      reverseDoppler: isReversed !== Boolean(draft.isToward && "velocities" in dwell),
    }),
  );
  return validateObservation({ ...observation, dwells }, limits);
}

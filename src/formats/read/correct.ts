// Applies the options that correct a file or add to it.
import type { Dwell, NumericArray, Observation } from "../../observation/model.ts";
import { validateObservation } from "../../observation/validate.ts";
import { type Draft, isFields } from "./draft.ts";
import type { ReadSettings } from "./options.ts";

/** Comes before validation, which needs the site and the frequency. */
function withAdditions(draft: Draft, { siteName, latitude, longitude, altitude, frequency }: ReadSettings): Draft {
  const stated = Object.entries({ name: siteName, latitude, longitude, altitude }).filter(([, x]) => x !== undefined);
  const given = draft.site ?? {};
  const site = isFields(given) ? { ...given, ...Object.fromEntries(stated) } : given;
  if (frequency === undefined || !Array.isArray(draft.dwells)) return { ...draft, site };
  const dwells = draft.dwells.map((dwell: unknown) =>
    isFields(dwell) && !(dwell.frequency ?? dwell.wavelength) ? { ...dwell, frequency } : dwell,
  );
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

function turned(dwell: Dwell, degrees: number): Dwell {
  const { azimuth, fringes } = dwell;
  return {
    ...dwell,
    azimuth: azimuth + degrees,
    ...(fringes && { fringes: { ...fringes, azimuth: fringes.azimuth + degrees } }),
  };
}

/** The last step of every reader: validation, with the options applied. */
export function finish(draft: Draft, settings: ReadSettings): Observation {
  const { azimuthOffset, reverseDoppler, limits } = settings;
  const observation = validateObservation(withAdditions(draft, settings), limits);
  if (!azimuthOffset && !reverseDoppler) return observation;
  const dwells = observation.dwells
    .map((dwell) => (azimuthOffset ? turned(dwell, azimuthOffset) : dwell))
    .map((dwell) => (reverseDoppler ? withReversedDoppler(dwell) : dwell));
  return validateObservation({ ...observation, dwells }, limits);
}

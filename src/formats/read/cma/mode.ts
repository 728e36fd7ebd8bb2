// What the RAD and FFT files of the China Meteorological Administration's format 1.2 both say about a mode.

import { dataError } from "../../../errors.ts";
import { radians } from "../../../geometry/vector.ts";
import { clip } from "../../../schema.ts";
import { isoTime } from "../calendar.ts";
import { type Fields, ifPositive } from "../draft.ts";
import type { ModeNames } from "../modes.ts";

/** The order of the zenith angles and azimuth corrections. R and L are the vertical beams of the rows and columns. */
const BEAM_LETTERS = "EWSNRL";
const NOMINAL_AZIMUTHS = [90, 270, 180, 0, 0, 0];
const OBLIQUE_BEAMS = 4;

/** In the file's own units. A missing number is NaN. */
export interface Mode {
  readonly zenithAngles: readonly number[];
  /** Clockwise, of the oblique beams. */
  readonly azimuthCorrections: readonly number[];
  readonly beamCount: number;
  /** Such as "ELWSN/". */
  readonly beamOrder: string;
  readonly wavelengthMillimetres: number;
  readonly pulsesPerSecond: number;
  readonly pulseMicroseconds: number;
  readonly beamWidth: number;
  readonly coherentIntegrations: number;
  /** Milliseconds since 1970. */
  readonly start: number;
  readonly end: number;
}

export interface Beam {
  /** A dwell's fields, but for its gates. */
  readonly header: Fields;
  /** The files give heights, which are the same for all beams. */
  rangeAt(height: number): number;
}

function sharedFields(mode: Mode, name: string, field: string): Fields {
  const time = isoTime(mode.start);
  if (!time) throw dataError(field, "the start of the observation is not a valid time");
  return {
    time,
    duration: ifPositive((mode.end - mode.start) / 1000),
    mode: name,
    wavelength: ifPositive(mode.wavelengthMillimetres / 1000),
    beamWidth: ifPositive(mode.beamWidth),
    pulseWidth: ifPositive(mode.pulseMicroseconds / 1e6),
    sampleInterval: ifPositive(mode.coherentIntegrations / mode.pulsesPerSecond),
    coherentIntegrations: ifPositive(mode.coherentIntegrations),
  };
}

/** The mode's beams in the order of their data. `cycle` tells the files of a joined text apart; `field` is for errors. */
export function beamsOf(mode: Mode, names: ModeNames, cycle: string, field: string): Beam[] {
  const letters = mode.beamOrder.toUpperCase().replace(/[/\s]/g, "");
  const count = ifPositive(mode.beamCount) ?? letters.length;
  if (!/^[EWSNRL]{1,6}$/.test(letters) || count > letters.length) {
    const problem = `expected the order of ${count} beams in the letters ${BEAM_LETTERS}, found "${clip(mode.beamOrder)}"`;
    throw dataError(field, problem);
  }
  const shared = sharedFields(
    mode,
    names.next(cycle, 1000 * mode.pulseMicroseconds, 1e6 / mode.pulsesPerSecond),
    field,
  );
  return Array.from(letters.slice(0, count), (letter) => {
    const index = BEAM_LETTERS.indexOf(letter);
    const isOblique = index < OBLIQUE_BEAMS;
    const zenith = isOblique ? mode.zenithAngles[index] : mode.zenithAngles[index] || 0;
    if (!(zenith < 90 && (isOblique ? zenith > 0 : zenith >= 0))) {
      throw dataError(field, `the zenith angle of beam ${letter} is missing or impossible: ${zenith}`);
    }
    const azimuth = NOMINAL_AZIMUTHS[index] + (mode.azimuthCorrections[index] || 0);
    return {
      header: { ...shared, azimuth, elevation: 90 - zenith },
      rangeAt: (height) => height / Math.cos(radians(zenith)),
    };
  });
}

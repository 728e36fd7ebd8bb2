// A station file as plain data, and how its options join those of a call.
import type { Place, Site } from "../observation/model.ts";
import { type OptionDefinitions, pickOptions } from "./definition.ts";

/** Data to leave out: those for which all that is given holds. */
export interface Exclusion {
  /** Of the beam, within a degree. */
  readonly azimuth?: number;
  readonly elevation?: number;
  /** A receiver's name. */
  readonly receiver?: string;
  readonly mode?: string;
  /** The nearest and the farthest range, in metres. */
  readonly ranges?: readonly [number, number];
  /** Dwells that start from this time, and before `to`: ISO 8601. */
  readonly from?: string;
  readonly to?: string;
  readonly reason?: string;
}

/** What a radar sends, as its raw recordings need it. Times are in seconds. */
export interface Transmitter {
  /** Of the carrier, in Hz. */
  readonly frequency: number;
  readonly pulseInterval: number;
  readonly chipLength: number;
  /** Of 1 and -1, sent in turn, one a pulse. */
  readonly codes: readonly (readonly number[])[];
  readonly beamWidth?: number;
  /** Held in turn, each for `beamDuration`. */
  readonly beams: readonly { readonly azimuth: number; readonly elevation: number }[];
  readonly beamDuration: number;
  /** The start of a first code in the first beam, at any time past: ISO 8601, to the nanosecond. */
  readonly firstPulse?: string;
  /** m/s: the fastest radial velocity to be measured without aliasing. */
  readonly nyquistVelocity: number;
}

/** One radio. */
export interface Receiver {
  readonly name: string;
  /** Which recordings are its own: a name in which * and ? are wildcards. */
  readonly files?: string;
  /** Its place among a recording's channels, from 0. */
  readonly channel?: number;
  /** By default the recording's own position, or else the transmitter's. */
  readonly place?: Place;
  /** With `gps` its timestamps are exact. Otherwise they are good to 0.1 s, and its oscillator runs free. */
  readonly clock?: "gps" | "free";
  /** It swaps I and Q. */
  readonly reverseDoppler?: boolean;
}

type Options = Readonly<Record<string, unknown>>;

/** What `readStation` gives. */
export interface Station {
  /** The radar's folder or file. Paths are as the file spells them. */
  readonly input?: string;
  readonly site: Site;
  /** By their names in the library. The site's are among them. */
  readonly options: Options;
  /** Those of the options that are about reading. */
  readonly corrections: Options;
  /** ACDD attributes, such as `institution` and `license`. */
  readonly about: Readonly<Record<string, string>>;
  /** Each with its own options of writing. */
  readonly outputs: readonly (Options & { readonly path: string })[];
  readonly exclude: readonly Exclusion[];
  readonly transmitter?: Transmitter;
  readonly receivers?: readonly Receiver[];
}

export interface StationOption {
  /** From `readStation`. Its options hold where none is given beside it. */
  station?: Station;
}

/** The `given` options, over those of their station that `definitions` knows. */
export function withStation<Given extends StationOption>(
  definitions: OptionDefinitions<object>,
  given: Given,
): Omit<Given, "station"> {
  if (typeof given !== "object" || given === null || !("station" in given)) return given;
  const { station, ...own } = given;
  const stated = Object.entries(own).filter(([, value]) => value !== undefined);
  return { ...pickOptions<object>(definitions, station?.options ?? {}), ...Object.fromEntries(stated) } as typeof own;
}

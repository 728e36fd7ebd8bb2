// A station file as plain data, and how its options join those of a call.
import type { Site } from "../observation/model.ts";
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

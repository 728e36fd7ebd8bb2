import { fieldError } from "../../../errors.ts";
import type { OptionDefinitions } from "../../../options/definition.ts";
import { clip } from "../../../schema.ts";

/** What a BUFR message says that profiles do not. Whatever is not given is written as missing. */
export interface BufrOptions {
  /** `309021` is older, but carries the errors. Default: `309024`. */
  bufrSequence?: "309024" | "309021";
  /** Five digits: the block, then the station. */
  wmoId?: string;
  /** Such as `0-20000-0-10393`. */
  wigosId?: string;
  /** The originating centre, from WMO Common Code Table C-11. */
  bufrCentre?: number;
  /** From Common Code Table C-12. Default: 0, for none. */
  bufrSubCentre?: number;
  /** The radar's frequency in Hz. */
  bufrFrequency?: number;
}

/** All ones in 16 bits would mean missing. */
const LARGEST_CODE = 65_534;
const LARGEST_WIGOS_SERIES = 14;

export const BUFR_OPTIONS: OptionDefinitions<BufrOptions> = {
  bufrSequence: {
    type: "choice",
    choices: ["309024", "309021"],
    default: "309024",
    summary: "BUFR: the current sequence, or the older one that carries errors.",
  },
  wmoId: { type: "text", longest: 40, summary: "BUFR: the WMO block and station number, five digits." },
  wigosId: { type: "text", longest: 40, summary: "BUFR: the WIGOS station identifier, such as 0-20000-0-10393." },
  bufrCentre: { type: "integer", least: 0, most: LARGEST_CODE, summary: "BUFR: code of the originating centre." },
  bufrSubCentre: { type: "integer", least: 0, most: LARGEST_CODE, summary: "BUFR: code of the sub-centre." },
  bufrFrequency: {
    type: "number",
    least: 1e6,
    most: 1e15,
    summary: "BUFR: the radar's frequency in Hz, in place of the profiles'.",
  },
};

export interface StationIdentifiers {
  readonly wmo?: { readonly block: number; readonly station: number };
  readonly wigos?: { readonly series: number; readonly issuer: number; readonly issue: number; readonly local: string };
}

function parseWmoId(text: string): StationIdentifiers["wmo"] {
  if (/^\d{5}$/.test(text)) return { block: Number(text.slice(0, 2)), station: Number(text.slice(2)) };
  throw fieldError("invalid-option", "wmoId", `expected five digits such as 03501, found "${clip(text)}"`);
}

function parseWigosId(text: string): StationIdentifiers["wigos"] {
  const match = /^(\d+)-(\d+)-(\d+)-([!-~]{1,16})$/.exec(text);
  const [series, issuer, issue] = match?.slice(1, 4).map(Number) ?? [];
  if (match && series <= LARGEST_WIGOS_SERIES && Math.max(issuer, issue) <= LARGEST_CODE) {
    return { series, issuer, issue, local: match[4] };
  }
  const wanted = "series-issuer-issue-name such as 0-20000-0-10393, with at most 16 characters in the name";
  throw fieldError("invalid-option", "wigosId", `expected ${wanted}, found "${clip(text)}"`);
}

export function stationIdentifiers({ wmoId, wigosId }: BufrOptions): StationIdentifiers {
  return {
    wmo: wmoId === undefined ? undefined : parseWmoId(wmoId),
    wigos: wigosId === undefined ? undefined : parseWigosId(wigosId),
  };
}

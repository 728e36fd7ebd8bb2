// The columns of a table of radial velocities or spectra: those of the vocabulary, and those of bins.
import { parseDecimal } from "../decode.ts";
import { plainName } from "../fields.ts";
import { conventionOf } from "../meaning/phrases.ts";
import { type Column, DOPPLER_COLUMNS, LONGEST_NAME } from "../meaning/vocabulary.ts";

const SPEED_OR_FREQUENCY = /^(?:[vf][ _=]*)?([+-]?[\d.,]+(?:e[+-]?\d+)?)[ _]*[([]?(m\/s|m s-1|Hz)[)\]]?$/i;
const BIN_INDEX = /^(?:bin|power|psd|spec|spectrum|spectra|[bps])?[ _[(]*(\d+)[\])]?[ _]*[([]?(dB\w*)?[)\]]?$/i;
const LONGEST_BIN_NAME = 40;

/** In a table with one spectrum a row, the column of one bin. */
export interface BinColumn extends Column {
  readonly meaning: "spectrum";
  readonly label: number;
  readonly labelledBy: "bin" | "velocity" | "dopplerFrequency";
}

function binColumn(name: string, index: number): BinColumn | undefined {
  const [, numbered, scale] = BIN_INDEX.exec(name) ?? [];
  const [, number = "", unit = ""] = SPEED_OR_FREQUENCY.exec(name.replace(/\u2212/, "-")) ?? [];
  const label = parseDecimal(numbered ?? number.replace(",", "."));
  if (label === undefined) return undefined;
  const labelledBy = numbered ? "bin" : /hz/i.test(unit) ? "dopplerFrequency" : "velocity";
  const standsFor = ["power", labelledBy].flatMap((meaning) => DOPPLER_COLUMNS.termOf(meaning) ?? []);
  return { index, name, meaning: "spectrum", kind: "number", label, labelledBy, standsFor, unit: scale };
}

/** `velocityField` names the velocity's column, in place of the usual names. */
export function dopplerColumns(header: readonly string[], velocityField: string | undefined): Column[] {
  const known = new Map(DOPPLER_COLUMNS.recognise(header).map((column) => [column.index, column]));
  return header.flatMap((name, index): Column[] => {
    const found = known.get(index);
    if (velocityField !== undefined) {
      const { unit } =
        found ?? conventionOf(/[([].*/.exec(name.slice(0, LONGEST_NAME))?.[0] ?? "", "velocity", "speed");
      const isNamed = [name, name.replace(/[([].*/, "")].map(plainName).includes(plainName(velocityField));
      if (isNamed) return [{ index, name, meaning: "velocity", kind: "speed", ...(unit && { unit }) }];
      if (found?.meaning === "velocity") return [];
    }
    const column = found ?? (name.length <= LONGEST_BIN_NAME ? binColumn(name, index) : undefined);
    return column ? [column] : [];
  });
}

// Decides from a table's header what it holds, and says what it lacks.
import { FEWEST_BINS } from "../../../observation/header.ts";
import { clip } from "../../../schema.ts";
import { lineError } from "../draft.ts";
import type { BinLabel } from "../gates.ts";
import type { Column } from "../meaning/vocabulary.ts";
import { factorOf } from "../units.ts";
import type { BinColumn } from "./doppler-columns.ts";
import { refuseResults } from "./refusals.ts";
import type { Table } from "./table.ts";
import { hasTime } from "./times.ts";

/** What labels the bins of a spectrum, by preference: a velocity or a frequency also gives their spacing. */
const BIN_LABELS = ["velocity", "dopplerFrequency", "bin"] as const;

/** A number that cannot count bins, being negative or fractional. */
const BARE_MEASURE = /^\s*([-\u2212]\d+|[-\u2212+]?\d*[.,]\d+)\s*$/;

export interface Plan {
  /** By meaning. */
  readonly columns: ReadonlyMap<string, Column>;
  /** Absent in a table of velocities. */
  readonly labelledBy?: BinLabel;
  /** The columns of a table with one spectrum a row. Empty if each bin has a row of its own. */
  readonly bins: readonly BinColumn[];
}

/** Two columns of one meaning are an error. */
export function byMeaning({ header, columns }: Table): Map<string, Column> {
  const found = new Map<string, Column>();
  for (const given of columns.filter(({ meaning }) => meaning !== "spectrum")) {
    const isShift = given.meaning === "velocity" && factorOf(given.unit ?? "", "frequency");
    const column = isShift ? { ...given, meaning: "dopplerFrequency", kind: "frequency" as const } : given;
    const rival = found.get(column.meaning);
    if (rival) {
      const advice =
        column.meaning === "velocity" ? "choose one with the velocity-field option" : "rename or remove one";
      throw lineError(
        header.line,
        `both "${clip(rival.name)}" and "${clip(column.name)}" may be the ${column.meaning}: ${advice}`,
      );
    }
    found.set(column.meaning, column);
  }
  return found;
}

function checkComplete({ header }: Table, { columns, labelledBy }: Plan): void {
  const hasAny = (...meanings: string[]): boolean => meanings.some((meaning) => columns.has(meaning));
  const isBistatic = [...columns.keys()].some((meaning) => /^(transmitter|receiver)\./.test(meaning));
  const lacking = Object.entries({
    time: hasTime(columns),
    // A table of a vertical beam needs none, which its rows will show.
    azimuth: hasAny("azimuth", "elevation", "zenith"),
    elevation: hasAny("elevation", "zenith"),
    // A height fixes the range of a monostatic beam only.
    range: hasAny("range") || (hasAny("height") && !isBistatic),
    "velocity (or, for spectra, bin_0, bin_1, …)": labelledBy !== undefined || hasAny("velocity", "dopplerFrequency"),
  }).flatMap(([name, isThere]) => (isThere ? [] : [name]));
  if (lacking.length > 0) {
    throw lineError(
      header.line,
      `the header lacks a column for ${lacking.join(", ")}. It has: ${clip(header.cells.join(", "))}`,
    );
  }
}

export function planOf(table: Table): Plan {
  refuseResults(table.header.cells);
  const columns = byMeaning(table);
  const bins = table.columns.filter((column): column is BinColumn => column.meaning === "spectrum");
  const isWide = bins.length >= FEWEST_BINS;
  const bare = table.header.cells.filter((name) => BARE_MEASURE.test(name));
  if (bare.length >= FEWEST_BINS || (isWide && bare.length > 0)) {
    const problem = `the column "${clip(bare[0])}" may be in m/s or Hz: add the unit to each bin's name`;
    throw lineError(table.header.line, problem);
  }
  if (isWide && bins.some(({ labelledBy }) => labelledBy !== bins[0].labelledBy)) {
    throw lineError(table.header.line, "the bins' columns must all be named alike: by number, in m/s or in Hz");
  }
  // Moments have a power beside the velocity too, but one row a gate.
  const isLong = columns.has("power") && (columns.has("bin") || repeatsGate(table, columns));
  const labelledBy = isWide ? bins[0].labelledBy : isLong ? BIN_LABELS.find((name) => columns.has(name)) : undefined;
  if (isWide && new Set(bins.map(({ label }) => label)).size < bins.length) {
    throw lineError(table.header.line, "two columns are named for the same bin");
  }
  const plan = { columns, labelledBy, bins: isWide ? bins : [] };
  checkComplete(table, plan);
  return plan;
}

/** Whether the first row's gate has as many rows as a spectrum needs. */
function repeatsGate(table: Table, columns: ReadonlyMap<string, Column>): boolean {
  const naming = [...columns.values()].filter(({ meaning }) => !/^(power|velocity|dopplerFrequency)$/.test(meaning));
  let first: readonly (readonly [number, number])[] | undefined;
  let count = 0;
  table.scan((row) => {
    first ??= naming.map(({ index }) => [row.starts[index], row.ends[index]]);
    if (first.every(([start, end], i) => row.matches(naming[i].index, start, end))) count++;
    return count >= FEWEST_BINS;
  });
  return count >= FEWEST_BINS;
}

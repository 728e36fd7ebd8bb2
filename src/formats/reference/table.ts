// Finds a table of winds in a text: its header under any titles, its delimiter, and what each column means.
import Papa from "papaparse";
import { BraggwindError } from "../../errors.ts";
import type { Column } from "../read/csv/columns.ts";
import type { Row, Table } from "../read/csv/table.ts";
import { type Budget, lineError } from "../read/draft.ts";
import { factorOf } from "../read/units.ts";
import { VALUES_PER_LEVEL } from "../stored/document.ts";
import { linesOf, type TextLine } from "./lines.ts";
import { meaningOf } from "./names.ts";

export interface WindTable extends Table {
  /** The lines above the header, and the comments under it. */
  readonly notes: string;
}

/** A space stands for any run of spaces and tabs. */
const DELIMITERS = [",", ";", "\t", "|", " "];
const MOST_TITLE_LINES = 200;
const LONGEST_NAME = 100;
/** What may follow a name, beside a unit. */
const QUALIFIER = /^(agl|a?msl|asl|above .*|from|to|towards?|utc|gmt|z|local|lt|lst)$/i;

function cellsOf(text: string, delimiter: string): string[] {
  const plain =
    delimiter === " " ? text.trim().replace(/[ \t]+/g, " ") : text.replaceAll(`${delimiter} "`, `${delimiter}"`);
  return plain.includes('"') ? (Papa.parse<string[]>(plain, { delimiter }).data[0] ?? []) : plain.split(delimiter);
}

function isUnit(text: string): boolean {
  return (["length", "speed", "angle"] as const).some((quantity) => factorOf(text, quantity) !== undefined);
}

/** Reads "Speed (kt)", "speed [kt]", "speed_kt" and "wind speed_m/s" alike. */
function columnOf(cell: string, index: number): Column[] {
  const name = cell.trim().replace(/^#\s*/, "");
  if (name.length > LONGEST_NAME) return [];
  const [, bare = name, bracketed] = /^([^([]*)[([](.*)[)\]]$/.exec(name) ?? [];
  const cuts = [bare.length, ...Array.from(bare.matchAll(/[\s_]+|(?<=[a-z])[A-Z]|°/g), (cut) => cut.index).reverse()];
  for (const cut of cuts) {
    const meaning = meaningOf(bare.slice(0, cut));
    const rest = bare.slice(cut).replaceAll("_", " ").trim();
    if (!meaning || !(rest === "" || QUALIFIER.test(rest) || isUnit(rest))) continue;
    const unit = bracketed?.trim() ?? (isUnit(rest) || meaning === "time" ? rest : "");
    return [{ index, name, meaning, unit: unit || undefined }];
  }
  return [];
}

function holdsWinds(columns: readonly Column[]): boolean {
  const has = (name: string): boolean => columns.some(({ meaning }) => meaning === name);
  return (has("height") || has("altitude")) && ((has("u") && has("v")) || (has("speed") && has("direction")));
}

function headerIn({ number, text }: TextLine): Pick<Table, "delimiter" | "header" | "columns"> | undefined {
  for (const delimiter of DELIMITERS.filter((each) => text.includes(each))) {
    if (delimiter === " " && /[,;|]/.test(text)) continue;
    const cells = cellsOf(delimiter === " " ? text.replace(/^\s*#/, "") : text, delimiter);
    const columns = cells.flatMap(columnOf);
    // A sentence may hold the names too.
    const isProse = delimiter === " " && cells.some((cell) => /^(and|of|the|in|is|are)$/i.test(cell));
    if (holdsWinds(columns) && !isProse) return { delimiter, header: { line: number, cells }, columns };
  }
  return undefined;
}

function noTable(): BraggwindError {
  return new BraggwindError(
    "unsupported-format",
    "This is no known file of winds. Expected a radiosonde (ARM, Wyoming or IGRA 2), CF netCDF, a NOAA PSL file, " +
      "braggwind's profiles, or CSV with the columns height and either u and v, or speed and direction.",
  );
}

/** Loggers put the units in a row of their own, under the names. */
function withUnits(columns: readonly Column[], { cells }: Row): Column[] | undefined {
  const unitOf = ({ index }: Column): string => (cells[index] ?? "").trim().replace(/^[([](.*)[)\]]$/, "$1");
  if (!columns.some((column) => isUnit(unitOf(column)))) return undefined;
  return columns.map((column) => ({ ...column, unit: unitOf(column) || column.unit }));
}

function checkWidth({ line, cells }: Row, header: Row, needed: number): void {
  if (cells.length >= needed && cells.slice(header.cells.length).every((cell) => cell.trim() === "")) return;
  throw lineError(line, `expected ${header.cells.length} cells, as in the header, found ${cells.length}`);
}

export function openWindTable(text: string, budget: Budget): WindTable {
  const notes: string[] = [];
  const rows: Row[] = [];
  let found: ReturnType<typeof headerIn>;
  for (const line of linesOf(text)) {
    if (!found) {
      found = headerIn(line);
      if (!found && notes.push(line.text) > MOST_TITLE_LINES) break;
    } else if (/^\s*#(?!N\/A)/.test(line.text)) {
      if (notes.length < 2 * MOST_TITLE_LINES) notes.push(line.text);
    } else if (!/^[\s,;|"=-]*$|^<\/\w+>/.test(line.text)) {
      const row = { line: line.number, cells: cellsOf(line.text, found.delimiter) };
      budget.spendValues(Math.max(VALUES_PER_LEVEL, row.cells.length), `line ${line.number}`);
      // Joined files repeat the header.
      if (row.cells.join() !== found.header.cells.join()) rows.push(row);
    }
  }
  if (!found) throw noTable();
  const labelled = rows.length > 0 ? withUnits(found.columns, rows[0]) : undefined;
  const data = labelled ? rows.filter(({ cells }) => cells.join() !== rows[0].cells.join()) : rows;
  for (const row of data) checkWidth(row, found.header, found.columns[found.columns.length - 1].index + 1);
  return {
    ...found,
    columns: labelled ?? found.columns,
    notes: notes.join("\n"),
    scan: (visit) => void data.some(visit),
  };
}

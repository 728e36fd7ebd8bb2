// Tables of scattered detections, with a row for each.
import { type DetectionDwell, detectionDwell } from "../../../observation/detections.ts";
import { clip } from "../../../schema.ts";
import { BRAGG_NAMES, braggFactor, checkUnits, DETECTION_NAMES, warnOfIncomplete } from "../detections.ts";
import { Budget, type Draft, lineError } from "../draft.ts";
import { declaredFills, isLoggerFill } from "../meaning/missing.ts";
import { frequencySign } from "../meaning/sign.ts";
import type { ReadContext } from "../notes.ts";
import { isAboveSea } from "../units.ts";
import { type KnownColumn, statementsOf, Vocabulary } from "./columns.ts";
import { NumberReader, unitFactor } from "./numbers.ts";
import { byMeaning } from "./plan.ts";
import { openTable, type TextTable } from "./table.ts";
import { clockReader, hasTime } from "./times.ts";

const VOCABULARY = new Vocabulary({
  height: ["length"],
  braggEast: ["number"],
  braggNorth: ["number"],
  braggUp: ["number", "braggvertical"],
  doppler: ["frequency", "dopplershift dopplerfrequency"],
  mode: ["text"],
});
/** A unit that ends a Bragg column's name without brackets, as in `bragg_east_rad_m`. */
const TRAILING_UNIT = /[ _](rad|cycles)[ _/](?:per[ _])?(k?m)\s*$/i;
const REMARKED_UNIT = /\b(?:bragg|wave)[^.;]{0,60}?\b((?:rad|cyc)[a-z]*(?: ?\/ ?| per )k?m)\b/i;

function recognise(names: readonly string[]): KnownColumn[] {
  // The vocabulary would take "up" beside a unit for a word on the sign.
  const spelt = names.map((name) =>
    name.replace(/bragg[\W_]?up/i, "bragg vertical").replace(TRAILING_UNIT, " ($1/$2)"),
  );
  return VOCABULARY.recognise(spelt).map((column) =>
    column.meaning === "braggUp" ? { ...column, name: names[column.index].trim() } : column,
  );
}

/** One column's unit, or a remark's, holds for all three components. */
function braggFactorOf(
  { header, remarks }: TextTable,
  columns: readonly KnownColumn[],
  { notes }: ReadContext,
): number | undefined {
  const units = [
    ...columns.map(({ unit }) => unit),
    ...remarks.map(({ text }) => REMARKED_UNIT.exec(text.slice(0, 1000))?.[1]),
  ];
  const [factor, other] = new Set(units.flatMap((unit) => braggFactor(unit, "Bragg vectors") ?? []));
  if (other !== undefined) throw lineError(header.line, "the Bragg vector is said to be in two different units");
  if (factor) notes.take("unit", `Bragg vectors in ${units.findLast(Boolean)}`, "the file's own words");
  return factor;
}

/** Undefined if the table has no column of a Bragg vector. */
export function readDetectionsCsv(content: Uint8Array | string, context: ReadContext): Draft | undefined {
  const table = openTable(content, recognise, context);
  if (!table?.columns.some(({ meaning }) => meaning.startsWith("bragg"))) return undefined;
  const { header, remarks } = table;
  const columns = byMeaning(table);
  const lacking = [...(hasTime(columns) ? [] : ["time"]), ...DETECTION_NAMES.filter((name) => !columns.has(name))];
  if (lacking.length > 0) {
    const names = lacking.join(", ").replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    throw lineError(
      header.line,
      `detections lack a column for ${names}. The header has: ${clip(header.cells.join(", "))}`,
    );
  }
  const columnOf = (meaning: string): KnownColumn => columns.get(meaning) as KnownColumn;
  const [height, doppler, bragg] = [columnOf("height"), columnOf("doppler"), BRAGG_NAMES.map(columnOf)];
  const ground = isAboveSea(height.unit) ? context.altitude : 0;
  if (ground === undefined)
    throw lineError(header.line, "the heights are above sea level: give the site's altitude as an option");
  const [metres, hertz] = [height, doppler].map((column) => unitFactor(column, context.notes));
  const factor = braggFactorOf(table, bragg, context);
  const measured = [height, doppler, ...bragg];
  const numbers = new NumberReader(table, measured, context.decimalMark);
  const [timeOf, fills] = [clockReader(table, columns, context), declaredFills(remarks, context.notes)];
  const [budget, mode] = [new Budget(context.limits), columns.get("mode")];

  const dwells: DetectionDwell[] = [];
  let incomplete = 0;
  table.scan((row) => {
    budget.spendDwells(1, 1, `line ${row.line}`);
    const values = measured.map((column) => numbers.read(row, column));
    const [level, shift, ...vector] = values;
    const speedPerShift = (2 * Math.PI * hertz) / (Math.hypot(...vector) * (factor ?? 1));
    if (
      values.some((value) => !Number.isFinite(value) || fills.includes(value)) ||
      isLoggerFill(shift, Math.min(speedPerShift, 1))
    ) {
      incomplete++;
      return false;
    }
    const [braggEast, braggNorth, braggUp] = vector.map((component) => component * (factor ?? 1));
    const detection = { time: timeOf(row), mode: mode && row.text(mode.index), height: level * metres - ground };
    dwells.push(
      detectionDwell({ ...detection, braggEast, braggNorth, braggUp, doppler: shift * hertz }, `line ${row.line}`),
    );
    return false;
  });
  if (dwells.length + incomplete === 0) throw lineError(header.line, "the header has no rows of data under it");
  warnOfIncomplete(incomplete, dwells.length + incomplete, context);
  checkUnits(dwells, { bragg: factor !== undefined, height: height.unit !== undefined }, context);
  // Comments may stand anywhere, so what they say is weighed after the pass.
  context.notes.aboutTime.push(...remarks);
  const isToward = frequencySign([...statementsOf(doppler), ...remarks], context) < 0;
  return { dwells, isToward, layout: "scattered detections", isGuessed: table.isGuessed };
}

// Tables of scattered detections, with a row for each.
import { type DetectionDwell, detectionDwell } from "../../../observation/detections.ts";
import { clip } from "../../../schema.ts";
import { BRAGG_NAMES, braggFactor, checkUnits, DETECTION_NAMES, warnOfIncomplete } from "../detections.ts";
import { type Draft, lineError } from "../draft.ts";
import { isLoggerFill } from "../meaning/missing.ts";
import { frequencySign } from "../meaning/sign.ts";
import { type Column, DETECTION_COLUMNS } from "../meaning/vocabulary.ts";
import type { ReadContext } from "../notes.ts";
import { NumberReader, unitFactor } from "./numbers.ts";
import { byMeaning } from "./plan.ts";
import { openTable, type Table } from "./table.ts";
import { clockReader, hasTime } from "./times.ts";

/** One column's unit holds for all three components. */
function braggFactorOf({ header }: Table, columns: readonly Column[], { notes }: ReadContext): number | undefined {
  const [factor, other] = new Set(columns.flatMap(({ unit }) => braggFactor(unit, "Bragg vectors") ?? []));
  if (other !== undefined) throw lineError(header.line, "the Bragg vector is said to be in two different units");
  if (factor) notes.take("unit", `Bragg vectors in ${columns.find(({ unit }) => unit)?.unit}`, "the file's own words");
  return factor;
}

/** Undefined if the table has no column of a Bragg vector. */
export function readDetectionsCsv(content: Uint8Array | string, context: ReadContext): Draft | undefined {
  const table = openTable(content, DETECTION_COLUMNS, context);
  if (!table?.columns.some(({ meaning }) => meaning.startsWith("bragg"))) return undefined;
  const { header } = table;
  const columns = byMeaning(table);
  const lacking = [...(hasTime(columns) ? [] : ["time"]), ...DETECTION_NAMES.filter((name) => !columns.has(name))];
  if (lacking.length > 0) {
    const names = lacking.join(", ").replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    throw lineError(
      header.line,
      `detections lack a column for ${names}. The header has: ${clip(header.cells.join(", "))}`,
    );
  }
  const columnOf = (meaning: string): Column => columns.get(meaning) as Column;
  const [height, doppler, bragg] = [columnOf("height"), columnOf("doppler"), BRAGG_NAMES.map(columnOf)];
  const ground = height.datum === "sea-level" ? context.altitude : 0;
  if (ground === undefined)
    throw lineError(header.line, "the heights are above sea level: give the site's altitude as an option");
  const [metres, hertz] = [height, doppler].map((column) => unitFactor(column, context.notes));
  const factor = braggFactorOf(table, bragg, context);
  const measured = [height, doppler, ...bragg];
  const numbers = new NumberReader(table, measured, context.decimalMark);
  const [timeOf, fills] = [clockReader(table, columns, context), table.figures("missing")];
  const mode = columns.get("mode");

  const dwells: DetectionDwell[] = [];
  let incomplete = 0;
  table.scan((row) => {
    context.budget.spendDwells(1, 1, `line ${row.line}`);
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
  const isToward = frequencySign(table.statementsOn("doppler", doppler), context) < 0;
  return { dwells, isToward, layout: "scattered detections", isGuessed: table.isGuessed };
}

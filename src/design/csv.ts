// The results of planning as CSV. Columns have the JSON's names, and a missing value is an empty cell.
import { cell, row } from "../formats/write/csv.ts";
import { csvText } from "../formats/write/text.ts";
import type { Comparison } from "./compare.ts";
import type { Evaluation } from "./evaluation.ts";
import type { Optimization } from "./optimize.ts";

type Fields = Readonly<Record<string, string | number | null>>;

function csv(records: readonly Fields[]): string {
  const rows = records.map((record) =>
    row(Object.values(record).map((value) => (typeof value === "string" ? csvText(value) : cell(value)))),
  );
  return row(Object.keys(records[0])) + rows.join("");
}

function prefixed(prefix: string, fields: object): Fields {
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [`${prefix}.${name}`, value]));
}

/** One row. */
export function comparisonCsv(comparison: Comparison): string {
  const { format: _format, version: _version, given, trade, tightestTrade, ...ratios } = comparison;
  return csv([{ ...ratios, ...given, ...prefixed("trade", trade), ...prefixed("tightestTrade", tightestTrade) }]);
}

/** One row a link and height, with the layout's errors at that height. */
export function evaluationCsv({ links, levels }: Evaluation): string {
  return csv(
    links.flatMap(({ name, gates }) =>
      gates.map(({ bragg: [braggEast, braggNorth, braggUp], ...gate }, level) => ({
        link: name,
        ...gate,
        braggEast,
        braggNorth,
        braggUp,
        ...levels[level],
      })),
    ),
  );
}

/** One row a receiver. */
export function optimizationCsv({ receivers, before, after }: Optimization): string {
  return csv(receivers.map((receiver) => ({ ...receiver, before, after })));
}

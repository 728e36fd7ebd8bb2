// The results of planning as CSV. Columns have the JSON's names, and a missing value is an empty cell.
// New columns go last, so that programs which count columns keep working.
import { cell, row } from "../formats/write/csv.ts";
import { csvText } from "../formats/write/text.ts";
import type { Comparison } from "./compare.ts";
import type { Evaluation, Reach } from "./evaluation.ts";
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
  const { format: _format, version: _version, given, trade, tightestTrade, ...numbers } = comparison;
  const { systemTemperature, snr, detectability, frequency, receiverTemperature, ...ratios } = numbers;
  const trades = { ...prefixed("trade", trade), ...prefixed("tightestTrade", tightestTrade) };
  return csv([
    { ...ratios, ...given, ...trades, systemTemperature, snr, detectability, frequency, receiverTemperature },
  ]);
}

/** One row a link and height, with the layout's errors at that height. */
export function evaluationCsv({ links, levels, limits }: Evaluation): string {
  const winds = levels.map(({ fluxError, ...errors }) => errors);
  return csv(
    links.flatMap(({ name, gates }) =>
      gates.map(({ bragg: [braggEast, braggNorth, braggUp], specularGain, clutterShare, ...gate }, level) => ({
        link: name,
        ...gate,
        braggEast,
        braggNorth,
        braggUp,
        ...winds[level],
        specularGain,
        clutterShare,
        limit: limits[level].limit,
        speedBias: limits[level].speedBias,
        fluxError: levels[level].fluxError ?? null,
      })),
    ),
  );
}

function reachFields(prefix: string, { highest, count, error }: Reach): Fields {
  return prefixed(prefix, { highest, count, error });
}

/** One row a receiver. */
export function optimizationCsv({ receivers, before, after, reachBefore, reachAfter }: Optimization): string {
  const reaches = { ...reachFields("reachBefore", reachBefore), ...reachFields("reachAfter", reachAfter) };
  return csv(receivers.map((receiver) => ({ ...receiver, before, after, ...reaches })));
}

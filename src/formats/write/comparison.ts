// A comparison as a table, JSON, CSV or a figure.

import { BraggwindError } from "../../errors.ts";
import { optionsSchema, resolveOptions } from "../../options/definition.ts";
import type { DifferenceStatistics, WindComparison } from "../../profile/comparison.ts";
import { adviceInWords, findingsInWords } from "../../profile/comparison-words.ts";
import { cell, row } from "./csv.ts";
import { reportBytes } from "./report.ts";
import { COMPARISON_WRITE_OPTIONS, type ComparisonWriteOptions } from "./report-options.ts";
import { block, type Column, fixed, table } from "./table.ts";
import { csvText, printable } from "./text.ts";

/** The row of all levels has no height. */
type Row = DifferenceStatistics & { readonly mode?: string | null; readonly height?: number };

const SPEEDS = {
  rms: "rms",
  expectedRms: "expected",
  median: "median",
  uBias: "u bias",
  vBias: "v bias",
  speedBias: "speed bias",
  uRms: "u rms",
  vRms: "v rms",
};
const SPEED_NAMES = Object.keys(SPEEDS) as (keyof typeof SPEEDS)[];

const COLUMNS: readonly Column<Row>[] = [
  { title: "mode", unit: "", text: ({ mode }) => (mode ? printable(mode) : null), isWords: true, isOptional: true },
  { title: "height", unit: "m", text: ({ height }) => fixed(height, 0) ?? "all" },
  { title: "count", unit: "", text: ({ count }) => String(count) },
  ...SPEED_NAMES.map((name) => ({ title: SPEEDS[name], unit: "m/s", text: (each: Row) => fixed(each[name], 2) })),
  { title: "error ratio", unit: "", text: ({ errorRatio }) => fixed(errorRatio, 2), isOptional: true },
];

/** The findings come last, where a long table does not push them off the screen. */
function comparisonTable(comparison: WindComparison): string {
  const { site, start, end, heights } = comparison;
  const findings = [...findingsInWords(comparison), ...adviceInWords(comparison)];
  const heading = [site.name, `${start} to ${end}`, "radar minus reference"];
  return block(heading, [...table(COLUMNS, [...heights, comparison]), "", ...findings]);
}

function comparisonCsv(comparison: WindComparison): string {
  const names = [...SPEED_NAMES, "errorRatio", "withinTwoErrors"] as const;
  const fits = ["azimuthOffset", "azimuthOffsetError", "speedRatio", "speedRatioError"] as const;
  const lines = [...comparison.heights, comparison].map((each: Row) => {
    const alignment = fits.map((name) => cell(each === comparison ? comparison[name] : null));
    const place = [csvText(each.mode ?? ""), cell(each.height ?? null)];
    return row([...place, each.count, ...names.map((name) => cell(each[name])), ...alignment]);
  });
  return row(["mode", "height", "count", ...names, ...fits]) + lines.join("");
}

export async function comparisonBytes(
  comparison: WindComparison,
  options?: ComparisonWriteOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  if (comparison?.format !== "braggwind-comparison") {
    throw new BraggwindError("invalid-data", 'Expected a "braggwind-comparison": pass the result of `compareWinds`.');
  }
  const { format = "json", ...style }: ComparisonWriteOptions = resolveOptions(
    optionsSchema(COMPARISON_WRITE_OPTIONS),
    options,
  );
  return reportBytes(comparison, format, {
    table: () => comparisonTable(comparison),
    csv: () => comparisonCsv(comparison),
    svg: async () => (await import("../../plot/comparison.ts")).plotComparison(comparison, style),
  });
}

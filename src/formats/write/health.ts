// A health report as a table, JSON, CSV or a figure.

import { BraggwindError } from "../../errors.ts";
import { optionsSchema, resolveOptions } from "../../options/definition.ts";
import type { BeamHealth, BeamMeasures, BeamPeriod, RadarHealth } from "../../profile/health.ts";
import { beamInWords, verdictsOf } from "../../profile/health-words.ts";
import { cell, placeCells, placeColumns, row } from "./csv.ts";
import { reportBytes } from "./report.ts";
import { HEALTH_WRITE_OPTIONS, type HealthWriteOptions } from "./report-options.ts";
import { block, type Column, fixed, table } from "./table.ts";
import { csvText, printable } from "./text.ts";

const MEASURES = [
  "noise",
  "echoShare",
  "greatestHeight",
  "meanResidual",
  "interferenceShare",
  "frequencyOffset",
  "timeOffset",
] as const;

function measure(
  name: Exclude<keyof BeamMeasures, "reception">,
  title: string,
  unit: string,
  decimals: number,
  scale = 1,
): Column<BeamMeasures> {
  const text = (each: BeamMeasures): string | null => fixed(each[name] === null ? null : scale * each[name], decimals);
  return { title, unit, text, isOptional: true };
}

const MEASURE_COLUMNS: readonly Column<BeamMeasures & Pick<BeamPeriod, "status">>[] = [
  { title: "status", unit: "", text: ({ status }) => status, isWords: true },
  measure("noise", "noise", "dB", 1),
  measure("echoShare", "echoes", "%", 0, 100),
  measure("greatestHeight", "top", "m", 0),
  measure("meanResidual", "residual", "m/s", 2),
  measure("interferenceShare", "interference", "%", 0, 100),
  measure("frequencyOffset", "offset", "Hz", 2),
  measure("timeOffset", "delay", "µs", 2, 1e6),
];

const BEAM_COLUMNS: readonly Column<BeamHealth & { number: number }>[] = [
  { title: "beam", unit: "", text: ({ number }) => String(number) },
  { title: "mode", unit: "", text: ({ mode }) => (mode ? printable(mode) : null), isWords: true, isOptional: true },
  { title: "azimuth", unit: "deg", text: ({ azimuth }) => fixed(azimuth, 1) },
  { title: "elevation", unit: "deg", text: ({ elevation }) => fixed(elevation, 1) },
  ...MEASURE_COLUMNS,
];

const PERIOD_COLUMNS: readonly Column<BeamPeriod>[] = [
  { title: "start", unit: "", text: ({ start }) => start, isWords: true },
  ...MEASURE_COLUMNS,
];

/** The verdicts come last, where a long table does not push them off the screen. */
function healthTable({ site, start, end, beams }: RadarHealth, byPeriod = false): string {
  const histories = (byPeriod ? beams : []).map((beam, i) =>
    block([`Beam ${i + 1}`, beam.mode && `mode ${beam.mode}`, beamInWords(beam)], table(PERIOD_COLUMNS, beam.periods)),
  );
  const rows = beams.map((beam, i) => ({ ...beam, number: i + 1 }));
  const lines = [...table(BEAM_COLUMNS, rows), "", ...verdictsOf(beams).map(printable)];
  return [...histories, block([site.name, start && `${start} to ${end}`], lines)].join("\n");
}

/** Each beam has a row for all of its periods, with the verdict, and then a row for each. */
function healthCsv({ beams }: RadarHealth): string {
  const link = ["beamOrigin", ...placeColumns("transmitter"), ...placeColumns("receiver")];
  const head = [
    "beam",
    "mode",
    "azimuth",
    "elevation",
    "span",
    "start",
    "end",
    "status",
    ...MEASURES,
    "verdict",
    ...link,
  ];
  const lines = beams.flatMap((beam, i) => {
    const { mode, azimuth, elevation, periods, verdict } = beam;
    const ends = [beam.beamOrigin ?? "", ...placeCells(beam.transmitter), ...placeCells(beam.receiver)];
    const line = (span: string, each: BeamPeriod, words: string): string =>
      row([
        ...[i + 1, csvText(mode ?? ""), cell(azimuth), cell(elevation), span],
        ...[each.start, each.end, each.status].map(csvText),
        ...MEASURES.map((name) => cell(each[name])),
        csvText(words),
        ...ends,
      ]);
    const whole = { ...beam, start: periods[0].start, end: periods[periods.length - 1].end };
    return [line("all", whole, verdict), ...periods.map((period) => line("period", period, ""))];
  });
  return row(head) + lines.join("");
}

export async function healthBytes(health: RadarHealth, options?: HealthWriteOptions): Promise<Uint8Array<ArrayBuffer>> {
  if (health?.format !== "braggwind-health") {
    throw new BraggwindError("invalid-data", 'Expected a "braggwind-health": pass the result of `assessHealth`.');
  }
  const {
    format = "json",
    byPeriod,
    ...style
  }: HealthWriteOptions = resolveOptions(optionsSchema(HEALTH_WRITE_OPTIONS), options);
  return reportBytes(health, format, {
    table: () => healthTable(health, byPeriod),
    csv: () => healthCsv(health),
    svg: async () => (await import("../../plot/health.ts")).plotHealth(health, style),
  });
}

// Tables for people to read: one a profile or dwell.
import type { Site } from "../../observation/model.ts";
import { linkInWords } from "../../observation/words.ts";
import type { DwellMoments, GateMoments, WindLevel, WindProfile } from "../../profile/model.ts";
import { type Encoder, textEncoder } from "./encoder.ts";
import { confidenceText, roundDirection } from "./quantities.ts";
import { printable } from "./text.ts";

export interface Column<Row> {
  readonly title: string;
  readonly unit: string;
  /** Null prints as a dash. */
  text(row: Row): string | null;
  /** Words are set to the left, and numbers to the right. */
  readonly isWords?: boolean;
  /** Left out of a table in which it would be all dashes. */
  readonly isOptional?: boolean;
}

export function fixed(value: number | null | undefined, decimals: number): string | null {
  return value?.toFixed(decimals).replace(/^-(?=[0.]+$)/, "") ?? null;
}

const LEVEL_COLUMNS: readonly Column<WindLevel>[] = [
  { title: "height", unit: "m", text: (level) => fixed(level.height, 0) },
  { title: "speed", unit: "m/s", text: (level) => fixed(level.speed, 2) },
  { title: "from", unit: "deg", text: ({ direction }) => (direction === null ? null : `${roundDirection(direction)}`) },
  ...(["u", "v", "w"] as const).flatMap((name): Column<WindLevel>[] => [
    { title: name, unit: "m/s", text: (level) => fixed(level[name], 2) },
    { title: "±", unit: "m/s", text: (level) => fixed(level[`${name}Error`], 2) },
  ]),
  { title: "apparent", unit: "m/s", text: (level) => fixed(level.apparentSpeed, 2), isOptional: true },
  { title: "across", unit: "m/s", text: (level) => fixed(level.transverseWind, 2), isOptional: true },
  { title: "±", unit: "m/s", text: (level) => fixed(level.transverseWindError, 2), isOptional: true },
  { title: "toward", unit: "deg", text: (level) => fixed(level.transverseAzimuth, 0), isOptional: true },
  { title: "SNR", unit: "dB", text: (level) => fixed(level.snr, 1), isOptional: true },
  { title: "fall", unit: "m/s", text: (level) => fixed(level.fallSpeed, 1), isOptional: true },
  { title: "confidence", unit: "", text: confidenceText, isOptional: true },
  { title: "quality", unit: "", text: (level) => level.quality, isWords: true },
  { title: "flags", unit: "", text: (level) => level.flags.join(" "), isWords: true },
];

const GATE_COLUMNS: readonly Column<GateMoments>[] = [
  { title: "range", unit: "m", text: (gate) => fixed(gate.range, 0) },
  { title: "height", unit: "m", text: (gate) => fixed(gate.height, 0) },
  { title: "noise", unit: "", text: (gate) => gate.noise?.toExponential(2) ?? null, isOptional: true },
  { title: "SNR", unit: "dB", text: (gate) => fixed(gate.snr, 1) },
  { title: "velocity", unit: "m/s", text: (gate) => fixed(gate.velocity, 2) },
  { title: "±", unit: "m/s", text: (gate) => fixed(gate.velocityError, 2) },
  { title: "width", unit: "m/s", text: (gate) => fixed(gate.width, 2) },
  { title: "flags", unit: "", text: (gate) => gate.flags.join(" "), isWords: true },
];

export function table<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string[] {
  const filled = columns.flatMap(({ title, unit, text, isWords, isOptional }) => {
    const values = rows.map(text);
    if (isOptional && values.every((value) => value === null)) return [];
    const cells = [title, unit, ...values.map((value) => value ?? "-")];
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    return [cells.map((cell) => (isWords ? cell.padEnd(width) : cell.padStart(width)))];
  });
  return filled[0].map((_, line) =>
    filled
      .map((cells) => cells[line])
      .join("  ")
      .trimEnd(),
  );
}

export function block(heading: readonly (string | null | undefined)[], lines: readonly string[]): string {
  return `${[printable(heading.filter(Boolean).join(", ")), ...lines].join("\n")}\n`;
}

export function profilesTable(site: Site): Encoder<WindProfile> {
  return textEncoder({ separator: "\n" }, ({ start, end, mode, levels, note }) =>
    block(
      [site.name, `${start} to ${end}`, mode && `mode ${mode}`],
      [...table(LEVEL_COLUMNS, levels), ...(note ? [`Note: ${printable(note)}`] : [])],
    ),
  );
}

export function momentsTable(site: Site): Encoder<DwellMoments> {
  return textEncoder({ separator: "\n" }, (dwell) =>
    block(
      [site.name, dwell.time, dwell.mode && `mode ${dwell.mode}`, linkInWords(dwell)],
      table(GATE_COLUMNS, dwell.gates),
    ),
  );
}

// The results of planning, as tables for people to read.
import { block, type Column, fixed, table } from "../formats/write/table.ts";
import { printable } from "../formats/write/text.ts";
import { brief } from "../observation/words.ts";
import { reachInWords } from "../plot/reach-words.ts";
import type { Comparison, NoiseRatios, Ratios, Trade } from "./compare.ts";
import type { Evaluation, ExpectedErrors, GateBudget, LevelLimit, LinkBudget } from "./evaluation.ts";
import type { Optimization, PlacedReceiver } from "./optimize.ts";

type NumberOf<Row> = { [Name in keyof Row]: Row[Name] extends number | null ? Name : never }[keyof Row];

function column<Row>(title: string, unit: string, name: NumberOf<Row>, decimals: number): Column<Row> {
  return { title, unit, text: (row) => fixed(row[name] as number | null, decimals) };
}

function threeDigits(value: number): string {
  return `${Number(value.toPrecision(3))}`;
}

const RATIO_LABELS: Readonly<Record<keyof (Ratios & NoiseRatios), string>> = {
  power: "received power",
  systemTemperature: "noise temperature",
  snr: "SNR of a pulse",
  detectability: "detectability",
  volume: "volume",
  base: "base",
  width: "width",
  height: "height",
  braggScale: "Bragg scale",
  doppler: "Doppler shift",
  clutterHeight: "clutter height",
};

const TRADE_LABELS: Readonly<Record<keyof Trade, string>> = {
  wavelengthRatio: "wavelength",
  pulseRatio: "pulse",
  apertureXRatio: "antenna x",
  apertureYRatio: "antenna y",
  power: "received power",
};

const GATE_COLUMNS: readonly Column<GateBudget>[] = [
  column("height", "m", "height", 0),
  column("angle", "deg", "scatterAngle", 0),
  column("base", "m", "base", 0),
  column("width", "m", "width", 0),
  column("depth", "m", "depth", 0),
  column("Bragg", "m", "braggScale", 3),
  column("power", "dBm", "receivedPower", 1),
  { title: "specular", unit: "dB", text: (gate) => fixed(gate.specularGain || null, 1), isOptional: true },
  column("loss", "dB", "loss", 1),
  column("noise", "dBm", "noisePower", 1),
  column("SNR", "dB", "snr", 1),
  column("detect", "dB", "detectability", 1),
  column("shift", "Hz/(m/s)", "dopplerShift", 2),
  column("dwell", "s", "dwellNeeded", 2),
  column("clutter", "m", "clutterHeight", 2),
  { title: "hidden", unit: "%", text: (gate) => fixed(100 * gate.clutterShare || null, 0), isOptional: true },
  column("error", "m/s", "velocityError", 2),
];

const LEVEL_COLUMNS: readonly Column<ExpectedErrors & LevelLimit & { twin?: ExpectedErrors }>[] = [
  column("height", "m", "height", 0),
  column("u", "m/s", "uError", 3),
  column("v", "m/s", "vError", 3),
  column("w", "m/s", "wError", 3),
  column("horizontal", "m/s", "horizontalError", 3),
  { title: "flux", unit: "m²/s²", text: ({ fluxError = null }) => fixed(fluxError, 3) },
  { title: "twin's wind", unit: "m/s", text: ({ twin }) => fixed(twin?.horizontalError ?? null, 3), isOptional: true },
  { title: "twin's flux", unit: "m²/s²", text: ({ twin }) => fixed(twin?.fluxError ?? null, 3), isOptional: true },
  { title: "speed bias", unit: "%", text: ({ speedBias }) => fixed(speedBias && 100 * speedBias, 1) },
  { title: "limited by", unit: "", text: ({ limit }) => limit, isWords: true },
];

const RECEIVER_COLUMNS: readonly Column<PlacedReceiver>[] = [
  { title: "receiver", unit: "", text: ({ name }) => printable(name), isWords: true },
  column("east", "m", "east", 0),
  column("north", "m", "north", 0),
  column("baseline", "m", "baseline", 0),
  column("bearing", "deg", "bearing", 0),
];

/** One row for each label, and one column for each [title, unit, values]. */
function ratioTable<Name extends string>(
  labels: Readonly<Record<Name, string>>,
  columns: readonly (readonly [string, string, Readonly<Record<NoInfer<Name>, number>>])[],
): string[] {
  const numbers = columns.map(([title, unit, values]) => ({
    title,
    unit,
    text: (name: Name) => threeDigits(values[name]),
  }));
  const names = { title: "", unit: "", text: (name: Name) => labels[name], isWords: true };
  return table([names, ...numbers], Object.keys(labels) as Name[]);
}

export function comparisonTable(comparison: Comparison): string {
  const { scatterAngle, frequency, trade, tightestTrade } = comparison;
  return [
    block(
      [`At a scatter angle of ${brief(scatterAngle)}°`, `against a monostatic radar at ${brief(frequency / 1e6)} MHz`],
      ratioTable(RATIO_LABELS, [["bistatic over", "monostatic", comparison]]),
    ),
    block(
      ["To keep the monostatic resolution and power"],
      ratioTable(TRADE_LABELS, [
        ["trade", "", trade],
        ["tightest", "trade", tightestTrade],
      ]),
    ),
  ].join("\n");
}

function radarBlock({ name, radar }: Evaluation): string {
  return block(
    [name, `${brief(radar.frequency / 1e6)} MHz`],
    [
      `Noise: ${brief(radar.systemTemperature, 0)} K, of which ${brief(radar.skyTemperature, 0)} K is the sky's.`,
      `Sampling: a pulse every ${brief(radar.pulsePeriod * 1e6, 1)} µs, ${radar.coherentIntegrations} coherent ` +
        `integrations, ±${brief(radar.nyquistVelocity, 1)} m/s in ${radar.bins} bins, ${radar.averages} averages.`,
      `Below, detect is the SNR above one dwell's threshold, and dwell is for a resolution of ${radar.velocityResolution} m/s.`,
    ],
  );
}

function linkBlock({ name, transmitter, receiver, baseline, gates }: LinkBudget): string {
  const path = transmitter === receiver ? "monostatic" : `${brief(baseline, 0)} m from ${transmitter} to ${receiver}`;
  return block([`Link ${name}`, path], table(GATE_COLUMNS, gates));
}

function errorsBlock({ radar, levels, limits, reach }: Evaluation, twin?: Evaluation): string {
  const dwells = `${brief(radar.cycles, 1)} dwells of ${radar.dwell} s on each link`;
  const rows = levels.map((level, i) => ({ ...level, ...limits[i], twin: twin?.levels[i] }));
  return block(
    [`Expected standard errors of a ${radar.average}-minute mean`, dwells],
    [...table(LEVEL_COLUMNS, rows), `${reachInWords(reach)}.`],
  );
}

/** `twin` is the evaluation of the layout's monostatic reference. */
export function evaluationTable(evaluation: Evaluation, twin?: Evaluation): string {
  const reaches = [`This radar:      ${reachInWords(evaluation.reach)}.`];
  if (twin) reaches.push(`Monostatic twin: ${reachInWords(twin.reach)}.`);
  const details = [radarBlock(evaluation), ...evaluation.links.map(linkBlock)];
  // The errors come last, where the links' long tables do not push them off the screen.
  return [block(["Reach"], reaches), ...details, errorsBlock(evaluation, twin)].join("\n");
}

export function optimizationTable(result: Optimization): string {
  const { lowest, highest, maxBaseline, reachBefore, reachAfter, receivers, evaluation } = result;
  return [
    block(
      [
        evaluation.name,
        `receivers within ${brief(maxBaseline, 0)} m for heights of ${brief(lowest, 0)} to ${brief(highest, 0)} m`,
      ],
      [
        `As given:  ${reachInWords(reachBefore)}.`,
        `As placed: ${reachInWords(reachAfter)}.`,
        ...table(RECEIVER_COLUMNS, receivers),
      ],
    ),
    errorsBlock(evaluation),
  ].join("\n");
}

// `braggwind demo`: the whole chain on simulated data, with nothing to set up.
import { block, type Column, fixed, table } from "../../formats/write/table.ts";
import { retrieveWinds, type WindLevel } from "../../mod.ts";
import { simulate, type TrueWind } from "../../simulate/mod.ts";
import { SIMULATION_OPTIONS } from "../../simulate/options.ts";
import type { Command } from "../command.ts";

interface Row {
  readonly level: WindLevel;
  readonly truth: TrueWind;
}

const COLUMNS: readonly Column<Row>[] = [
  { title: "height", unit: "m", text: ({ level }) => fixed(level.height, 0) },
  ...(["u", "v", "w"] as const).flatMap((name): Column<Row>[] => [
    { title: `   ${name}`, unit: "m/s", text: ({ level }) => fixed(level[name], 2) },
    { title: "±", unit: "m/s", text: ({ level }) => fixed(level[`${name}Error`], 2) },
    { title: `true ${name}`, unit: "m/s", text: ({ truth }) => fixed(truth[name], 2) },
  ]),
  { title: "SNR", unit: "dB", text: ({ level }) => fixed(level.snr, 1) },
  { title: "quality", unit: "", text: ({ level }) => level.quality, isWords: true },
  { title: "flags", unit: "", text: ({ level }) => level.flags.join(" ") || null, isWords: true, isOptional: true },
];

function rms(values: readonly number[]): string {
  return (Math.hypot(...values) / Math.sqrt(values.length)).toFixed(2);
}

function verdict(rows: readonly Row[]): string {
  const good = rows.filter(({ level }) => level.quality === "good");
  const actual = good.map(({ level, truth }) => Math.hypot(Number(level.u) - truth.u, Number(level.v) - truth.v));
  const stated = good.map(({ level }) => Math.hypot(Number(level.uError), Number(level.vError)));
  return (
    `${good.length} of ${rows.length} levels are good. ` +
    `Their horizontal wind is ${rms(actual)} m/s rms from the truth; the stated error is ${rms(stated)} m/s.`
  );
}

export const command: Command<{ seed?: number }> = {
  description:
    "Simulates half an hour of Doppler spectra from a hybrid radar (one transmitter with its own receiver and two " +
    "remote ones), retrieves the wind, and prints it beside the true wind.",
  options: { seed: SIMULATION_OPTIONS.seed },
  async run(call) {
    const { observation, trueWind } = simulate("hybrid", call.options);
    const [profile] = await retrieveWinds(observation);
    const rows = profile.levels.map((level) => ({ level, truth: trueWind(level.height, profile) }));
    const lines = [
      `The wind retrieved from ${observation.dwells.length} dwells of simulated spectra, beside the true wind:`,
      "",
      ...table(COLUMNS, rows),
      "",
      verdict(rows),
      "For your own data: braggwind winds FILE. For all commands: braggwind --help.",
    ];
    await call.write(block([observation.site.name], lines));
  },
};

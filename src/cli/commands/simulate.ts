// `braggwind simulate`: synthetic observations of a layout.

import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { EXAMPLE_NAMES, type ExampleName } from "../../design/examples.ts";
import type { Layout } from "../../design/layout.ts";
import { writeObservation } from "../../formats/write/mod.ts";
import {
  OBSERVATION_FORMATS,
  OBSERVATION_WRITE_OPTIONS,
  type ObservationWriteOptions,
} from "../../formats/write/options.ts";
import { type SimulationOptions, simulate, type TrueProfile } from "../../simulate/mod.ts";
import { SIMULATION_OPTIONS } from "../../simulate/options.ts";
import { type Call, type Command, wrongCall } from "../command.ts";
import { layoutOperand } from "../design-layout.ts";
import { chooseFormat, refuseTerminal } from "../format.ts";
import { writeOutput } from "../output.ts";

type Options = SimulationOptions & ObservationWriteOptions & { truth?: boolean; recordings?: string };

/** An example goes by its name, so that the simulator gives it a position. */
async function layoutOf(call: Call<Options>): Promise<Layout | ExampleName | undefined> {
  const [operand] = call.operands;
  if (operand === undefined) return undefined;
  return EXAMPLE_NAMES.find((name) => name === operand) ?? (await layoutOperand(call, operand));
}

const truthFile = (profiles: readonly TrueProfile[]): string =>
  `${JSON.stringify({ format: "braggwind-truth", version: 1, profiles })}\n`;

async function writeRecordings(
  folder: string,
  layout: Layout | ExampleName | undefined,
  options: SimulationOptions,
): Promise<void> {
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0))
    throw wrongCall(`--recordings ${folder} is there already. Name a new or an empty folder.`);
  const { station, files, truth } = (await import("../../simulate/recordings.ts")).simulateRecordings(layout, options);
  mkdirSync(join(folder, "recordings"), { recursive: true });
  for (const { name, metadata, captures } of files) {
    async function* bytes(): AsyncGenerator<Uint8Array> {
      for (const samples of captures()) yield new Uint8Array(samples.buffer);
    }
    await writeOutput(join(folder, "recordings", `${name}.sigmf-data`), bytes());
    await writeOutput(join(folder, "recordings", `${name}.sigmf-meta`), JSON.stringify(metadata, null, 2));
  }
  await writeOutput(join(folder, "station.toml"), (await import("smol-toml")).stringify(station));
  await writeOutput(join(folder, "truth.json"), truthFile(truth));
}

export const command: Command<Options> = {
  description:
    "Simulates what a radar would record, and writes it as an observation file. LAYOUT is a layout file or the name " +
    `of an example: ${EXAMPLE_NAMES.join(", ")}. Without it, a radar is chosen that suits the technique.`,
  operands: { name: "LAYOUT", least: 0, most: 1 },
  options: {
    ...SIMULATION_OPTIONS,
    truth: { type: "boolean", default: false, summary: "Write the true mean winds as JSON, in place of the data." },
    recordings: {
      type: "text",
      longest: 4096,
      summary: "Write raw recordings, their station file and the truth into this new folder.",
    },
    ...OBSERVATION_WRITE_OPTIONS,
  },
  hasOutput: true,
  examples: [
    "braggwind simulate | braggwind winds -",
    "braggwind simulate hybrid --rain --clutter --output wet.json",
    "braggwind simulate hybrid --recordings trial",
    "braggwind simulate --fault stuck --faulty-link 2 --output stuck.json",
    "braggwind simulate my-radar.json --level iq --birds --seed 7 --output night.json.gz",
  ],
  async run(call) {
    const { truth: wantsTruth, format: _format, recordings, ...options } = call.options;
    if (recordings !== undefined) return writeRecordings(recordings, await layoutOf(call), options);
    const format = chooseFormat(call, OBSERVATION_FORMATS);
    if (wantsTruth && format !== "json") throw wrongCall(`--truth writes json only, but ${format} was asked for.`);
    if (!wantsTruth) refuseTerminal(call.output);
    const { observation, truth } = simulate(await layoutOf(call), options);
    await call.write(
      wantsTruth
        ? truthFile(truth)
        : await writeObservation({ ...observation, site: { ...observation.site, ...call.station?.site } }, { format }),
    );
  },
};

// `braggwind simulate`: synthetic observations of a layout.
import { EXAMPLE_NAMES, type ExampleName } from "../../design/examples.ts";
import type { Layout } from "../../design/layout.ts";
import { writeObservation } from "../../formats/write/mod.ts";
import {
  OBSERVATION_FORMATS,
  OBSERVATION_WRITE_OPTIONS,
  type ObservationWriteOptions,
} from "../../formats/write/options.ts";
import { type SimulationOptions, simulate } from "../../simulate/mod.ts";
import { SIMULATION_OPTIONS } from "../../simulate/options.ts";
import { type Call, type Command, wrongCall } from "../command.ts";
import { layoutOperand } from "../design-layout.ts";
import { chooseFormat, refuseTerminal } from "../format.ts";

type Options = SimulationOptions & ObservationWriteOptions & { truth?: boolean };

/** An example goes by its name, so that the simulator gives it a position. */
async function layoutOf(call: Call<Options>): Promise<Layout | ExampleName | undefined> {
  const [operand] = call.operands;
  if (operand === undefined) return undefined;
  return EXAMPLE_NAMES.find((name) => name === operand) ?? (await layoutOperand(call, operand));
}

export const command: Command<Options> = {
  description:
    "Simulates what a radar would record, and writes it as an observation file. LAYOUT is a layout file or the name " +
    `of an example: ${EXAMPLE_NAMES.join(", ")}. Without it, a radar is chosen that suits the technique.`,
  operands: { name: "LAYOUT", least: 0, most: 1 },
  options: {
    ...SIMULATION_OPTIONS,
    truth: { type: "boolean", default: false, summary: "Write the true mean winds as JSON, in place of the data." },
    ...OBSERVATION_WRITE_OPTIONS,
  },
  hasOutput: true,
  examples: [
    "braggwind simulate | braggwind winds -",
    "braggwind simulate hybrid --rain --clutter --output wet.json",
    "braggwind simulate --fault stuck --faulty-link 2 --output stuck.json",
    "braggwind simulate my-radar.json --level iq --birds --seed 7 --output night.json.gz",
  ],
  async run(call) {
    const { truth: wantsTruth, format: _format, ...options } = call.options;
    const format = chooseFormat(call, OBSERVATION_FORMATS);
    if (wantsTruth && format !== "json") throw wrongCall(`--truth writes json only, but ${format} was asked for.`);
    if (!wantsTruth) refuseTerminal(call.output);
    const { observation, truth } = simulate(await layoutOf(call), options);
    await call.write(
      wantsTruth
        ? `${JSON.stringify({ format: "braggwind-truth", version: 1, profiles: truth })}\n`
        : await writeObservation({ ...observation, site: { ...observation.site, ...call.station?.site } }, { format }),
    );
  },
};

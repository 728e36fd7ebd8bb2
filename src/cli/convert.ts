import { READ_OPTIONS, type ReadOptions } from "../formats/read/options.ts";
import { dwellEncoder } from "../formats/write/choose.ts";
import { OBSERVATION_FORMATS, type ObservationWriteOptions } from "../formats/write/options.ts";
import type { Command } from "./command.ts";
import { encoded } from "./encoded.ts";
import { chooseFormat, formatFlag, refuseTerminal } from "./format.ts";
import { hasFailed } from "./messages.ts";
import { FILES, findSources, readSource } from "./sources.ts";

export const command: Command<ObservationWriteOptions & ReadOptions> = {
  description:
    "Rewrites files of any format that braggwind reads as one observation, in its own JSON or netCDF layout. " +
    "A FILE may be a folder, or - for standard input. If any file is bad nothing is written, so no data go missing.",
  operands: FILES,
  options: { format: formatFlag(OBSERVATION_FORMATS), ...READ_OPTIONS },
  hasOutput: true,
  examples: [
    "braggwind convert dwells/ --output day.nc",
    "braggwind convert scan.cdf --azimuth-offset -2.5 -o scan.json.gz",
  ],
  async run(call) {
    const format = chooseFormat(call, OBSERVATION_FORMATS);
    refuseTerminal(call.output);
    const sources = await findSources(call);
    if (hasFailed()) return;
    const { observation } = await readSource([...new Set(sources.flat())], call.options);
    await call.write(encoded(await dwellEncoder(observation, { format }), observation.dwells));
  },
};

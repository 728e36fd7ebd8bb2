import { dwellEncoder } from "../../formats/write/choose.ts";
import { OBSERVATION_FORMATS, type ObservationWriteOptions } from "../../formats/write/options.ts";
import type { Dwell } from "../../observation/model.ts";
import type { Call, Command } from "../command.ts";
import { CONVERT_PROFILES_OPTIONS, type ConvertProfilesOptions, convertProfiles } from "../convert-profiles.ts";
import { encoded } from "../encoded.ts";
import { chooseFormat, refuseTerminal } from "../format.ts";
import { hasFailed } from "../messages.ts";
import { holdsRecordings } from "../raw/names.ts";
import { FILE_OPTIONS, type FileOptions } from "../readers.ts";
import { FILES, findSources, readSource } from "../sources.ts";

export const command: Command<ConvertProfilesOptions & FileOptions & { spectra?: boolean }> = {
  description:
    "Rewrites files of any format that braggwind reads as one observation, in its own JSON or netCDF layout. " +
    "Raw recordings become gated IQ. Stored profiles are rewritten in any format of `braggwind winds`. " +
    "A FILE may be a folder, or - for standard input. If any file is bad nothing is written, so no data go missing.",
  operands: FILES,
  options: {
    ...CONVERT_PROFILES_OPTIONS,
    ...FILE_OPTIONS,
    spectra: { type: "boolean", summary: "Write IQ as its spectra, which are much smaller." },
  },
  hasOutput: true,
  examples: [
    "braggwind convert dwells/ --output day.nc",
    "braggwind convert scan.cdf --azimuth-offset -2.5 -o scan.json.gz",
    "braggwind convert recordings/ --station hill.toml --spectra --output spectra.nc",
    "braggwind convert winds.nc --wmo-id 03501 --output winds.bufr",
  ],
  async run(call) {
    const sources = await findSources(call);
    const isRaw = holdsRecordings(sources);
    if (hasFailed() || (!isRaw && (await convertProfiles(call, sources)))) return;
    const format = chooseFormat<"json" | "netcdf">(call as Call<ObservationWriteOptions>, OBSERVATION_FORMATS);
    refuseTerminal(call.output);
    const options = { ...call.options, station: call.station };
    const { dwells, ...head } = isRaw
      ? await (await import("../raw/observation.ts")).decodedObservation(sources, options)
      : (await readSource([...new Set(sources.flat())], call.options)).observation;
    const change =
      options.spectra && (await (await import("../as-spectra.ts")).spectraMaker({ ...call.station?.options }));
    async function* written(): AsyncGenerator<Dwell> {
      for await (const dwell of dwells) yield change ? change(dwell) : dwell;
    }
    await call.write(encoded(await dwellEncoder(head, { format }), written()));
  },
};

import { FORMATS } from "../../formats/write/formats.ts";
import { writeProfiles } from "../../formats/write/mod.ts";
import { PROFILE_FORMATS, type ProfileWriteOptions } from "../../formats/write/options.ts";
import { pickOptions } from "../../options/definition.ts";
import { parseFields } from "../../plot/fields.ts";
import { PLOT_OPTIONS, type PlotOptions } from "../../plot/options.ts";
import { type Command, wrongCall } from "../command.ts";
import { chooseFormat, formatFlag } from "../format.ts";
import { hasFailed } from "../messages.ts";
import { FILES, findSources } from "../sources.ts";
import { named, profilesToLookAt } from "../stored.ts";

const FIGURE_FORMATS = PROFILE_FORMATS.filter((format) => FORMATS[format].mediaType.startsWith("image/"));

export const command: Command<PlotOptions & Pick<ProfileWriteOptions, "format">> = {
  description:
    "Draws the profiles that `braggwind winds` stored as JSON or netCDF. Several files of one site are joined. " +
    "PROFILES may be a folder, or - for standard input. If any file is bad nothing is drawn.",
  operands: { ...FILES, name: "PROFILES" },
  options: { format: formatFlag(FIGURE_FORMATS), ...PLOT_OPTIONS },
  hasOutput: true,
  examples: [
    "braggwind plot winds.nc --output barbs.svg",
    "braggwind plot june/ --field snr,w:-1:1 --barbs --output june.png",
  ],
  async run(call) {
    const format = chooseFormat(call, FIGURE_FORMATS);
    const options = pickOptions(PLOT_OPTIONS, call.options);
    if (options.plot === "spectra") {
      throw wrongCall("Stored profiles hold no spectra. Give the radar's files to `braggwind winds --plot spectra`.");
    }
    // A slip in a field's name is told before the files are read.
    if (options.field !== undefined) parseFields(options.field);
    const sources = await findSources(call);
    if (hasFailed()) return;
    const document = await profilesToLookAt(await Promise.all(sources.flat().map(named)));
    await call.write(await writeProfiles(document, { ...options, format }));
  },
};

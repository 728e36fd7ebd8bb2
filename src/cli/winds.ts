import { READ_OPTIONS, type ReadOptions } from "../formats/read/options.ts";
import { BUFR_OPTIONS, stationIdentifiers } from "../formats/write/bufr/options.ts";
import { profileEncoder } from "../formats/write/choose.ts";
import { PROFILE_FORMATS, PROFILE_WRITE_OPTIONS, type ProfileWriteOptions } from "../formats/write/options.ts";
import { profilesDocument } from "../mod.ts";
import { pickOptions } from "../options/definition.ts";
import { WIND_OPTIONS, type WindOptions } from "../options/retrieval.ts";
import { PLOT_OPTIONS } from "../plot/options.ts";
import type { ExplainedProfile, WindProfile } from "../profile/model.ts";
import type { Call, Command } from "./command.ts";
import { encoded } from "./encoded.ts";
import { chooseFormat, formatFlag } from "./format.ts";
import { warn } from "./messages.ts";
import { ARCHIVE_OPTIONS, type ArchiveOptions, processFiles } from "./process.ts";
import { FILES } from "./sources.ts";
import type { Outcome } from "./tasks.ts";

type Options = ProfileWriteOptions & ArchiveOptions & WindOptions & ReadOptions;

interface Winds extends Outcome<"winds"> {
  readonly explained?: readonly ExplainedProfile[];
}

/** Notes differ in their figures, so a long archive could have hundreds. */
const MOST_NOTES = 3;

/** Passes the profiles on. If none has a good level, it then says why, since few outputs show that at a glance. */
function* sayingWhyNoneIsGood(profiles: Iterable<WindProfile>): Generator<WindProfile> {
  const notes = new Set<string>();
  let isAnyGood = false;
  for (const profile of profiles) {
    isAnyGood ||= profile.levels.some(({ quality }) => quality === "good");
    if (profile.note && notes.size < MOST_NOTES) notes.add(profile.note);
    yield profile;
  }
  if (!isAnyGood) for (const note of notes) warn(note);
}

async function windsOf(call: Call<Options>, needsSpectra: boolean): Promise<Winds | undefined> {
  if (!needsSpectra) return processFiles("winds", call);
  const outcome = await processFiles("explained", call);
  const explained = [...(outcome?.results ?? [])];
  return outcome && { site: outcome.site, results: explained.map(({ profile }) => profile), explained };
}

export const command: Command<Options> = {
  description:
    "Retrieves wind profiles from IQ, spectra or radial velocities. A FILE may be a folder, or - for standard input. " +
    "Dwells are joined across files by time and mode. A bad file is named and skipped, and the exit status is then 1.",
  operands: FILES,
  options: {
    format: formatFlag(PROFILE_FORMATS),
    ...ARCHIVE_OPTIONS,
    ...WIND_OPTIONS,
    ...READ_OPTIONS,
    ...BUFR_OPTIONS,
    ...PLOT_OPTIONS,
  },
  hasOutput: true,
  examples: [
    "braggwind simulate | braggwind winds -",
    "braggwind winds archive/ --average 60 --output winds.nc",
    "braggwind winds today/ --wmo-id 03501 --output winds.bufr",
    "braggwind winds dwells.nc --plot spectra --output spectra.svg",
  ],
  async run(call) {
    const { plot, field, barbs } = call.options;
    const format = chooseFormat(call, PROFILE_FORMATS, plot || field !== undefined || barbs ? "svg" : undefined);
    if (field !== undefined) (await import("../plot/fields.ts")).parseFields(field);
    // A slip in an identifier is told before the work, and not after it.
    stationIdentifiers(call.options);
    const winds = await windsOf(call, (format === "svg" || format === "png") && plot === "spectra");
    if (!winds) return;
    const head = profilesDocument([], winds.site, pickOptions(WIND_OPTIONS, call.options));
    const options = { ...pickOptions(PROFILE_WRITE_OPTIONS, call.options), format };
    const encoder = await profileEncoder(head, options, winds.explained);
    await call.write(encoded(encoder, sayingWhyNoneIsGood(winds.results)));
  },
};

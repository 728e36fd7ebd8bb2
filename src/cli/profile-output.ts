// The options by which `winds` and `watch` retrieve and write profiles.

import { BUFR_OPTIONS, stationIdentifiers } from "../formats/write/bufr/options.ts";
import { profileEncoder } from "../formats/write/choose.ts";
import type { Encoder } from "../formats/write/encoder.ts";
import {
  CSV_OPTIONS,
  type CsvOptions,
  PROFILE_FORMATS,
  PROFILE_WRITE_OPTIONS,
  type ProfileWriteOptions,
} from "../formats/write/options.ts";
import type { Site } from "../observation/model.ts";
import { type OptionDefinitions, pickOptions } from "../options/definition.ts";
import { WIND_OPTIONS, type WindOptions } from "../options/retrieval.ts";
import { PLOT_OPTIONS } from "../plot/options.ts";
import { profilesDocument } from "../profile/document.ts";
import type { ExplainedProfile, WindProfile } from "../profile/model.ts";
import type { Call } from "./command.ts";
import { chooseFormat, formatFlag } from "./format.ts";
import { PRIOR_SUMMARY } from "./prior.ts";
import { FILE_OPTIONS, type FileOptions } from "./readers.ts";

export type ProfileOptions = ProfileWriteOptions & CsvOptions & WindOptions & FileOptions & { prior?: string };

export const PROFILE_OPTIONS: OptionDefinitions<ProfileOptions> = {
  format: formatFlag(PROFILE_FORMATS),
  ...WIND_OPTIONS,
  prior: { type: "text", longest: 4096, summary: PRIOR_SUMMARY },
  ...FILE_OPTIONS,
  ...CSV_OPTIONS,
  ...BUFR_OPTIONS,
  ...PLOT_OPTIONS,
};

export interface ProfileOutput {
  /** Whether the output is a figure of spectra, which needs explained profiles. */
  readonly needsSpectra: boolean;
  encoder(site: Site, explained?: readonly ExplainedProfile[]): Promise<Encoder<WindProfile>>;
}

/** Checks the options of writing, so that a slip is told before the work and not after it. */
export async function profileOutput(call: Pick<Call<ProfileOptions>, "options" | "output">): Promise<ProfileOutput> {
  const { plot, field, barbs } = call.options;
  const format = chooseFormat(call, PROFILE_FORMATS, plot || field !== undefined || barbs ? "svg" : undefined);
  if (field !== undefined) (await import("../plot/fields.ts")).parseFields(field);
  stationIdentifiers(call.options);
  const options = { ...pickOptions(PROFILE_WRITE_OPTIONS, call.options), format };
  return {
    needsSpectra: (format === "svg" || format === "png") && plot === "spectra",
    encoder: (site, explained) =>
      profileEncoder(profilesDocument([], site, pickOptions(WIND_OPTIONS, call.options)), options, explained),
  };
}

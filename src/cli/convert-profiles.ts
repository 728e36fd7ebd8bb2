// The part of `braggwind convert` that rewrites stored profiles, without their raw data.
import { statedSiteOf } from "../formats/read/correct.ts";
import { readProfiles } from "../formats/stored/mod.ts";
import { profileEncoder } from "../formats/write/choose.ts";
import {
  type CsvOptions,
  PROFILE_FORMATS,
  PROFILE_WRITE_OPTIONS,
  type ProfileWriteOptions,
} from "../formats/write/options.ts";
import type { ReadOptions } from "../mod.ts";
import { kebabCase, type OptionDefinitions, pickOptions } from "../options/definition.ts";
import { type Call, wrongCall } from "./command.ts";
import { encoded } from "./encoded.ts";
import { chooseFormat } from "./format.ts";
import { refuseToReplaceData } from "./replace.ts";
import type { Source } from "./sources.ts";
import { named } from "./stored.ts";

export type ConvertProfilesOptions = ProfileWriteOptions & CsvOptions;

export const CONVERT_PROFILES_OPTIONS: OptionDefinitions<ConvertProfilesOptions> = {
  ...PROFILE_WRITE_OPTIONS,
  format: {
    type: "choice",
    choices: PROFILE_FORMATS,
    summary: "By default what the ending of --output says, or else json. An observation is json or netcdf.",
  },
};

/** Converts `sources` if the first holds profiles, and says whether it did. */
export async function convertProfiles(
  call: Call<ConvertProfilesOptions & ReadOptions>,
  sources: readonly Source[],
): Promise<boolean> {
  const files = sources.flat();
  const { holdsProfiles } = await import("../formats/stored/read.ts");
  if (files.length === 0 || !(await holdsProfiles(await named(files[0])))) return false;

  const { siteName, latitude, longitude, altitude, ...options } = call.options;
  const unusable = Object.keys(options).find((option) => option in call.flags && !(option in PROFILE_WRITE_OPTIONS));
  if (unusable) throw wrongCall(`--${kebabCase(unusable)} corrects raw data, and these files hold finished profiles.`);
  const format = chooseFormat(call, PROFILE_FORMATS, options.plot ? "svg" : "json");
  await refuseToReplaceData(call.output);
  const stored = await readProfiles(await Promise.all(files.map(named)));
  const document = {
    ...stored,
    site: { ...stored.site, ...statedSiteOf(call.options) },
    ...(call.station && { about: { ...stored.about, ...call.station.about } }),
  };
  const encoder = await profileEncoder(document, { ...pickOptions(PROFILE_WRITE_OPTIONS, options), format });
  await call.write(encoded(encoder, document.profiles));
  return true;
}

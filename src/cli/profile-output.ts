// The options by which `winds` and `watch` retrieve and write profiles.

import { basename } from "node:path";
import { READ_OPTIONS } from "../formats/read/options.ts";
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
import { Schedule } from "../observation/periods.ts";
import { type OptionDefinitions, pickOptions } from "../options/definition.ts";
import { PROGRAM_OPTIONS } from "../options/program.ts";
import { WIND_OPTIONS, type WindOptions, windSettings } from "../options/retrieval.ts";
import { PLOT_OPTIONS } from "../plot/options.ts";
import { profilesDocument } from "../profile/document.ts";
import type { ExplainedProfile, ProfilesDocument, WindProfile } from "../profile/model.ts";
import { mergeModes } from "../retrieval/merge-modes.ts";
import type { Call } from "./command.ts";
import { chooseFormat, formatFlag } from "./format.ts";
import { warn } from "./messages.ts";
import { FILE_OPTIONS, type FileOptions } from "./readers.ts";

export type ProfileOptions = ProfileWriteOptions & CsvOptions & WindOptions & FileOptions & { prior?: string };

export const PROFILE_OPTIONS: OptionDefinitions<ProfileOptions> = {
  format: formatFlag(PROFILE_FORMATS),
  ...WIND_OPTIONS,
  prior: PROGRAM_OPTIONS.prior,
  ...FILE_OPTIONS,
  ...CSV_OPTIONS,
  ...BUFR_OPTIONS,
  ...PLOT_OPTIONS,
};

export interface ProfileOutput {
  /** A file or a pattern. Undefined for standard output. */
  readonly path: string | undefined;
  readonly format: (typeof PROFILE_FORMATS)[number];
  /** Whether its files can be read back. */
  readonly isMergeable: boolean;
  /** Whether it is a figure of spectra, which needs explained profiles. */
  readonly needsSpectra: boolean;
  readonly schedule: Schedule;
  /** The profiles of one period as this output has them. */
  shape(period: readonly WindProfile[]): readonly WindProfile[];
  /** A document without profiles. */
  head(site: Site, inputs: readonly string[]): ProfilesDocument;
  encoder(head: ProfilesDocument, explained?: readonly ExplainedProfile[]): Promise<Encoder<WindProfile>>;
}

export type OutputCall = Pick<Call<ProfileOptions>, "options" | "flags" | "output" | "station">;

const SHARED_TIME =
  "BUFR messages of different modes have one station and one time, so WIS2 would give them one name. Set --merge-modes, or mergeModes for this output.";

async function profileOutput(
  { options, station }: OutputCall,
  path: string | undefined,
  own: Partial<ProfileOptions>,
): Promise<ProfileOutput> {
  const all = { ...options, ...own };
  const { plot, field, barbs, average, step, prior, reader } = all;
  const format = chooseFormat(
    { options: all, output: path },
    PROFILE_FORMATS,
    plot || field !== undefined || barbs ? "svg" : undefined,
  );
  if (field !== undefined) (await import("../plot/fields.ts")).parseFields(field);
  stationIdentifiers(all);
  const merges = Boolean(all.mergeModes && !options.mergeModes);
  const retrieval = pickOptions(WIND_OPTIONS, merges ? all : options);
  const corrections = {
    ...pickOptions(READ_OPTIONS, all),
    prior: prior && basename(prior),
    reader: reader && basename(reader),
  };
  let isSaid = false;
  return {
    path,
    format,
    isMergeable: format === "json" || format === "netcdf",
    needsSpectra: (format === "svg" || format === "png") && plot === "spectra",
    schedule: new Schedule({ average, step }),
    shape(period) {
      if (merges && period.length > 0) return [mergeModes(period, windSettings(retrieval))];
      if (format === "bufr" && period.length > 1 && !isSaid) warn(SHARED_TIME);
      isSaid ||= period.length > 1;
      return period;
    },
    head: (site, inputs) => profilesDocument([], site, { ...retrieval, station }, { inputs, corrections }),
    encoder: (head, explained) =>
      profileEncoder(head, { ...pickOptions(PROFILE_WRITE_OPTIONS, all), format }, explained),
  };
}

/**
 * The station's outputs, unless the call names its own output or format. It checks the options of writing, so that a
 * slip is told before the work and not after it.
 */
export function profileOutputs(call: OutputCall): Promise<ProfileOutput[]> {
  const listed = "output" in call.flags || "format" in call.flags ? [] : (call.station?.outputs ?? []);
  if (listed.length === 0) return Promise.all([profileOutput(call, call.output, {})]);
  return Promise.all(
    listed.map(({ path, ...own }) => profileOutput(call, path, { format: undefined, ...own, ...call.flags })),
  );
}

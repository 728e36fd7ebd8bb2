// Picks the encoder of a format. The large and the seldom used are imported only when asked for.

import type { Dwell, Observation } from "../../observation/model.ts";
import { optionsSchema, pickOptions, resolveOptions } from "../../options/definition.ts";
import { type StationOption, withStation } from "../../options/station.ts";
import { PLOT_OPTIONS } from "../../plot/options.ts";
import type {
  DwellMoments,
  ExplainedProfile,
  MomentsDocument,
  ProfilesDocument,
  WindProfile,
} from "../../profile/model.ts";
import { momentsCsv, profilesCsv } from "./csv.ts";
import { type Encoder, wholeEncoder } from "./encoder.ts";
import { momentsJson, observationJson, profilesJson } from "./json.ts";
import {
  type CsvOptions,
  MOMENT_WRITE_OPTIONS,
  type MomentWriteOptions,
  OBSERVATION_WRITE_OPTIONS,
  type ObservationWriteOptions,
  PROFILE_WRITE_OPTIONS,
  type ProfileWriteOptions,
} from "./options.ts";
import { momentsTable, profilesTable } from "./table.ts";

export async function profileEncoder(
  { profiles: known = [], ...head }: Omit<ProfilesDocument, "profiles"> & { profiles?: readonly WindProfile[] },
  options?: ProfileWriteOptions & CsvOptions & StationOption,
  explained?: readonly ExplainedProfile[],
): Promise<Encoder<WindProfile>> {
  const { site } = head;
  const chosen = resolveOptions(
    optionsSchema(PROFILE_WRITE_OPTIONS),
    withStation(PROFILE_WRITE_OPTIONS, options ?? {}),
  );
  switch (chosen.format ?? "json") {
    case "table":
      return profilesTable(site);
    case "json":
      return profilesJson(head);
    case "csv":
      return profilesCsv(known, chosen.siteColumns ? site : undefined);
    case "netcdf":
      return (await import("./netcdf/profiles.ts")).profilesNetcdf(head);
    case "bufr":
      return (await import("./bufr/profiles.ts")).profilesBufr(site, chosen);
    case "svg":
    case "png": {
      const { plotWinds } = await import("../../plot/mod.ts");
      const render = chosen.format === "png" ? await (await import("../../plot/png.ts")).loadPngRenderer() : String;
      return wholeEncoder((profiles) =>
        render(plotWinds(explained ?? profiles, { ...pickOptions(PLOT_OPTIONS, chosen), site })),
      );
    }
  }
}

export async function momentEncoder(
  { format, version, site }: Omit<MomentsDocument, "dwells">,
  options?: MomentWriteOptions,
): Promise<Encoder<DwellMoments>> {
  switch (resolveOptions(optionsSchema(MOMENT_WRITE_OPTIONS), options).format ?? "json") {
    case "table":
      return momentsTable(site);
    case "json":
      return momentsJson({ format, version, site });
    case "csv":
      return momentsCsv();
    case "netcdf":
      return (await import("./netcdf/moments.ts")).momentsNetcdf({ format, version, site });
  }
}

export async function dwellEncoder(
  { format, version, site }: Omit<Observation, "dwells">,
  options?: ObservationWriteOptions,
): Promise<Encoder<Dwell>> {
  switch (resolveOptions(optionsSchema(OBSERVATION_WRITE_OPTIONS), options).format ?? "json") {
    case "json":
      return observationJson({ format, version, site });
    case "netcdf":
      return (await import("./netcdf/observation.ts")).observationNetcdf({ format, version, site });
  }
}

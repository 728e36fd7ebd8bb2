import packageJson from "../../package.json" with { type: "json" };
import type { Site } from "../observation/model.ts";
import { WIND_OPTIONS, type WindOptions, windSettings } from "../options/retrieval.ts";
import { type StationOption, withStation } from "../options/station.ts";
import type { DwellMoments, MomentsDocument, ProfilesDocument, WindProfile } from "./model.ts";

/** How the observation behind some profiles was read. */
export interface Origin {
  /** The names of its files. */
  readonly inputs?: readonly string[];
  /** The options that `readObservation` was given. */
  readonly corrections?: object;
}

/** The profiles file, ready for `writeProfiles`. It records `options` with every default filled in. */
export function profilesDocument(
  profiles: WindProfile[],
  site: Site = {},
  options: WindOptions & StationOption = {},
  { inputs = [], corrections }: Origin = {},
): ProfilesDocument {
  const { exclude = [], about = {}, corrections: stated } = options?.station ?? {};
  const reading = Object.entries({ ...stated, ...corrections }).filter(([, value]) => value !== undefined);
  const settings = { ...windSettings(withStation(WIND_OPTIONS, options)), ...Object.fromEntries(reading.sort()) };
  return {
    format: "braggwind-profiles",
    version: 1,
    site,
    settings: exclude.length > 0 ? { ...settings, exclude } : settings,
    release: packageJson.version,
    ...(inputs.length > 0 && { inputs: [...new Set(inputs)].sort() }),
    ...(Object.keys(about).length > 0 && { about }),
    profiles,
  };
}

/** The moments file, ready for `writeMoments`. */
export function momentsDocument(dwells: DwellMoments[], site: Site = {}): MomentsDocument {
  return { format: "braggwind-moments", version: 1, site, dwells };
}

import type { Site } from "../observation/model.ts";
import { type WindOptions, windSettings } from "../options/retrieval.ts";
import type { DwellMoments, MomentsDocument, ProfilesDocument, WindProfile } from "./model.ts";

/** The profiles file, ready for `writeProfiles`. It records `options` with every default filled in. */
export function profilesDocument(profiles: WindProfile[], site: Site = {}, options?: WindOptions): ProfilesDocument {
  return { format: "braggwind-profiles", version: 1, site, settings: { ...windSettings(options) }, profiles };
}

/** The moments file, ready for `writeMoments`. */
export function momentsDocument(dwells: DwellMoments[], site: Site = {}): MomentsDocument {
  return { format: "braggwind-moments", version: 1, site, dwells };
}

// Adds to a finished profile what follows from its levels.
import type { Site } from "../../observation/model.ts";
import type { WindProfile } from "../../profile/model.ts";
import { addShear } from "./shear.ts";

/** What one mode's layers leave for its next profile. It is plain data, which JSON can hold. */
export type LayerMemory = Readonly<Record<string, never>>;

/** Changes `profile` in place, and returns the memory for the next one. */
export function addLayers(profile: WindProfile, _site: Site, memory: LayerMemory = {}): LayerMemory {
  addShear(profile.levels);
  return memory;
}

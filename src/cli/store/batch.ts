// Shares the profiles of a run out among the files of one output, and stores each file once it can get no more.
import { BraggwindError } from "../../errors.ts";
import type { Site } from "../../observation/model.ts";
import type { ExplainedProfile, WindProfile } from "../../profile/model.ts";
import { reportBadData, warn } from "../messages.ts";
import { refuseToOverwrite } from "../output.ts";
import type { ProfileOutput } from "../profile-output.ts";
import type { OutputPattern } from "./pattern.ts";
import { storeProfiles } from "./store.ts";

export interface BatchSettings {
  readonly site: Site;
  readonly replaces?: boolean;
  readonly explained?: readonly ExplainedProfile[];
  /** Paths that must not be written over. */
  readonly inputs: readonly string[];
}

export class Batch {
  readonly #output: ProfileOutput;
  readonly #pattern: OutputPattern;
  readonly #settings: BatchSettings;
  readonly #waiting = new Map<string, { profiles: WindProfile[]; inputs: string[] }>();
  #epoch: string | undefined;

  constructor(output: ProfileOutput, pattern: OutputPattern, settings: BatchSettings) {
    [this.#output, this.#pattern, this.#settings] = [output, pattern, settings];
  }

  /** Takes the periods in order of time, each with the names of its files. */
  async add(period: readonly WindProfile[], inputs: readonly string[]): Promise<void> {
    const epoch = this.#pattern.epochOf(period[0].start);
    if (epoch !== this.#epoch) await this.flush();
    this.#epoch = epoch;
    for (const profile of this.#output.shape(period)) {
      const path = this.#pattern.pathOf(this.#settings.site, profile);
      const file = this.#waiting.get(path) ?? { profiles: [], inputs: [] };
      file.profiles.push(profile);
      file.inputs.push(...inputs);
      this.#waiting.set(path, file);
    }
  }

  /** A file that cannot be written is named, and costs no other. */
  async flush(): Promise<void> {
    const { site, replaces, inputs } = this.#settings;
    for (const [path, file] of this.#waiting) {
      refuseToOverwrite(path, inputs);
      const explained = this.#settings.explained?.filter(({ profile }) => file.profiles.includes(profile));
      await storeProfiles(path, this.#output, { ...file, site, explained, replaces, warn }).catch((error) => {
        if (!(error instanceof BraggwindError) || error.code === "invalid-option") throw error;
        reportBadData(error.message);
      });
    }
    this.#waiting.clear();
  }
}

// Opens the profiles that braggwind has written, and joins several files of one site.
import { BraggwindError } from "../../errors.ts";
import type { Limits } from "../../observation/limits.ts";
import { joinSites } from "../../observation/site.ts";
import type { ProfilesDocument, WindProfile } from "../../profile/model.ts";
import { textAttribute } from "../read/dataset/model.ts";
import type { NamedFile, ObservationInput } from "../read/input.ts";
import { resolveReadOptions } from "../read/options.ts";
import { checkedProfiles, PROFILES_FORMAT, parseDocument, VALUES_PER_LEVEL } from "./document.ts";
import { profilesFromDataset } from "./netcdf.ts";
import { parseEach } from "./open.ts";

/** Two files may hold the same period, as a day's and a month's do. Results that differ are not chosen between. */
function withoutRepeats(documents: readonly ProfilesDocument[]): WindProfile[] {
  const seen = new Map<string, { document: ProfilesDocument; winds: string }>();
  return documents.flatMap((document) =>
    document.profiles.filter(({ start, end, mode, levels }) => {
      const key = JSON.stringify([start, end, mode]);
      // netCDF holds single precision.
      const winds = levels.flatMap(({ u, v, w }) => [u, v, w].map((x) => x && Math.fround(x))).join();
      const earlier = seen.get(key);
      if (!earlier) seen.set(key, { document, winds });
      if (!earlier || earlier.document === document) return true;
      if (earlier.winds === winds) return false;
      throw new BraggwindError("invalid-data", `Two files hold different winds for ${start}. Give one of them.`);
    }),
  );
}

/** The settings are those that all the files share. */
function join(documents: readonly ProfilesDocument[]): ProfilesDocument {
  const [first, ...rest] = documents;
  if (rest.length === 0) return first;
  const shared = Object.entries(first.settings).filter(([name, value]) =>
    rest.every(({ settings }) => JSON.stringify(settings[name]) === JSON.stringify(value)),
  );
  const inputs = new Set(documents.flatMap((document) => document.inputs ?? []));
  return {
    ...first,
    site: rest.reduce((site, document) => joinSites(site, document.site), first.site),
    settings: Object.fromEntries(shared),
    ...(inputs.size > 0 && { inputs: [...inputs].sort() }),
    profiles: withoutRepeats(documents).sort((a, b) => Date.parse(a.start) - Date.parse(b.start)),
  };
}

/** Whether a file is marked as our profiles. A damaged one may be, and reading it will tell its fault. */
export async function holdsProfiles(file: NamedFile): Promise<boolean> {
  const marks = parseEach(file, resolveReadOptions(), {
    dataset: (dataset) => textAttribute(dataset, "format") === PROFILES_FORMAT,
    text: (text, format) => format === "json" && text.includes(`"${PROFILES_FORMAT}"`),
  });
  return (await marks.catch(() => [false]))[0];
}

/** See level-views.ts for `asViews`. */
export async function readStoredProfiles(
  input: ObservationInput,
  options?: { limits?: Partial<Limits> },
  asViews = false,
): Promise<ProfilesDocument> {
  const settings = resolveReadOptions(options);
  const limits = { ...settings.limits };
  const counted = (document: ProfilesDocument): ProfilesDocument => {
    for (const { levels } of document.profiles) limits.values -= VALUES_PER_LEVEL * levels.length;
    return document;
  };
  const documents = await parseEach(input, settings, {
    dataset: (dataset) => counted(profilesFromDataset(dataset, limits, asViews)),
    text: (text, format) => counted(checkedProfiles(format === "json" && parseDocument(text, limits))),
  });
  return join(documents);
}

// Tells the format of each file of reference winds, and joins the files on one datum.
import { BraggwindError } from "../../errors.ts";
import type { Limits } from "../../observation/limits.ts";
import { optionsSchema, resolveOptions } from "../../options/definition.ts";
import type { ProfilesDocument } from "../../profile/model.ts";
import type { ReferenceWinds } from "../../profile/reference.ts";
import { type Dataset, textAttribute } from "../read/dataset/model.ts";
import type { FormatKey } from "../read/detect.ts";
import { Budget, isFields } from "../read/draft.ts";
import type { ObservationInput } from "../read/input.ts";
import { Notes, type ReadContext } from "../read/notes.ts";
import { resolveReadOptions } from "../read/options.ts";
import { checkedProfiles, PROFILES_FORMAT, parseDocument, VALUES_PER_LEVEL } from "../stored/document.ts";
import { profilesFromDataset } from "../stored/netcdf.ts";
import { parseEach } from "../stored/open.ts";
import { readWindTable } from "./csv.ts";
import { isIgra, readIgra } from "./igra.ts";
import { profilesByTime } from "./levels.ts";
import { readWindDataset } from "./netcdf.ts";
import { REFERENCE_OPTIONS, type ReferenceOptions } from "./options.ts";
import { readPslWinds } from "./psl.ts";
import { isWyoming, readWyoming } from "./wyoming.ts";

/** Characters in which a format shows itself. A saved web page has its styles and menus first. */
const HEAD_LENGTH = 65_536;

/** The good levels of braggwind's own profiles. */
function fromProfiles({ site: { altitude }, profiles }: ProfilesDocument, budget: Budget): ReferenceWinds {
  const winds = profiles.flatMap(({ start, end, mode, levels }) => {
    budget.spendValues(VALUES_PER_LEVEL * levels.length, "profiles");
    const period = { time: Date.parse(start), end: Date.parse(end), mode: mode ?? undefined };
    const samples = levels
      .filter(({ quality }) => quality === "good")
      .map(({ height, u, v, uError, vError }) => ({ ...period, height, u: u ?? NaN, v: v ?? NaN, uError, vError }));
    return profilesByTime(samples);
  });
  return { datum: "site", ...(altitude !== undefined && { altitude }), profiles: winds };
}

/** The truth of a simulation has the shape of profiles, but for the quality of its levels. */
function truthAsProfiles(document: unknown): unknown {
  if (!isFields(document) || document.format !== "braggwind-truth" || !Array.isArray(document.profiles))
    return document;
  const profiles = document.profiles.map((profile) => ({
    ...profile,
    levels: [profile?.levels].flat().map((level) => ({ ...level, quality: "good" })),
  }));
  return { ...document, format: PROFILES_FORMAT, profiles };
}

function readText(text: string, format: FormatKey, context: ReadContext): ReferenceWinds[] {
  const head = text.slice(0, HEAD_LENGTH);
  if (format === "json")
    return [fromProfiles(checkedProfiles(truthAsProfiles(parseDocument(text, context.limits))), context.budget)];
  if (isIgra(head)) return [readIgra(text, context)];
  if (isWyoming(head.replace(/<[^<>]*>/g, ""))) return [readWyoming(text, context)];
  return format === "psl" ? readPslWinds(text, context) : [readWindTable(text, context)];
}

function readDataset(dataset: Dataset, context: ReadContext): ReferenceWinds {
  if (textAttribute(dataset, "format") !== PROFILES_FORMAT) return readWindDataset(dataset, context);
  return fromProfiles(profilesFromDataset(dataset, context.limits), context.budget);
}

/** Parts on different datums are joined at sea level, which needs the altitude of every site among them. */
function join(parts: readonly ReferenceWinds[]): ReferenceWinds {
  const [first] = parts;
  const isAlike = parts.every(({ datum, altitude }) => datum === first.datum && altitude === first.altitude);
  const profiles = parts.flatMap(({ datum, altitude, profiles }) => {
    if (isAlike || datum === "sea-level") return profiles;
    if (altitude === undefined) {
      throw new BraggwindError(
        "invalid-data",
        "Some references count heights from a site of unknown altitude, and others do not. Use one kind at a time.",
      );
    }
    return profiles.map((profile) => ({
      ...profile,
      levels: profile.levels.map((level) => ({ ...level, height: level.height + altitude })),
    }));
  });
  profiles.sort((a, b) => (Date.parse(a.start ?? "") || 0) - (Date.parse(b.start ?? "") || 0));
  return isAlike ? { ...first, profiles } : { datum: "sea-level", profiles };
}

export async function readReferenceFiles(
  input: ObservationInput,
  options?: ReferenceOptions & { limits?: Partial<Limits>; onWarning?: (message: string) => void },
): Promise<ReferenceWinds> {
  const { limits, onWarning, ...given } = options ?? {};
  const { referenceDatum, ...reading } = resolveOptions(optionsSchema(REFERENCE_OPTIONS), given);
  const settings = resolveReadOptions({ ...reading, limits });
  const budget = new Budget(settings.limits);
  const warning = (name: string | undefined, read: (context: ReadContext) => ReferenceWinds[]): ReferenceWinds[] => {
    const notes = new Notes();
    const parts = read({ ...settings, notes, budget });
    for (const message of notes.warnings) onWarning?.(name === undefined ? message : `${name}: ${message}`);
    return parts;
  };
  const files = await parseEach<ReferenceWinds[]>(input, settings, {
    text: (text, format, name) => warning(name, (context) => readText(text, format, context)),
    dataset: (dataset, name) => warning(name, (context) => [readDataset(dataset, context)]),
  });
  const parts = files
    .flat()
    .filter(({ profiles }) => profiles.length > 0)
    .map((part) =>
      !referenceDatum || referenceDatum === part.datum ? part : { datum: referenceDatum, profiles: part.profiles },
    );
  if (parts.length > 0) return join(parts);
  throw new BraggwindError(
    "invalid-data",
    "The reference holds no wind: every level is missing or marked as doubtful.",
  );
}

// Adds profiles to an output file, for `watch` and for `winds` with a pattern. See rule.ts.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { BraggwindError } from "../../errors.ts";
import { readProfiles } from "../../formats/stored/mod.ts";
import { messagesIn, numberUpdates } from "../../formats/write/bufr/updates.ts";
import { encodeAll } from "../../formats/write/encoder.ts";
import type { Site } from "../../observation/model.ts";
import { describeSite, isSameStation } from "../../observation/site.ts";
import type { ExplainedProfile, ProfilesDocument, WindProfile } from "../../profile/model.ts";
import { causeOf, counted } from "../messages.ts";
import { writeOutput } from "../output.ts";
import type { ProfileOutput } from "../profile-output.ts";
import { refuseToReplaceData } from "../replace.ts";
import { takeLock } from "./lock.ts";
import { combine, coversAll, isSameVersion, type Span, spanOf, type Version, versionOf } from "./rule.ts";

/** Milliseconds for which another process may be writing into the same folder. */
const PATIENCE = 60_000;
/** Milliseconds. BUFR holds whole minutes. */
const MINUTE = 60_000;
/** The start and the end of a profile, in a row of CSV or in the heading of a table. */
const PERIOD_IN_TEXT = /(\d{4}-\d\d-\d\dT[\d:.]+Z)(?:,| to )(\d{4}-\d\d-\d\dT[\d:.]+Z)/g;
/** Profiles that differ in these are of different periods, and cannot share a file. */
const TIMING = { average: 30, step: undefined, mergeModes: false };

export interface Addition {
  readonly site: Site;
  readonly profiles: readonly WindProfile[];
  readonly inputs: readonly string[];
  readonly explained?: readonly ExplainedProfile[];
  /** The user has asked for the file to hold these profiles alone. */
  readonly replaces?: boolean;
  /** Stored profiles that their maker takes back, since they were revised or their file was mended. */
  readonly withdrawn?: readonly Version[];
  /** For each profile, how often it has been revised. */
  readonly revisions?: readonly number[];
  /** What the station's site was before the user corrected it. */
  readonly formerSites?: readonly Site[];
  /** A figure that `watch` keeps up to date is replaced without a warning. */
  readonly isLive?: boolean;
  warn(message: string): void;
}

function bytesAt(path: string): Uint8Array | undefined {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const bytes = readFileSync(path);
  try {
    return /\.gz$/i.test(path) ? gunzipSync(bytes) : bytes;
  } catch {
    return bytes;
  }
}

/** A stored profile keeps the settings that made it, where the file is about to state others. */
function withOwnSettings(
  { settings: own, ...profile }: WindProfile,
  stored: ProfilesDocument,
  head: ProfilesDocument,
): WindProfile {
  const made: Record<string, unknown> = { ...stored.settings, ...own };
  const differing = Object.keys({ ...made, ...head.settings })
    .filter((name) => !/^(from|to|skipBadRows)$/.test(name))
    .filter((name) => JSON.stringify(made[name] ?? null) !== JSON.stringify(head.settings[name] ?? null));
  const settings = Object.fromEntries(differing.map((name) => [name, made[name] ?? null]));
  return differing.length > 0 ? { ...profile, settings } : profile;
}

function hasSameTiming(a: ProfilesDocument, b: ProfilesDocument): boolean {
  return Object.entries(TIMING).every(([name, usual]) => (a.settings[name] ?? usual) === (b.settings[name] ?? usual));
}

/** Undefined for a file in which they cannot be told. */
function spansIn(bytes: Uint8Array, format: ProfileOutput["format"]): Span[] | undefined {
  if (format === "bufr") return messagesIn(bytes)?.map(({ time }) => [time, time]);
  const text = new TextDecoder().decode(bytes);
  const periods = new Map(
    Array.from(text.matchAll(PERIOD_IN_TEXT), ([both, start, end]) => [both, spanOf({ start, end })]),
  );
  return periods.size > 0 && (format === "csv" || format === "table") ? [...periods.values()] : undefined;
}

function merged(
  path: string,
  stored: ProfilesDocument,
  fresh: ProfilesDocument,
  output: ProfileOutput,
  addition: Addition,
): ProfilesDocument {
  const isKept = (profile: WindProfile): boolean =>
    !addition.withdrawn?.some((gone) => isSameVersion(gone, versionOf(profile)));
  const earlier = stored.profiles.filter(isKept).map((profile) => withOwnSettings(profile, stored, fresh));
  const { profiles, spared } = combine(earlier, fresh.profiles, output.schedule);
  if (spared.length > 0) {
    addition.warn(
      `${path}: kept ${counted(spared.length, "stored profile")} from ${spared[0].start}, which had more of its period's dwells.`,
    );
  }
  const isAllFresh = profiles.length === fresh.profiles.length && spared.length === 0;
  const inputs = [...(isAllFresh ? [] : (stored.inputs ?? [])), ...addition.inputs];
  return { ...output.head(addition.site, inputs), profiles };
}

/** What the file is to hold. `isCovered` is false if the stored file has something that would then be lost. */
async function reconciled(
  path: string,
  bytes: Uint8Array,
  fresh: ProfilesDocument,
  output: ProfileOutput,
  addition: Addition,
): Promise<{ document: ProfilesDocument; isCovered: boolean }> {
  const { site, formerSites = [], withdrawn = [] } = addition;
  const stored = output.isMergeable ? await readProfiles(bytes).catch(() => undefined) : undefined;
  if (stored && ![site, ...formerSites].some((own) => isSameStation(own, stored.site))) {
    const problem = `holds the winds of another station, ${describeSite(stored.site)}`;
    throw new BraggwindError("invalid-data", `${path} ${problem}. Choose another output, or move that file.`);
  }
  if (stored && hasSameTiming(stored, fresh))
    return { document: merged(path, stored, fresh, output, addition), isCovered: true };
  if (!stored) await refuseToReplaceData(path);
  const spans = stored?.profiles.map(spanOf) ?? spansIn(bytes, output.format);
  const margin = output.format === "bufr" ? MINUTE : 0;
  return {
    document: fresh,
    isCovered: spans !== undefined && coversAll([...fresh.profiles, ...withdrawn].map(spanOf), spans, margin),
  };
}

function setAside(path: string, warn: Addition["warn"]): void {
  let number = 1;
  while (existsSync(`${path}.kept-${number}`)) number++;
  renameSync(path, `${path}.kept-${number}`);
  warn(
    `${path} held other profiles, which could not be merged with the new ones. It is kept as ${basename(path)}.kept-${number}.`,
  );
}

async function add(path: string, output: ProfileOutput, addition: Addition): Promise<void> {
  const fresh = { ...output.head(addition.site, addition.inputs), profiles: [...addition.profiles] };
  const old = bytesAt(path);
  if (old && addition.replaces) await refuseToReplaceData(path);
  const { document, isCovered } =
    old?.length && !addition.replaces
      ? await reconciled(path, old, fresh, output, addition)
      : { document: fresh, isCovered: true };
  const isFigure = output.format === "svg" || output.format === "png";
  if (document.profiles.length === 0) return void ((isCovered || isFigure) && rmSync(path, { force: true }));
  const bytes = encodeAll(await output.encoder(document, addition.explained), document.profiles);
  if (output.format === "bufr") numberUpdates(bytes, (old && messagesIn(old)) ?? [], addition.revisions ?? []);
  if (old && Buffer.compare(old, bytes) === 0) return;
  if (!isCovered && !isFigure) setAside(path, addition.warn);
  if (!isCovered && isFigure && !addition.isLive) addition.warn(`${path} now shows only this run's profiles.`);
  await writeOutput(path, bytes);
}

/** Folders are made as needed. The file is replaced whole or not at all, and is not touched if it is right already. */
export async function storeProfiles(path: string, output: ProfileOutput, addition: Addition): Promise<void> {
  let release: (() => void) | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    release = await takeLock(join(dirname(path), ".braggwind-lock"), dirname(path), PATIENCE);
    await add(path, output, addition);
  } catch (error) {
    throw error instanceof BraggwindError
      ? error
      : new BraggwindError("invalid-data", `cannot write ${path}: ${causeOf(error)}`);
  } finally {
    release?.();
  }
}

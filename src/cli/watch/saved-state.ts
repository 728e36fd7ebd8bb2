// A station's record of itself, and what a restart may change in it.
import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import * as v from "valibot";
import { siteSchema } from "../../observation/header.ts";
import type { Site } from "../../observation/model.ts";
import { isSameSite } from "../../observation/site.ts";
import { wrongCall } from "../command.ts";
import type { FileRecord } from "./folder-index.ts";
import type { Journal } from "./journal.ts";
import type { Problem, Problems } from "./problems.ts";

/** What must stay as it is while a station's state is kept, by the names that the user knows. */
export type Identity = { readonly folder: string } & Readonly<Record<string, string | number | undefined>>;

export interface SavedState {
  readonly identity: Identity;
  readonly site: Site;
  /** What it was before the options moved it. */
  readonly formerSites?: readonly Site[];
  readonly records: [string, FileRecord][];
  readonly pending: [clock: number, end: number][];
  /** The pending periods that have lost dwells to a mended file. */
  readonly mended?: readonly number[];
  readonly problems?: readonly Problem[];
}

const summary = v.looseObject({
  source: v.tupleWithRest([v.looseObject({ path: v.string() })], v.any()),
  site: siteSchema,
  periods: v.array(v.looseObject({ clock: v.number() })),
});
const schema = v.looseObject({
  identity: v.looseObject({ folder: v.string() }),
  site: siteSchema,
  records: v.array(v.tuple([v.string(), v.looseObject({ stamp: v.string(), summary: v.optional(summary) })])),
  pending: v.array(v.tuple([v.number(), v.number()])),
  formerSites: v.optional(v.array(siteSchema)),
  mended: v.optional(v.array(v.number())),
  problems: v.optional(v.array(v.looseObject({ time: v.string(), message: v.string() }))),
});

/** The radar's folder may have been renamed, by itself or with all that is about it. */
function withFolder(saved: SavedState, folder: string): SavedState {
  const moved = (path: string): string => resolve(folder, relative(saved.identity.folder, path));
  const records = saved.records.map(([path, { summary, ...record }]): [string, FileRecord] => [
    moved(path),
    {
      ...record,
      summary: summary && { ...summary, source: summary.source.map((file) => ({ ...file, path: moved(file.path) })) },
    },
  ]);
  return { ...saved, records };
}

/** Where the options correct the site, the files that were taken for strays are read again. */
function withStatedSite(saved: SavedState, stated: Site): SavedState {
  if (isSameSite(saved.site, stated)) return { ...saved, site: { ...saved.site, ...stated } };
  const records = saved.records.filter(([, { isStray }]) => !isStray);
  return {
    ...saved,
    records,
    site: { ...saved.site, ...stated },
    formerSites: [saved.site, ...(saved.formerSites ?? [])],
  };
}

/** `stated` is what the options say of the site. */
export function loadState(journal: Journal, identity: Identity, stated: Site, problems: Problems): SavedState {
  const saved = journal.read("state") as SavedState;
  if (!v.is(schema, saved as unknown)) {
    const problem = `The state in ${journal.folder} was damaged, so the radar's folder is processed afresh. Stored profiles are kept.`;
    if (journal.has("state")) problems.set("notice", "state", problem);
    return { identity, site: { ...journal.entryAt(journal.clocks.at(-1))?.site, ...stated }, records: [], pending: [] };
  }
  const hasMoved = saved.identity.folder !== identity.folder && !existsSync(saved.identity.folder);
  const changed = Object.keys(identity).find(
    (name) => saved.identity[name] !== identity[name] && !(name === "folder" && hasMoved),
  );
  if (changed) {
    const advice = `Choose another --output, or delete ${journal.folder} to process the whole folder again.`;
    throw wrongCall(`This output was begun with another ${changed}: ${saved.identity[changed] ?? "none"}. ${advice}`);
  }
  // An output that still fails will say so again.
  problems.restore((saved.problems ?? []).filter(({ kind }) => /^(file|period|notice)$/.test(kind)).toReversed());
  return withStatedSite(hasMoved ? withFolder(saved, identity.folder) : saved, stated);
}

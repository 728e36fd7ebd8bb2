// The package's entry points. deno.json lists them; the bundles, package.json's exports and dnt's follow from that.
import denoJson from "../deno.json" with { type: "json" };

export interface Entry {
  /** As in an exports map: `.` or `./plot`. */
  readonly subpath: string;
  /** From the root of the repository: `./src/plot/mod.ts`. */
  readonly source: string;
  /** The bundle's name without its extension: `mod` or `plot`. */
  readonly bundle: string;
}

export const ENTRIES: readonly Entry[] = Object.entries(denoJson.exports).map(([subpath, source]) => ({
  subpath,
  source,
  bundle: subpath === "." ? "mod" : subpath.slice("./".length),
}));

export type Conditions = Record<string, string>;

/** An exports map, with the conditions of each entry in the order in which a resolver must try them. */
export function exportsMap(conditionsOf: (entry: Entry) => Conditions): Record<string, Conditions | string> {
  const entries = ENTRIES.map((entry) => [entry.subpath, conditionsOf(entry)]);
  return { ...Object.fromEntries(entries), "./package.json": "./package.json" };
}

/** Where `npm run build` puts an entry. */
export function bundledConditions({ source, bundle }: Entry): Conditions {
  return {
    types: source.replace(/^\.(.*)\.ts$/, "./dist/types$1.d.ts"),
    workerd: `./dist/workerd/${bundle}.js`,
    default: `./dist/${bundle}.js`,
  };
}

// All that the planner's user has chosen, and its form in the page's address.
import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { DEFAULT_TARGET, OPTIMIZE_OPTIONS } from "../../../src/design/internal.ts";
import { type Layout, validateLayout } from "../../../src/design/mod.ts";
import { optionsSchema, resolveOptions } from "../../../src/internal.ts";
import { BraggwindError } from "../../../src/mod.ts";

export interface Project {
  readonly layout: Layout;
  /** m/s. */
  readonly target?: number;
  /** Metres, for the search. */
  readonly maxBaseline?: number;
}

const PREFIX = "#planner/";
/** Bytes of JSON: more than the largest layout needs. */
const LONGEST_PROJECT = 1_000_000;
const settingsSchema = optionsSchema({ target: OPTIMIZE_OPTIONS.target, maxBaseline: OPTIMIZE_OPTIONS.maxBaseline });

export function validateProject({ layout, target, maxBaseline }: Project): Project {
  resolveOptions(settingsSchema, { target, maxBaseline });
  return { layout: validateLayout(layout), target, maxBaseline };
}

export function targetOf({ target = DEFAULT_TARGET }: Project): number {
  return target;
}

/** Deflated JSON in base64url, which mail and chat programs leave whole. */
export function fragmentOf(project: Project): string {
  const packed = strFromU8(deflateSync(strToU8(JSON.stringify(project))), true);
  return PREFIX + btoa(packed).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function unpack(text: string): Project {
  try {
    const packed = strToU8(atob(text.replaceAll("-", "+").replaceAll("_", "/")), true);
    return { ...JSON.parse(strFromU8(inflateSync(packed, { out: new Uint8Array(LONGEST_PROJECT) }))) };
  } catch (cause) {
    throw new BraggwindError("invalid-data", "The layout in this address is damaged or cut short.", { cause });
  }
}

/** Undefined if the fragment holds no project. */
export function projectIn(fragment: string): Project | undefined {
  return fragment.startsWith(PREFIX) ? validateProject(unpack(fragment.slice(PREFIX.length))) : undefined;
}

const STORE_KEY = "braggwind-planner";

/** For when the address is another view's, and the page is then reloaded. It lasts as long as the tab. */
export function remember(fragment: string): void {
  try {
    sessionStorage.setItem(STORE_KEY, fragment);
  } catch {
    // A browser may deny a page its storage.
  }
}

export function rememberedProject(): Project | undefined {
  try {
    return projectIn(sessionStorage.getItem(STORE_KEY) ?? "");
  } catch {
    return undefined;
  }
}

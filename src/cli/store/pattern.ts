import { dirname } from "node:path";
import type { Site } from "../../observation/model.ts";
import { suggestion } from "../../options/suggestion.ts";
import type { WindProfile } from "../../profile/model.ts";
import { clip } from "../../schema.ts";
import { wrongCall } from "../command.ts";

/** Each field of time, as a part of an ISO 8601 time without its colons. */
const TIME_FIELDS: Readonly<Record<string, readonly [from: number, to: number]>> = {
  date: [0, 10],
  year: [0, 4],
  month: [5, 7],
  day: [8, 10],
  hour: [11, 13],
  minute: [13, 15],
  time: [11, 17],
};
const FIELDS = ["site", "mode", ...Object.keys(TIME_FIELDS)];
/** From the longest to the shortest: the fields of which any one gives that part of a time. */
const CALENDAR = [
  ["year", "date"],
  ["month", "date"],
  ["day", "date"],
  ["hour", "time"],
  ["minute", "time"],
];
const FIELD = /\{(\w+)\}/g;

/** Whether an output has a field in it. Other braces are part of a plain name. */
export function isPattern(output: string | undefined): output is string {
  return FIELDS.some((name) => output?.includes(`{${name}}`));
}

/** A name from a file, as one step of a path on any system. As in a URL, different names stay different. */
function pathSafe(name: string): string {
  const escaped = (text: string): string =>
    Array.from(new TextEncoder().encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join(
      "",
    );
  return name.replace(/[\p{C}/\\:*?"<>|%]|^[. -]|[. ]$/gu, escaped);
}

/** A site without a name goes by its position. */
export function siteLabel({ name, latitude, longitude }: Site): string {
  if (name) return pathSafe(name);
  if (latitude === undefined || longitude === undefined) return "unnamed";
  const [north, east] = [latitude, longitude].map((degrees) => Math.abs(degrees).toFixed(2));
  return `${north}${latitude < 0 ? "S" : "N"}_${east}${longitude < 0 ? "W" : "E"}`;
}

export class OutputPattern {
  readonly text: string;
  readonly #fields: ReadonlySet<string>;

  constructor(text: string) {
    this.text = text;
    this.#fields = new Set(Array.from(text.matchAll(FIELD), ([, name]) => name));
    for (const name of this.#fields) {
      if (FIELDS.includes(name)) continue;
      const advice = suggestion(name, FIELDS) || ` Choose from ${FIELDS.join(", ")}.`;
      throw wrongCall(`--output has the unknown field {${clip(name)}}.${advice}`);
    }
    if (text.endsWith("/")) throw wrongCall(`--output ${text} is a folder. Name a file.`);
  }

  /** Whether each site gets files of its own. */
  get separatesSites(): boolean {
    return this.#fields.has("site");
  }

  /** Whether each day, or each part of one, gets files of its own. */
  get separatesDays(): boolean {
    return CALENDAR.slice(0, 3).every((names) => names.some((name) => this.#fields.has(name)));
  }

  /** The innermost folder that holds all the files. */
  get root(): string {
    return dirname(`${this.text.split(FIELD)[0]}x`);
  }

  /** The file of a profile, by its start in UTC. */
  pathOf(site: Site, { start, mode }: Pick<WindProfile, "start" | "mode">): string {
    return this.text.replace(FIELD, (_, name: string) => {
      if (name === "site") return siteLabel(site);
      return name === "mode" ? pathSafe(mode || "default") : start.replaceAll(":", "").slice(...TIME_FIELDS[name]);
    });
  }

  /** Whether a path may be one of a site's files. */
  matches(site: Site, path: string): boolean {
    const literal = (text: string): string => text.replace(/\W/g, "\\$&");
    const parts = this.text
      .split(FIELD)
      .map((part, i) => (i % 2 === 0 ? literal(part) : part === "site" ? literal(siteLabel(site)) : ".+"));
    return new RegExp(`^${parts.join("")}$`).test(path);
  }

  /** The part of a time that the paths hold, from the year down. Once it has changed, earlier files get no more. */
  epochOf(start: string): string {
    const lacking = CALENDAR.findIndex((names) => !names.some((name) => this.#fields.has(name)));
    return start.split(/[-T:]/, lacking < 0 ? CALENDAR.length : lacking).join();
  }
}

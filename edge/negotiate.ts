import type { Context } from "hono";
import { accepts } from "hono/accepts";
import { FORMATS, type Format } from "../src/internal.ts";
import { refuse } from "./problem.ts";

interface MediaRange {
  readonly type: string;
  readonly q: number;
}

/** A format's media type without its parameters. */
export function essenceOf(format: Format): string {
  return FORMATS[format].mediaType.split(";")[0];
}

/** As in RFC 9110, the most exact range that covers a type gives its weight. A tie goes to the exact, then the first. */
function preferredOf(types: readonly string[], ranges: readonly MediaRange[]): string | undefined {
  const names = ranges.map(({ type }) => type.toLowerCase());
  const bids = types.flatMap((type) => {
    const places = [type, type.replace(/\/.*/, "/*"), "*/*", "*"].map((name) => names.indexOf(name));
    const vagueness = places.findIndex((place) => place >= 0);
    const place = places[vagueness];
    return vagueness >= 0 && ranges[place].q > 0 ? { type, q: ranges[place].q, vagueness, place } : [];
  });
  return bids.sort((a, b) => b.q - a.q || a.vagueness - b.vagueness || a.place - b.place)[0]?.type;
}

/** The one of `offered` that the Accept header prefers; JSON where it does not mind. */
export function acceptedFormat(context: Context, offered: readonly Format[]): Format {
  const formats = [...new Set<Format>(["json", ...offered])];
  const supports = formats.map(essenceOf);
  const match = (ranges: MediaRange[]): string => preferredOf(supports, ranges) ?? "";
  const type = accepts(context, { header: "Accept", supports, default: supports[0], match });
  if (type) return formats[supports.indexOf(type)];
  throw refuse("not-acceptable", `Accept: this route writes ${supports.join(", ")}.`, "Accept");
}

import type { Context } from "hono";
import { accepts } from "hono/accepts";
import { FORMATS, type Format } from "../src/formats/write/formats.ts";
import { refuse } from "./problem.ts";

const ANY_TYPE = /(^|,)\s*\*(\/\*)?\s*(;|,|$)/;

/** A format's media type without its parameters. */
export function essenceOf(format: Format): string {
  return FORMATS[format].mediaType.split(";")[0];
}

/** The one of `offered` that the Accept header prefers; JSON if it takes anything. */
export function acceptedFormat(context: Context, offered: readonly Format[]): Format {
  const header = context.req.header("Accept");
  const supports = offered.map(essenceOf);
  const preferred = offered[supports.indexOf(accepts(context, { header: "Accept", supports, default: "" }))];
  if (preferred) return preferred;
  if (!header || ANY_TYPE.test(header)) return "json";
  throw refuse("not-acceptable", `Accept: this route writes ${supports.join(", ")}.`, "Accept");
}

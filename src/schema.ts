// Building blocks of the schemas that check observations, layouts and options, and their error messages.
import * as v from "valibot";
import { BraggwindError, type ErrorCode, fieldError } from "./errors.ts";

export type Schema<T> = v.GenericSchema<unknown, T>;

export const finite: Schema<number> = v.pipe(v.number(), v.finite());
export const positive: Schema<number> = v.pipe(v.number(), v.finite(), v.gtValue(0));

export function between(least: number, most: number): Schema<number> {
  return v.pipe(v.number(), v.minValue(least), v.maxValue(most));
}

export function wholeBetween(least: number, most: number): Schema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
}

const LONGEST_QUOTE = 60;
const WANTED: Record<string, string> = {
  finite: "a finite number",
  integer: "a whole number",
  number: "a number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  strict_object: "an object",
};

/** Shortens users' text for a message. */
export function clip(text: string): string {
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

const BOUNDS: Record<string, string> = { ">=": "at least ", "<=": "at most ", ">": "more than ", "<": "less than " };

/** Valibot's notation, such as `>=1` or `("a" | "b")`, in plain words. */
function inWords(expected: string): string {
  const bounded = expected.replace(/^[<>]=?/, (sign) => BOUNDS[sign]);
  const choices = bounded.replace(/^\((.*)\)$/, "$1").split(" | ");
  return choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}` : bounded;
}

function describe(issue: v.BaseIssue<unknown>): string {
  if (issue.path?.at(-1)?.origin === "key") return issue.expected === "never" ? "is not a known name" : "is missing";
  if (issue.type === "check" || issue.type === "custom" || issue.type === "raw_transform") return issue.message;
  const subject = issue.type.endsWith("_length") ? "a length of " : "";
  return `expected ${subject}${WANTED[issue.type] ?? inWords(issue.expected ?? "something else")}, found ${clip(issue.received)}`;
}

/** Checks `input`, or throws an error that names the first bad field, as a path below `root`. */
export function parseWith<T>(schema: Schema<T>, input: unknown, code: ErrorCode, root = ""): T {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const steps = (issue.path ?? []).map(({ key }) => (typeof key === "number" ? `[${key}]` : `.${clip(String(key))}`));
  const field = (root + steps.join("")).replace(/^\./, "");
  throw field ? fieldError(code, field, describe(issue)) : new BraggwindError(code, describe(issue));
}

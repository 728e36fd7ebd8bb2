// An option is defined once, as data. The library, the command, the endpoint and the page all read that definition.
import * as v from "valibot";
import { fieldError } from "../errors.ts";
import { between, clip, parseWith, type Schema, wholeBetween } from "../schema.ts";

interface Described<T> {
  /** One sentence for help texts, with the unit. */
  readonly summary: string;
  readonly default?: T;
}

interface Bounded {
  readonly least: number;
  readonly most: number;
}

export type OptionDefinition =
  | (Described<boolean> & { readonly type: "boolean" })
  | (Described<number> & Bounded & { readonly type: "number" | "integer" })
  | (Described<readonly number[]> & Bounded & { readonly type: "numbers"; readonly longest: number })
  | (Described<string> & {
      readonly type: "choice";
      readonly choices: readonly string[];
      readonly formerNames?: readonly string[];
    })
  | (Described<string> & { readonly type: "text"; readonly longest: number; readonly isList?: boolean });

/** A definition for every field of `Options`. */
export type OptionDefinitions<Options> = { readonly [Name in keyof Options]-?: OptionDefinition };

const TRUTH: Record<string, boolean> = { "": true, true: true, "1": true, false: false, "0": false };

export function valueSchema(definition: OptionDefinition): Schema<unknown> {
  switch (definition.type) {
    case "boolean":
      return v.boolean();
    case "number":
      return between(definition.least, definition.most);
    case "integer":
      return wholeBetween(definition.least, definition.most);
    case "numbers":
      return v.pipe(
        v.array(between(definition.least, definition.most)),
        v.minLength(1),
        v.maxLength(definition.longest),
      );
    case "choice":
      return v.picklist([...definition.choices, ...(definition.formerNames ?? [])]);
    case "text":
      return v.pipe(v.string(), v.maxLength(definition.longest));
  }
}

/** The schema that checks a set of options and fills in their defaults. */
export function optionsSchema<Options>(definitions: OptionDefinitions<Options>): Schema<Options> {
  const entries = Object.entries<OptionDefinition>(definitions).map(([name, definition]) => [
    name,
    v.optional(v.pipe(valueSchema(definition), v.description(definition.summary)), definition.default),
  ]);
  return v.strictObject(Object.fromEntries(entries)) as Schema<unknown> as Schema<Options>;
}

/** Checks options and fills in their defaults. An unknown name is an error, since a typo would pass silently. */
export function resolveOptions<Options>(schema: Schema<Options>, options: unknown): Options {
  return parseWith(schema, options ?? {}, "invalid-option");
}

/** `verticalCorrection` as the command spells it: `vertical-correction`. */
export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function numberFromText(text: string, name: string): number {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (Number.isNaN(value)) throw fieldError("invalid-option", name, `expected a number, found "${clip(text)}"`);
  return value;
}

/** One number, or FIRST:LAST:STEP for those from FIRST up to LAST, of which there may be `longest`. */
function numbersFromText(text: string, name: string, longest: number): number[] {
  const parts = text.split(":").map((part) => numberFromText(part, name));
  if (parts.length === 1) return parts;
  const [first, last, step] = parts;
  // The margin keeps LAST where the division falls just short, as 0.3 / 0.1 does.
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  if (parts.length !== 3 || !(step > 0 && count >= 1)) {
    throw fieldError(
      "invalid-option",
      name,
      `expected FIRST:LAST:STEP, rising, as in 100:3000:50, found "${clip(text)}"`,
    );
  }
  if (count === 1 && last > first) {
    throw fieldError("invalid-option", name, `the step of "${clip(text)}" passes its end. Write FIRST:LAST:STEP`);
  }
  if (count > longest) throw fieldError("invalid-option", name, `"${clip(text)}" gives more than ${longest} values`);
  return Array.from({ length: count }, (_, i) => Number((first + i * step).toPrecision(12)));
}

function valueFromText(definition: OptionDefinition, text: string, name: string): unknown {
  if (definition.type === "choice" || definition.type === "text") return text;
  if (definition.type === "numbers")
    return text.split(",").flatMap((part) => numbersFromText(part, name, definition.longest));
  if (definition.type !== "boolean") return numberFromText(text, name);
  if (Object.hasOwn(TRUTH, text.toLowerCase())) return TRUTH[text.toLowerCase()];
  throw fieldError("invalid-option", name, `expected true or false, found "${clip(text)}"`);
}

/**
 * Turns flags or query parameters into checked options, without filling in defaults. A name may be in camelCase or
 * kebab-case, and a switch may be turned off as `no-name`. A list that is given again is added to.
 */
export function optionsFromText<Options>(
  definitions: OptionDefinitions<Options>,
  entries: Iterable<readonly [string, string]>,
): Partial<Options> {
  const known = new Map(Object.entries<OptionDefinition>(definitions).map((entry) => [kebabCase(entry[0]), entry]));
  const options: Record<string, unknown> = {};
  for (const [given, text] of entries) {
    const spelt = kebabCase(given);
    const isNegated = !known.has(spelt) && spelt.startsWith("no-");
    const found = known.get(isNegated ? spelt.slice("no-".length) : spelt);
    if (!found || (isNegated && found[1].type !== "boolean")) {
      throw fieldError("invalid-option", clip(given), "is not a known option");
    }
    const [name, definition] = found;
    const isAdded = Object.hasOwn(options, name) && definition.type === "text" && definition.isList;
    const whole = isAdded ? `${options[name]},${text}` : text;
    const value = parseWith(valueSchema(definition), valueFromText(definition, whole, given), "invalid-option", given);
    if (Object.hasOwn(options, name) && !isAdded) throw fieldError("invalid-option", given, "is given twice");
    options[name] = isNegated ? !value : value;
  }
  return options as Partial<Options>;
}

/** The members of `options` that `definitions` knows, for handing a merged set to the stages that own its parts. */
export function pickOptions<Options>(definitions: OptionDefinitions<Options>, options: object): Partial<Options> {
  return Object.fromEntries(
    Object.entries(options).filter(([name]) => Object.hasOwn(definitions, name)),
  ) as Partial<Options>;
}

// The building blocks of a station file's schema.
import * as v from "valibot";
import { isFields } from "../formats/read/draft.ts";
import { nearestWord } from "../options/suggestion.ts";
import { clip, type Schema } from "../schema.ts";

const MOST_ENTRIES = 1000;

export const text: Schema<string> = v.pipe(v.string(), v.minLength(1), v.maxLength(4096));

export function listOf(item: Schema<unknown>, most = MOST_ENTRIES): Schema<unknown[]> {
  return v.pipe(v.array(item), v.maxLength(most));
}

/** A table whose keys are optional unless they are `required`. An unknown one is named, with the nearest that is known. */
export function table(
  entries: Readonly<Record<string, Schema<unknown>>>,
  required: readonly string[] = [],
): Schema<Record<string, unknown>> {
  const names = Object.keys(entries);
  const unknownIn = (input: object): string | undefined => Object.keys(input).find((key) => !names.includes(key));
  return v.pipe(
    v.custom<Record<string, unknown>>(isFields, "expected a table of keys and values"),
    v.check(
      (input) => unknownIn(input) === undefined,
      ({ input }) => {
        const key = clip(unknownIn(input) ?? "");
        return `"${key}" is not a known key. The nearest is "${nearestWord(key, names).nearest}".`;
      },
    ),
    v.object(
      Object.fromEntries(
        names.map((name) => [name, required.includes(name) ? entries[name] : v.optional(entries[name])]),
      ),
    ),
  );
}

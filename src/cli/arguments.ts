// Splits a command line. `util.parseArgs` would refuse `--min-snr -20`, since the value looks like an option.

import { kebabCase, type OptionDefinition } from "../options/definition.ts";
import { suggestion } from "../options/suggestion.ts";
import { clip } from "../schema.ts";
import { wrongCall } from "./command.ts";

export interface Arguments {
  readonly operands: string[];
  /** Names without their dashes, and values as typed. A bare switch has the value "". */
  readonly flags: [name: string, text: string][];
  readonly fileLists: Record<string, string[]>;
}

const SHORT_NAMES: Record<string, string> = { "-o": "--output", "-f": "--format", "-j": "--jobs" };

/** The one-letter spelling of an option, if it has one. */
export function shortNameOf(flag: string): string | undefined {
  return Object.keys(SHORT_NAMES).find((short) => SHORT_NAMES[short] === flag);
}

function isOperand(word: string): boolean {
  return word === "-" || !word.startsWith("-");
}

/** `listNames` are those of `definitions` that take every word up to the next option. */
export function parseArguments(
  words: readonly string[],
  definitions: Record<string, OptionDefinition>,
  listNames: readonly string[] = [],
): Arguments {
  const takesValue = new Map<string, boolean>();
  for (const [name, { type }] of Object.entries(definitions)) {
    takesValue.set(`--${kebabCase(name)}`, type !== "boolean");
    if (type === "boolean") takesValue.set(`--no-${kebabCase(name)}`, false);
  }
  const { operands, flags, fileLists }: Arguments = { operands: [], flags: [], fileLists: {} };
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word === "--") return { operands: operands.concat(words.slice(i + 1)), flags, fileLists };
    if (isOperand(word)) {
      operands.push(word);
      continue;
    }
    const [typed, attached] = word.split(/=(.*)/s) as [string, string?];
    const flag = SHORT_NAMES[typed] ?? kebabCase(typed);
    if (!takesValue.has(flag)) {
      throw wrongCall(`${clip(typed)} is not an option of this command.${suggestion(typed, [...takesValue.keys()])}`);
    }
    const text: string | undefined = attached ?? (takesValue.get(flag) ? words[++i] : "");
    if (text === undefined || (attached === undefined && text.startsWith("--")))
      throw wrongCall(`${flag} needs a value.`);
    const list = listNames.find((name) => `--${kebabCase(name)}` === flag);
    if (list === undefined) {
      flags.push([flag.slice("--".length), text]);
      continue;
    }
    fileLists[list] ??= [];
    fileLists[list].push(text);
    while (i + 1 < words.length && isOperand(words[i + 1])) fileLists[list].push(words[++i]);
  }
  return { operands, flags, fileLists };
}

// Which format a command writes.

import { FORMATS, type Format, type FormatDescription } from "../formats/write/formats.ts";
import type { OptionDefinition } from "../options/definition.ts";
import { type Call, wrongCall } from "./command.ts";

function formatOfEnding(path: string): Format | undefined {
  const name = path.toLowerCase().replace(/\.gz$/, "");
  const found = Object.entries<FormatDescription>(FORMATS).find(([, { ending }]) => name.endsWith(ending));
  return (found?.[0] as Format | undefined) ?? (/\.(cdf|netcdf)$/.test(name) ? "netcdf" : undefined);
}

/** `--format`, or else what the ending of `--output` says, or else `fallback`. */
export function chooseFormat<Choice extends Format>(
  { options, output }: Pick<Call<{ format: NoInfer<Choice> }>, "options" | "output">,
  choices: readonly Choice[],
  fallback: NoInfer<Choice> = choices[0],
): Choice {
  const format = options.format ?? formatOfEnding(output ?? "") ?? fallback;
  if (!choices.includes(format as Choice)) {
    throw wrongCall(`--output ${output} asks for ${format}, but this command writes ${choices.join(", ")}.`);
  }
  if (FORMATS[format].isBinary && output === undefined && process.stdout.isTTY) {
    throw wrongCall(`${format} is binary, and would garble the terminal. Use --output, or a pipe.`);
  }
  return format as Choice;
}

/** The definition of `--format`, for a command that passes the same `choices` to `chooseFormat`. */
export function formatFlag(choices: readonly Format[]): OptionDefinition {
  return { type: "choice", choices, summary: `By default what the ending of --output says, or else ${choices[0]}.` };
}

// Which format a command writes.

import { FORMATS, type Format, type FormatDescription } from "../formats/write/formats.ts";
import type { OptionDefinition } from "../options/definition.ts";
import { type Call, wrongCall } from "./command.ts";

/** Endings that promise a format which no command writes. A program would fail to open what we put there. */
const FOREIGN_ENDING = /\.(xlsx?|ods|jpe?g|pdf|html?|xml|tsv|np[yz]|mat|parquet|grib2?|h5|hdf5?|zarr|zip|bz2|xz|zst)$/;

function formatOfEnding(path: string): string | undefined {
  const name = path.toLowerCase().replace(/\.gz$/, "");
  const found = Object.entries<FormatDescription>(FORMATS).find(([, { ending }]) => name.endsWith(ending));
  return found?.[0] ?? (/\.(cdf|netcdf)$/.test(name) ? "netcdf" : FOREIGN_ENDING.exec(name)?.[1]);
}

/** `--format`, or else what the ending of `--output` says, or else `fallback`. */
export function chooseFormat<Choice extends Format>(
  { options, output }: Pick<Call<{ format: NoInfer<Choice> }>, "options" | "output">,
  choices: readonly Choice[],
  fallback: NoInfer<Choice> = choices[0],
): Choice {
  const format = options.format ?? formatOfEnding(output ?? "") ?? fallback;
  if (!choices.includes(format as Choice)) {
    const asker = options.format ? "--format" : `--output ${output}`;
    throw wrongCall(`${asker} asks for ${format}, but this command writes ${choices.join(", ")}.`);
  }
  if (FORMATS[format as Choice].isBinary && output === undefined && process.stdout.isTTY) {
    throw wrongCall(`${format} is binary, and would garble the terminal. Use --output, or a pipe.`);
  }
  return format as Choice;
}

/** An observation is megabytes of encoded arrays, which nobody can read as they scroll by. */
export function refuseTerminal(output: string | undefined): void {
  if (output !== undefined || !process.stdout.isTTY) return;
  throw wrongCall("An observation would flood the terminal. Use --output, or a pipe such as `| braggwind winds -`.");
}

/** The definition of `--format`, for a command that passes the same `choices` to `chooseFormat`. */
export function formatFlag(choices: readonly Format[]): OptionDefinition {
  return { type: "choice", choices, summary: `By default what the ending of --output says, or else ${choices[0]}.` };
}

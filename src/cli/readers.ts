// The options of every command that reads observations, with the readers that users add.

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { BraggwindError, fieldError } from "../errors.ts";
import { checkedReaders, type LibraryReadOptions, READ_OPTIONS, type ReadOptions } from "../formats/read/options.ts";
import { type OptionDefinitions, pickOptions } from "../options/definition.ts";
import { PROGRAM_OPTIONS } from "../options/program.ts";

export interface FileOptions extends ReadOptions {
  reader?: string;
}

/** The endpoint takes `READ_OPTIONS` alone, so no request can make it load code. */
export const FILE_OPTIONS: OptionDefinitions<FileOptions> = {
  ...READ_OPTIONS,
  reader: PROGRAM_OPTIONS.reader,
};

/** Those of a command's options that are about reading. Each thread loads the module for itself. */
export async function readOptionsOf(options: FileOptions): Promise<LibraryReadOptions> {
  const picked = pickOptions(READ_OPTIONS, options);
  const { reader } = options;
  if (reader === undefined) return picked;
  try {
    const module = await import(pathToFileURL(resolve(reader)).href);
    return { ...picked, readers: checkedReaders([module.default].flat()) };
  } catch (error) {
    const problem =
      error instanceof BraggwindError
        ? "its default export is not a reader, with a name, recognises and read"
        : (error as Error).message;
    throw fieldError("invalid-option", "reader", `${reader} cannot be used: ${problem}`);
  }
}

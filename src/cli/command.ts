// What a command is, and what it is handed.

import { BraggwindError } from "../errors.ts";
import type { OptionDefinitions } from "../options/definition.ts";
import type { Station } from "../options/station.ts";

/** A result: whole, or in pieces so that a long one is never held in memory. */
export type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;

/** One run of a command. */
export interface Call<Options> {
  /** The words that are not options. */
  readonly operands: readonly string[];
  /** The options that were given, over those of the station file: checked, without their defaults. */
  readonly options: Partial<Options>;
  /** Those alone that were typed, with `output`. */
  readonly flags: Partial<Options>;
  /** Its paths lead from the working folder. */
  readonly station?: Station;
  /** The paths after each of the command's `fileLists` that was given. */
  readonly fileLists: Readonly<Record<string, readonly string[] | undefined>>;
  /** The value of `--output`; undefined for standard output. */
  readonly output: string | undefined;
  /** The bytes of a file, or of standard input for `-`. */
  read(path: string): Promise<Uint8Array>;
  /** Writes the result, once. A file is written whole or not at all, and never over an operand or a file read. */
  write(content: Content): Promise<void>;
}

/** One station of a folder. */
export interface Member<Options> {
  /** That of its file. */
  readonly name: string;
  /** Reads the station file, which may fail. */
  call(): Promise<Call<Options>>;
}

export interface Command<Options = object> {
  /** The paragraph under the usage line. */
  readonly description: string;
  /** How many operands it takes, and what the usage line calls one. Without this it takes none. */
  readonly operands?: { readonly name: string; readonly least: number; readonly most: number };
  readonly options: OptionDefinitions<Options>;
  /** Options that take every path up to the next option, as `--reference a b c` does, each with its summary. */
  readonly fileLists?: Readonly<Record<string, string>>;
  /** Whether it takes `--output`. */
  readonly hasOutput?: boolean;
  /** Whether `--output` may have fields such as {date}. The command then writes through an `OutputPattern`. */
  readonly takesOutputPattern?: boolean;
  /** Whether its output is an observation, which may replace an earlier one. A result may not. */
  readonly writesObservations?: boolean;
  /** The options that most users need, which the help lists first. The others are then grouped by their subjects. */
  readonly mainOptions?: readonly string[];
  /** Whole command lines. */
  readonly examples?: readonly string[];
  /** Throws a BraggwindError to fail: the code `invalid-option` gives the exit status 2, and any other 1. */
  run(call: Call<Options>): Promise<void>;
  /** For `--station FOLDER`, if its stations are not to be run one after another. `flags` are for all of them. */
  runNetwork?(members: readonly Member<Options>[], flags: Partial<Options>): Promise<void>;
}

/** A word that leads to more commands, as `braggwind` and `design` do. */
export interface CommandGroup {
  readonly description: string;
  /** What `--version` prints. */
  version?(): Promise<string>;
  readonly commands: Readonly<Record<string, CommandEntry>>;
}

export interface CommandEntry {
  /** One line for the list of commands. */
  readonly summary: string;
  /** Imports the command, so that a run pays only for the one it uses. */
  load(): Promise<{ readonly command: Command | CommandGroup }>;
}

export const EXIT_BAD_DATA = 1;
export const EXIT_WRONG_CALL = 2;

/** An error in how the command was called. */
export function wrongCall(message: string): BraggwindError {
  return new BraggwindError("invalid-option", message);
}

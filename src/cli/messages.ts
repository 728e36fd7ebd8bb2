// Everything that goes to standard error.
import { AsyncLocalStorage } from "node:async_hooks";
import { fstatSync, writeSync } from "node:fs";
import { getSystemErrorMap, inspect } from "node:util";
import { BraggwindError } from "../errors.ts";
import { printable } from "../formats/write/text.ts";
import { EXIT_BAD_DATA } from "./command.ts";

/** Returns to the start of the line and blanks it. */
const CLEAR_LINE = "\r\x1b[K";

let isStatusShown = false;
const speaker = new AsyncLocalStorage<string>();

// A message that cannot be written is lost, but the work and its results must not be.
process.stderr.on("error", () => {});

/** Prints one line as it stands. A file is written directly, since a stream would stay broken after a full disk. */
export function log(line: string): void {
  try {
    if (fstatSync(2).isFile()) writeSync(2, `${line}\n`);
    else process.stderr.write(`${line}\n`);
  } catch {
    // There is nowhere left to say so.
  }
}

/** Shows a line that the next one replaces, on a terminal only. Without text it removes the line. */
export function showStatus(text = ""): void {
  if (!(text || isStatusShown) || !process.stderr.isTTY || process.env.TERM === "dumb") return;
  process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
  isStatusShown = text !== "";
}

/** Puts a station's name before every message of some work. */
export function speakingFor<Result>(name: string, work: () => Result): Result {
  return speaker.run(`${name}: `, work);
}

/** Prints one line. It may hold users' text, so control characters are made visible. */
export function warn(message: string): void {
  showStatus();
  log(`braggwind: ${printable((speaker.getStore() ?? "") + message)}`);
}

/** The cause of a failure in words, without a stack or the name of a system call. */
export function causeOf(error: unknown): string {
  if (error instanceof BraggwindError) return error.message;
  const { errno, code, message } = error as NodeJS.ErrnoException;
  if (errno !== undefined) return getSystemErrorMap().get(errno)?.[1] ?? message;
  if (process.env.BRAGGWIND_DEBUG) log(inspect(error));
  return `unexpected failure: ${message ?? code ?? error} (set BRAGGWIND_DEBUG=1 for the stack, and please report it)`;
}

/** Says what was skipped. The command carries on, but will end with the status for bad data. */
export function reportBadData(message: string): void {
  warn(message);
  process.exitCode = EXIT_BAD_DATA;
}

export function hasFailed(): boolean {
  return Boolean(process.exitCode);
}

/** "1 file", "2 files". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

// Writes a result to standard output, or to a file whole or not at all.

import {
  accessSync,
  type BigIntStats,
  constants,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { BraggwindError } from "../errors.ts";
import { type Content, wrongCall } from "./command.ts";
import { draftIn } from "./drafts.ts";
import { nameOf, STANDARD_INPUT } from "./input.ts";
import { causeOf, showStatus } from "./messages.ts";

type Pieces = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

const STANDARD_OUTPUT = /^(-|\/dev\/stdout|\/dev\/fd\/1|\/proc\/self\/fd\/1)$/;
/** Names of files that are already open. Whoever opened them would lose a replacement. */
const DESCRIPTOR = /^\/(dev\/stderr|(dev|proc\/self)\/fd\/\d+)$/;
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Undefined for the spellings of standard output. */
export function outputPathOf(text: string | undefined): string | undefined {
  if (text === "") throw wrongCall("--output needs a path.");
  return text === undefined || STANDARD_OUTPUT.test(text) ? undefined : text;
}

function statusOf(path: string): BigIntStats | undefined {
  try {
    return path === STANDARD_INPUT ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Compares the files and not their names, so that links and other spellings are caught. */
export function refuseToOverwrite(output: string | undefined, inputs: Iterable<string>): void {
  const target = output === undefined ? undefined : statusOf(output);
  if (!target?.isFile()) return;
  for (const input of inputs) {
    const source = statusOf(input);
    if (source?.ino === target.ino && source.dev === target.dev) {
      throw wrongCall(`--output ${output} would overwrite an input (${nameOf(input)}). Choose another path.`);
    }
  }
}

/** The file that a path leads to, which need not exist yet. Replacing that keeps a symbolic link a link. */
function targetOf(path: string): string {
  const folder = realpathSync(dirname(path));
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
}

function isReplaceable(path: string): boolean {
  return !DESCRIPTOR.test(path) && (statSync(path, { throwIfNoEntry: false })?.isFile() ?? true);
}

/** Fails before the work is done, rather than after it. */
export function checkWritable(path: string): void {
  const status = statusOf(path);
  if (status?.isDirectory() || path.endsWith("/")) throw wrongCall(`--output ${path} is a folder. Name a file.`);
  try {
    if (status) accessSync(path, constants.W_OK);
    if (isReplaceable(path)) accessSync(dirname(targetOf(path)), constants.W_OK);
  } catch (error) {
    throw wrongCall(`--output ${path} cannot be written: ${causeOf(error)}.`);
  }
}

async function writeStandardOutput(pieces: Pieces): Promise<void> {
  if (fstatSync(1).isFile()) {
    // The stream of a file takes a short write, as on a full disk, for a whole one. This call writes on until it fails.
    for await (const piece of pieces) writeFileSync(1, piece);
    return;
  }
  // The callback below gets the same error.
  process.stdout.on("error", () => {});
  for await (const piece of pieces) {
    if (process.stdout.isTTY) showStatus();
    await new Promise<void>((done, fail) => process.stdout.write(piece, (error) => (error ? fail(error) : done())));
  }
}

async function writeFile(path: string, pieces: Pieces): Promise<void> {
  const { chmod, rename, writeFile } = await import("node:fs/promises");
  if (!isReplaceable(path)) return writeFile(path, pieces, { flag: "a" });
  const target = targetOf(path);
  const draft = draftIn(dirname(target));
  const discard = (): void => rmSync(draft, { force: true });
  const abandon = (signal: NodeJS.Signals): void => {
    discard();
    showStatus();
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.once(signal, abandon);
  try {
    const mode = statSync(target, { throwIfNoEntry: false })?.mode;
    await writeFile(draft, pieces, { flag: "wx", mode, flush: true });
    if (mode !== undefined) await chmod(draft, mode);
    await rename(draft, target);
  } finally {
    discard();
    for (const signal of ENDING_SIGNALS) process.off(signal, abandon);
  }
}

async function gzipped(pieces: Pieces): Promise<Pieces> {
  const [{ pipeline }, { createGzip }] = await Promise.all([import("node:stream"), import("node:zlib")]);
  // A failure reaches whoever reads the stream.
  return pipeline(pieces, createGzip(), () => {});
}

/** Writes to `path`, through gzip if it ends in `.gz`, or else to standard output. */
export async function writeOutput(path: string | undefined, content: Content): Promise<void> {
  const pieces = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
  try {
    if (path === undefined) await writeStandardOutput(pieces);
    else await writeFile(path, /\.gz$/i.test(path) ? await gzipped(pieces) : pieces);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    // The reader has seen enough, as `head` does.
    if (code === "EPIPE") return;
    if (!syscall) throw error;
    throw new BraggwindError("invalid-data", `cannot write ${path ?? "standard output"}: ${causeOf(error)}`);
  }
}

// Peers that are other programs.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { type Contender, TURN_MILLISECONDS } from "./timing.ts";

export const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

export const SCENES: string = pathOf("../../shared/scenes");

/** The words that run a script on this runtime. */
export const RUNTIME: readonly string[] = [process.execPath, ...(process.versions.deno ? ["run", "--allow-all"] : [])];

/** Peers get one thread, as we have. */
const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };

export function succeeds([program, ...words]: readonly string[]): boolean {
  return spawnSync(program, words, { stdio: "ignore" }).status === 0;
}

export function outputOf([program, ...words]: readonly string[]): string {
  const { status, stdout, stderr } = spawnSync(program, words, { encoding: "utf8", env, maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`${program} ${words.join(" ")} failed: ${stderr}`);
  return stdout.trim();
}

/** Runs bench/fresh.mjs in a new process of this runtime. */
export function runFresh(
  file: string,
  copies: number,
): { milliseconds: number; inputBytes: number; peakBytes: number } {
  return JSON.parse(outputOf([...RUNTIME, pathOf("fresh.mjs"), file, `${copies}`]));
}

/** The first Python that has `module`, with the module's version. */
export function pythonWith(module: string): { python: string; version: string } | undefined {
  const script = `import ${module}; print(${module}.__version__)`;
  const python = ["python3", "/usr/bin/python3"].find((name) => succeeds([name, "-c", script]));
  return python ? { python, version: outputOf([python, "-c", script]) } : undefined;
}

export interface Peer {
  /** The bytes of what it computed. */
  readonly result: ArrayBufferLike;
  readonly time: Contender;
  stop(): Promise<unknown>;
}

/**
 * Starts `command INPUT OUTPUT`. It must write its result and print a line. Then, for each line of milliseconds that
 * it reads, it repeats the work for that long and prints its quickest run.
 */
export async function startPeer(command: readonly string[], input: ArrayBufferView, scratch: string): Promise<Peer> {
  const [inputPath, outputPath] = ["input", "output"].map((name) => join(scratch, name));
  writeFileSync(inputPath, new Uint8Array(input.buffer, input.byteOffset, input.byteLength));
  const [program, ...words] = command;
  const child = spawn(program, [...words, inputPath, outputPath], { env, stdio: ["pipe", "pipe", "inherit"] });
  const ended = once(child, "close");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const nextLine = async (): Promise<string> => {
    const { done, value } = await lines.next();
    if (done) throw new Error(`${command.join(" ")} ended early.`);
    return value;
  };
  await nextLine();
  return {
    result: new Uint8Array(readFileSync(outputPath)).buffer,
    time: async () => {
      child.stdin.write(`${TURN_MILLISECONDS}\n`);
      return Number(await nextLine());
    },
    stop: () => {
      child.stdin.end();
      return ended;
    },
  };
}

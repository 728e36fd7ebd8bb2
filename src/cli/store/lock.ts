// A lock between processes: a file that names its holder.
//
// proper-lockfile knows a dead holder only by its lock's age, which would hold up every restart after a crash.

import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { BraggwindError } from "../../errors.ts";
import { isRunning } from "../drafts.ts";

/** Milliseconds. A holder touches its lock this often, since another computer cannot ask whether it runs. */
const HEARTBEAT = 10_000;
const ABANDONED = 12 * HEARTBEAT;
/** Milliseconds in which a new lock may still be empty. */
const BEGUN = 1000;
const RETRY = 50;

const held = new Set<string>();
process.on("exit", () => {
  for (const path of held) rmSync(path, { force: true });
});

/** Undefined if the lock is free, or its holder has died. In a container, that may have had our own number. */
function holderOf(path: string): string | undefined {
  if (held.has(path)) return "another station of this process";
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status) return undefined;
  const age = Date.now() - status.mtimeMs;
  const [pid, host] = readFileSync(path, "utf8").split(" ");
  const isAlive = host !== hostname() || (Number(pid) !== process.pid && isRunning(Number(pid)));
  return isAlive && age < (host ? ABANDONED : BEGUN) ? `process ${pid} on ${host}` : undefined;
}

/** Gives the function that releases it. `what` is named if it is still held after `patience` milliseconds. */
export async function takeLock(path: string, what: string, patience: number = BEGUN + RETRY): Promise<() => void> {
  for (const start = Date.now(); ; await sleep(RETRY)) {
    try {
      const wasLeft = statSync(path, { throwIfNoEntry: false });
      const holder = holderOf(path);
      if (holder && Date.now() - start < patience) continue;
      if (holder) throw new BraggwindError("invalid-data", `${what} is being written by ${holder}.`);
      if (wasLeft) rmSync(path, { force: true });
      writeFileSync(path, `${process.pid} ${hostname()}`, { flag: "wx" });
      break;
    } catch (error) {
      // Another process took it, or let go of it, between two of our steps.
      const { code } = error as NodeJS.ErrnoException;
      if (!(code === "EEXIST" || code === "ENOENT") || Date.now() - start > patience) throw error;
    }
  }
  held.add(path);
  const touch = (): unknown => statSync(path, { throwIfNoEntry: false }) && utimesSync(path, new Date(), new Date());
  const timer = setInterval(
    () =>
      Promise.resolve()
        .then(touch)
        .catch(() => {}),
    HEARTBEAT,
  ).unref();
  return () => {
    clearInterval(timer);
    if (held.delete(path)) rmSync(path, { force: true });
  };
}

// The hidden files under which outputs are written before they get their names.
import { readdirSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";

const swept = new Set<string>();

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** A new draft's path. The first in a folder also clears away those of this computer's processes that were killed. */
export function draftIn(folder: string): string {
  const prefix = `.braggwind-${encodeURIComponent(hostname())}-`;
  try {
    for (const name of swept.has(folder) ? [] : readdirSync(folder)) {
      const pid = name.startsWith(prefix) && /^(\d+)-\d+\.part$/.exec(name.slice(prefix.length))?.[1];
      if (pid && !isRunning(Number(pid))) rmSync(join(folder, name), { force: true });
    }
  } catch {
    // A folder that cannot be listed may still take the file, and otherwise the writing tells why not.
  }
  swept.add(folder);
  return join(folder, `${prefix}${process.pid}-${Date.now()}.part`);
}

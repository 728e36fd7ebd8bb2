// Calls for an update whenever a folder may have changed.
import { setTimeout as sleep } from "node:timers/promises";
import { watch } from "chokidar";

/** Milliseconds from a change to the update, so that files which are written together are read together. */
const GATHERING = 200;
/** Milliseconds between updates without a sign of change, which a network share does not give. */
const POLLING = 1000;
/** The rest between such updates is at least this many times their length, so that a huge folder does not hog a core. */
const REST_PER_WORK = 20;
const LONGEST_REST = 60_000;

/** Ends only when `update` fails, or gives false. */
export async function follow(
  folder: string,
  update: () => Promise<boolean>,
  report: (error: unknown) => void,
): Promise<void> {
  let change = new AbortController();
  const wake = (): void => change.abort();
  // Only folders are watched, which hear of their files' changes. A watch on each file would run out of handles.
  const watcher = watch(folder, {
    ignoreInitial: true,
    ignored: (path, status) => Boolean(status?.isFile()) || path.includes(".braggwind-"),
  });
  watcher.on("raw", wake).on("addDir", wake).on("error", report);
  try {
    for (let last = 0; ; ) {
      change = new AbortController();
      const start = performance.now();
      if (!(await update())) return;
      const length = performance.now() - start;
      // Of two updates in a row, the shorter shows what the listing alone costs.
      const rest = Math.min(Math.max(POLLING, REST_PER_WORK * Math.min(length, last)), LONGEST_REST);
      last = length;
      await sleep(rest, undefined, { signal: change.signal }).catch(() => sleep(GATHERING));
    }
  } finally {
    await watcher.close();
  }
}

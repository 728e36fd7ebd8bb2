// Shares a list out among threads so that each walks through neighbours: neighbouring files tend to share a period,
// and neighbouring periods a file. Threads claim items in shared memory, so none waits for a message.

/** By item: 0 while it is free, and then the step, 1 or -1, of the thread that took it. */
export type WorkQueue = Int8Array;

const [FREE, UP, DOWN] = [0, 1, -1];

export function workQueue(count: number): WorkQueue {
  return new Int8Array(new SharedArrayBuffer(count));
}

/** Leaves no item free. */
export function cancelQueue(queue: WorkQueue): void {
  queue.fill(UP);
}

function longestFreeRun(queue: WorkQueue): { low: number; high: number } | undefined {
  let longest: { low: number; high: number } | undefined;
  for (let low = 0, i = 0; i <= queue.length; i++) {
    if (i < queue.length && Atomics.load(queue, i) === FREE) continue;
    if (i - low > (longest ? longest.high - longest.low + 1 : 0)) longest = { low, high: i - 1 };
    low = i + 1;
  }
  return longest;
}

/** The items that this thread gets. Two threads start from the two ends, and so meet only once. */
export function* claimItems(queue: WorkQueue): Generator<number> {
  for (let run = longestFreeRun(queue); run; run = longestFreeRun(queue)) {
    const { low, high } = run;
    // An end that no thread is walking in from, or else the middle.
    const [start, step] =
      queue[low - 1] !== UP ? [low, UP] : queue[high + 1] !== DOWN ? [high, DOWN] : [(low + high + 1) >> 1, UP];
    for (let i = start; i >= low && i <= high && Atomics.compareExchange(queue, i, FREE, step) === FREE; i += step) {
      yield i;
    }
  }
}

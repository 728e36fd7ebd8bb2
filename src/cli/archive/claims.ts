// Shares a list out among threads so that each walks through neighbours: neighbouring files tend to share a period,
// and neighbouring periods a file. Threads claim items in shared memory, so none waits for another's word.

/** By item: 0 while it is free, and then the step, 1 or -1, of the thread that took it. */
export type Claims = Int8Array;

const [FREE, UP, DOWN] = [0, 1, -1];

export function claimsFor(count: number): Claims {
  return new Int8Array(new SharedArrayBuffer(count));
}

/** Leaves no item free. */
export function withdraw(claims: Claims): void {
  claims.fill(UP);
}

function longestFreeRun(claims: Claims): { low: number; high: number } | undefined {
  let longest: { low: number; high: number } | undefined;
  for (let low = 0, i = 0; i <= claims.length; i++) {
    if (i < claims.length && Atomics.load(claims, i) === FREE) continue;
    if (i - low > (longest ? longest.high - longest.low + 1 : 0)) longest = { low, high: i - 1 };
    low = i + 1;
  }
  return longest;
}

/** The items that this thread gets. Two threads start from the two ends, and so meet only once. */
export function* claim(claims: Claims): Generator<number> {
  for (let run = longestFreeRun(claims); run; run = longestFreeRun(claims)) {
    const { low, high } = run;
    // An end that no thread is walking in from, or else the middle.
    const [start, step] =
      claims[low - 1] !== UP ? [low, UP] : claims[high + 1] !== DOWN ? [high, DOWN] : [(low + high + 1) >> 1, UP];
    for (let i = start; i >= low && i <= high && Atomics.compareExchange(claims, i, FREE, step) === FREE; i += step) {
      yield i;
    }
  }
}

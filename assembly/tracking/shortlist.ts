// The best few ways to go on, in order of score. Only those that stay on the list are worked out in full.

/** How far behind the best a hypothesis may fall: it is then less than a hundred-thousandth as likely. */
const SCORE_WINDOW: f64 = 12;

// An entry, by offsets in bytes: an f64 score, the address of the hypothesis that it extends, and a vector or two.
export const PARENT: usize = 8;
export const FIRST: usize = 16;
export const SECOND: usize = 32;
export const ENTRY_BYTES: usize = 48;

let entries: usize = 0;
let capacity = 0;
export let listed = 0;
/** What a new entry must beat. */
export let threshold: f64 = 0;

export function openShortlist(space: usize, most: i32): void {
  entries = space;
  capacity = most;
}

export function clearShortlist(): void {
  listed = 0;
  threshold = -Infinity;
}

export function entryAt(index: i32): usize {
  return entries + <usize>index * ENTRY_BYTES;
}

export function propose(score: f64, parent: usize, first: v128, second: v128): void {
  if (!(score > threshold)) return;
  if (listed < capacity) listed++;
  let entry = entryAt(listed - 1);
  for (; entry > entries && load<f64>(entry - ENTRY_BYTES) < score; entry -= ENTRY_BYTES) {
    const before = entry - ENTRY_BYTES;
    v128.store(entry, v128.load(before));
    v128.store(entry, v128.load(before, FIRST), FIRST);
    v128.store(entry, v128.load(before, SECOND), SECOND);
  }
  store<f64>(entry, score);
  store<usize>(entry, parent, PARENT);
  v128.store(entry, first, FIRST);
  v128.store(entry, second, SECOND);
  threshold = load<f64>(entries) - SCORE_WINDOW;
  while (load<f64>(entryAt(listed - 1)) < threshold) listed--;
  if (listed === capacity) threshold = load<f64>(entryAt(listed - 1));
}

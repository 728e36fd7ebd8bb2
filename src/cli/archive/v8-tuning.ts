// Adjustments of V8 for an archive. They change time and memory but no result, and Deno ignores them.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/**
 * Bytecode that may be inlined into one function; V8's default is 920. Every thread compiles the hot code for itself,
 * and with the default that takes as long as a day of files does. The arithmetic is in WebAssembly, and loses nothing.
 */
const INLINING_BUDGET = 100;
/** Bytes of input between collections. A minor one takes about a millisecond. */
const COLLECTION_INTERVAL = 1_000_000;
/** Bytes of buffers that may outlive minor collections before a full one, which takes some ten milliseconds. */
const LEFTOVER_BUDGET = 8_000_000;

/** Applies to the whole process, so it is called once, before any thread starts. */
export function tuneV8(): void {
  setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${INLINING_BUDGET}`);
  setFlagsFromString("--expose-gc");
}

/**
 * A function to call between files, with the size of the next. It collects what the last ones left behind, which V8
 * would let pile up, since a file's buffers lie outside its heap.
 */
export function garbageCollector(): (bytes: number) => void {
  const collect: ((options?: { type: "minor" }) => void) | undefined = runInNewContext("globalThis.gc");
  let uncollected = 0;
  let leastHeld = Number.POSITIVE_INFINITY;
  return (bytes) => {
    if (uncollected >= COLLECTION_INTERVAL) {
      collect?.({ type: "minor" });
      const held = getHeapStatistics().external_memory;
      leastHeld = Math.min(leastHeld, held);
      if (held > 2 * leastHeld + LEFTOVER_BUDGET) {
        collect?.();
        leastHeld = Number.POSITIVE_INFINITY;
      }
      uncollected = 0;
    }
    uncollected += bytes;
  };
}

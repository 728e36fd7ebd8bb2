import type { Dwell } from "../observation/model.ts";

/**
 * Joins streams of dwells, each in order of time, into one for `streamWinds`. It waits for the slowest, so end the
 * stream of a receiver that has stopped.
 */
export async function* inTimeOrder<Kind extends Pick<Dwell, "time">>(
  ...streams: readonly (AsyncIterable<Kind> | Iterable<Kind>)[]
): AsyncGenerator<Kind> {
  const sources = streams.map((stream) =>
    Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : stream[Symbol.iterator](),
  );
  const nextOf = async (index: number): Promise<{ dwell?: Kind; time: number }> => {
    const { done, value } = await sources[index].next();
    return done ? { time: Number.POSITIVE_INFINITY } : { dwell: value, time: Date.parse(value.time) };
  };
  try {
    const heads = await Promise.all(sources.map((_, index) => nextOf(index)));
    for (;;) {
      const index = heads.reduce((best, { time }, i) => (time < heads[best].time ? i : best), 0);
      const dwell = heads[index]?.dwell;
      if (!dwell) return;
      yield dwell;
      heads[index] = await nextOf(index);
    }
  } finally {
    for (const source of sources) Promise.resolve(source.return?.()).catch(() => {});
  }
}

// Decodes a station's recordings on several threads, into one stream of dwells in order of time.
import { on } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { corrected } from "../../formats/read/correct.ts";
import type { Dwell, Site } from "../../observation/model.ts";
import { inTimeOrder } from "../../receiver/in-time-order.ts";
import { reportBadData, warn } from "../messages.ts";
import type { Source } from "../sources.ts";
import { type Decoded, decodeFeed } from "./feed-reader.ts";
import { type Feed, feedsOf, type RawOptions, siteOf } from "./feeds.ts";
import { isRawFile } from "./names.ts";
import { findRecordings } from "./recordings.ts";

/** Samples that take as long to decode as a thread takes to start and to warm up. A file of Digital RF counts as a second's. */
const SAMPLES_PER_THREAD = 50_000_000;
/** The share of the raw values at the converter's limit that is worth a warning. */
const CLIPPED = 0.002;

export interface RawInput {
  readonly site: Site;
  readonly feeds: readonly Feed[];
  /** The sources that are no part of a recording. */
  readonly others: readonly Source[];
}

export async function rawInputOf(sources: readonly Source[], options: RawOptions): Promise<RawInput> {
  const report = (_: string, fault: string): void => reportBadData(fault);
  const recordings = await findRecordings(sources.map(([{ path }]) => path).filter(isRawFile), report);
  const feeds = feedsOf(recordings, options, report);
  for (const { path } of recordings.filter(({ isCut }) => isCut))
    warn(`${path}: its samples are cut short. Those that are there are used.`);
  const datasets = new Set(recordings.flatMap(({ segments }) => segments[0].path));
  const isOther = ([{ path }]: Source): boolean =>
    !isRawFile(path) && !datasets.has(path) && !/(\.toml|\bstation\.json)$/.test(path);
  return { site: siteOf(options), feeds, others: sources.filter(isOther) };
}

/** The thread starts at once, and not when its first dwell is asked for. */
function onThread(feeds: readonly Feed[]): AsyncGenerator<Decoded> {
  const worker = new Worker(new URL("./decode-worker.js", import.meta.url), { workerData: feeds });
  const messages = on(worker, "message") as AsyncIterable<[Decoded | string | null]>;
  return (async function* () {
    try {
      for await (const [message] of messages) {
        if (message === null) return;
        if (typeof message === "string") reportBadData(message);
        else {
          worker.postMessage(message.dwell.iq.data.byteLength);
          yield message;
        }
      }
    } finally {
      void worker.terminate();
    }
  })();
}

/** A function that tells each kind of trouble of each receiver once. */
export function receptionWarner(say: (message: string) => void): (dwell: Dwell) => void {
  const said = new Set<string>();
  return ({ time, receiverName, reception }) => {
    const { problem, gaps = 0, clippedShare = 0 } = reception ?? {};
    const troubles = [
      problem && `is not locked from TIME, and gives no wind while it is not: ${problem}`,
      gaps > 0 && "lost samples, first at TIME",
      clippedShare > CLIPPED && "clips, first at TIME. Lower its gain",
    ];
    for (const message of troubles.flatMap((trouble) => (trouble ? `The receiver ${receiverName} ${trouble}.` : []))) {
      if (!said.has(message)) say(message.replace(/(from|at) TIME/, `$1 ${time}`));
      said.add(message);
    }
  };
}

/** With the corrections among `options`. Each receiver has a thread, as far as `jobs` allows; the main one is the last. */
export function decodeFeeds(feeds: readonly Feed[], options: RawOptions & { jobs?: number }): AsyncGenerator<Decoded> {
  const segments = feeds.flatMap(({ recordings }) => recordings.flatMap((recording) => recording.segments));
  const samples = segments.reduce(
    (sum, segment) =>
      sum +
      ("count" in segment ? segment.count : Number(segment.properties.numerator / segment.properties.denominator)),
    0,
  );
  const worthwhile = Math.min(availableParallelism(), Math.ceil(samples / SAMPLES_PER_THREAD));
  const threads = Math.min(options.jobs ?? worthwhile, feeds.length);
  const streams = Array.from({ length: threads }, (_, thread) => {
    const own = feeds.filter((_, i) => i % threads === thread);
    return thread < threads - 1 ? [onThread(own)] : own.map((feed) => decodeFeed(feed, reportBadData));
  });
  const tell = receptionWarner(warn);
  return (async function* () {
    for await (const decoded of inTimeOrder(...streams.flat())) {
      tell(decoded.dwell);
      yield { ...decoded, dwell: corrected(decoded.dwell, options) as Decoded["dwell"] };
    }
  })();
}

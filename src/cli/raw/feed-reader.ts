// Reads one receiver's segments from disk, piece by piece, and decodes them.

import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { BraggwindError, sizeInWords } from "../../errors.ts";
import type { IqDwell } from "../../observation/model.ts";
import { Decoder, type Radio, type SampleChunk } from "../../receiver/decoder.ts";
import { frameBytes, samplesFrom } from "../../receiver/files/sample-type.ts";
import { afterSamples } from "../../receiver/nanoseconds.ts";
import { causeOf } from "../messages.ts";
import type { Feed } from "./feeds.ts";
import type { Segment } from "./recordings.ts";

/** A piece stays in the processor's cache from its reading to its decoding. */
const PIECE_BYTES = 1 << 18;
/** Seconds. A longer gap in Digital RF is a pause in the recording, and not a loss. */
const LONGEST_LOSS = 1;

/** A dwell, and the path of the recording that completed it. */
export interface Decoded {
  readonly time: string;
  readonly dwell: IqDwell;
  readonly path: string;
}

export class FeedReader {
  readonly #decoder: Decoder;
  readonly #channel: number;
  readonly #piece = new Uint8Array(PIECE_BYTES);
  /** In Digital RF: the sample that would follow the last. */
  #nextIndex: bigint | undefined;
  /** Whether the decoder knows the time of the next sample. */
  #isUnbroken = false;

  private constructor(decoder: Decoder, channel: number) {
    [this.#decoder, this.#channel] = [decoder, channel];
  }

  static async open(radio: Radio): Promise<FeedReader> {
    return new FeedReader(await Decoder.open(radio), radio.receiver.channel ?? 0);
  }

  *#sigmfChunks(segment: Extract<Segment, { count: number }>, from: number): Generator<SampleChunk> {
    const { path, byteOffset, count, type, sampleRate, tuning, start, isStamped } = segment;
    const [file, frame] = [openSync(path, "r"), frameBytes(type)];
    try {
      for (let done = from; done < count; ) {
        const wanted = Math.min(count - done, Math.floor(PIECE_BYTES / frame));
        const read = Math.floor(readSync(file, this.#piece, 0, wanted * frame, byteOffset + done * frame) / frame);
        if (read === 0) return;
        const samples = samplesFrom(this.#piece.subarray(0, read * frame), type, this.#channel);
        const time = !this.#isUnbroken || (done === 0 && isStamped) ? afterSamples(start, done, sampleRate) : undefined;
        yield { samples, sampleRate, tuning, time, lostSamples: done === 0 ? segment.lostSamples : 0 };
        done += read;
      }
    } finally {
      closeSync(file);
    }
  }

  async #digitalRfChunks({ path, properties, tunings }: Exclude<Segment, { count: number }>): Promise<SampleChunk[]> {
    const { MOST_FILE_BYTES, readRuns, timeOf } = await import("../../receiver/files/digital-rf.ts");
    if (statSync(path).size > MOST_FILE_BYTES)
      throw new BraggwindError("limit-exceeded", `is larger than the limit of ${sizeInWords(MOST_FILE_BYTES)}`);
    const sampleRate = Number(properties.numerator) / Number(properties.denominator);
    return (await readRuns(readFileSync(path), this.#channel)).map(({ index, samples }) => {
      const gap = this.#nextIndex === undefined ? Number.NaN : Number(index - this.#nextIndex);
      this.#nextIndex = index + BigInt(samples.length / 2);
      const lostSamples = gap > 0 && gap <= LONGEST_LOSS * sampleRate ? gap : 0;
      return {
        samples,
        sampleRate,
        tuning: tunings?.[this.#channel],
        time: gap === 0 ? undefined : timeOf(index, properties),
        lostSamples,
      };
    });
  }

  /**
   * Decodes a segment, after its first `from` samples. A file that cannot be read is reported, and costs only itself.
   * Samples that do not fit the station file are an error.
   */
  async *read(segment: Segment, from: number, report: (fault: string) => void): AsyncGenerator<IqDwell> {
    let isDecoding = false;
    try {
      for (const chunk of "count" in segment
        ? this.#sigmfChunks(segment, from)
        : await this.#digitalRfChunks(segment)) {
        isDecoding = true;
        const dwells = this.#decoder.add(chunk);
        [isDecoding, this.#isUnbroken] = [false, true];
        for (const dwell of dwells) yield dwell;
      }
    } catch (error) {
      if (isDecoding) throw error;
      this.#isUnbroken = false;
      report(`${segment.path}: ${causeOf(error)}`);
    }
  }

  end(): IqDwell[] {
    return this.#decoder.end();
  }
}

/** Of an error in decoding. */
export function misfitInWords(path: string, { receiver }: Radio, error: unknown): string {
  return `${path}: the receiver ${receiver.name} cannot be decoded: ${causeOf(error)}.`;
}

/** A recording that does not fit the station file is reported, and the next is tried. */
export async function* decodeFeed(feed: Feed, report: (fault: string) => void): AsyncGenerator<Decoded> {
  let reader = await FeedReader.open(feed);
  for (const [i, { path, segments }] of feed.recordings.entries()) {
    try {
      for (const segment of segments)
        for await (const dwell of reader.read(segment, 0, report)) yield { time: dwell.time, dwell, path };
      if (i === feed.recordings.length - 1) for (const dwell of reader.end()) yield { time: dwell.time, dwell, path };
    } catch (error) {
      report(misfitInWords(path, feed, error));
      reader = await FeedReader.open(feed);
    }
  }
}

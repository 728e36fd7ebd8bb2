// Decodes the raw recordings of a watched folder as they grow, into files of spectra that the station then follows.
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { writeObservation } from "../../formats/write/mod.ts";
import type { Dwell } from "../../observation/model.ts";
import type { WindOptions } from "../../options/retrieval.ts";
import { spectraMaker } from "../as-spectra.ts";
import { warn } from "../messages.ts";
import { receptionWarner } from "../raw/decode.ts";
import { FeedReader, misfitInWords } from "../raw/feed-reader.ts";
import { type Feed, feedsOf, type RawOptions } from "../raw/feeds.ts";
import { isRawFile } from "../raw/names.ts";
import { findRecordings, type Segment } from "../raw/recordings.ts";
import { filesIn } from "../sources.ts";
import type { Journal } from "./journal.ts";
import { DAY, type Problems } from "./problems.ts";

/** Milliseconds without new samples after which a receiver's last dwell is finished, or an unreadable recording named. */
const QUIET = 10_000;
/** Dwells wait to be written until there are so many, or for `QUIET`. */
const DWELLS_IN_FILE = 64;
/** Milliseconds for which the spectra are kept, as long as the station may revise their periods. */
const KEPT = 2 * DAY;

interface LiveReceiver {
  readonly reader: FeedReader;
  /** Of the segment that it read last. */
  start: bigint;
  path: string;
  /** By this computer's clock: when samples last came, and when its spectra were last written. */
  heard: number;
  written: number;
  readonly waiting: Dwell[];
  /** By segment: the samples that have been decoded, but whose dwells may still be waiting. */
  readonly unsaved: Map<string, number>;
}

const keyOf = ({ receiver }: Feed, segment: Segment): string =>
  JSON.stringify([receiver.name, basename(segment.path), `${segment.start}`]);

export class LiveDecoding {
  /** Of the spectra. */
  readonly folder: string;
  readonly #radar: string;
  readonly #journal: Journal;
  readonly #options: RawOptions & WindOptions;
  readonly #problems: Problems;
  readonly #receivers = new Map<string, LiveReceiver>();
  /** By segment: the samples whose dwells have been written. A file of Digital RF counts as one. */
  readonly #done: Map<string, number>;
  /** By path: when a recording was first found unreadable. It may still be on its way. */
  #faults = new Map<string, number>();
  /** Recordings that do not fit the station file. A restart tries them again. */
  readonly #misfits = new Set<string>();
  readonly #tell = receptionWarner(warn);

  constructor(radar: string, journal: Journal, options: RawOptions & WindOptions, problems: Problems) {
    [this.#radar, this.#journal, this.#options, this.#problems] = [radar, journal, options, problems];
    this.folder = join(journal.folder, "spectra");
    mkdirSync(this.folder, { recursive: true });
    const saved = journal.read("decoded");
    this.#done = new Map(Array.isArray(saved) && saved.every(Array.isArray) ? (saved as [string, number][]) : []);
  }

  async #write(live: LiveReceiver, { site, receiver }: Feed, now: number): Promise<void> {
    const dwells = live.waiting.splice(0);
    if (dwells.length > 0) {
      const name = `${basename(live.path)} ${encodeURIComponent(receiver.name)} ${dwells[0].time.replaceAll(":", "")}.json`;
      const draft = join(this.folder, ".draft");
      writeFileSync(draft, await writeObservation({ format: "braggwind-observation", version: 1, site, dwells }));
      renameSync(draft, join(this.folder, name));
    }
    for (const [key, count] of live.unsaved) this.#done.set(key, count);
    if (live.unsaved.size > 0) this.#journal.write("decoded", [...this.#done]);
    live.unsaved.clear();
    live.written = now;
  }

  async #follow(feed: Feed, now: number): Promise<void> {
    const { name } = feed.receiver;
    const asSpectra = await spectraMaker(this.#options);
    const keep = (live: LiveReceiver, dwell: Dwell): number => {
      this.#tell(dwell);
      return live.waiting.push(asSpectra(dwell));
    };
    const finish = async (live: LiveReceiver): Promise<void> => {
      this.#receivers.delete(name);
      for (const dwell of live.reader.end()) keep(live, dwell);
      await this.#write(live, feed, now);
    };
    for (const { path, segments } of feed.recordings) {
      try {
        for (const segment of segments) {
          let live = this.#receivers.get(name);
          const [key, count] = [keyOf(feed, segment), "count" in segment ? segment.count : 1];
          const from = live?.unsaved.get(key) ?? this.#done.get(key) ?? 0;
          if (from >= count || this.#misfits.has(path)) continue;
          // A recording that comes late gets a decoder of its own.
          if (live && segment.start < live.start) await finish(live);
          live = this.#receivers.get(name) ?? {
            reader: await FeedReader.open(feed),
            start: 0n,
            path,
            heard: 0,
            written: now,
            waiting: [],
            unsaved: new Map(),
          };
          this.#receivers.set(
            name,
            Object.assign(live, { start: segment.start, path, heard: statSync(segment.path).mtimeMs }),
          );
          for await (const dwell of live.reader.read(segment, from, (fault) =>
            this.#problems.set("notice", segment.path, fault),
          )) {
            if (keep(live, dwell) >= DWELLS_IN_FILE) await this.#write(live, feed, now);
            // Lets requests and other stations in.
            await setImmediate();
          }
          live.unsaved.set(key, count);
          this.#problems.clear("file", path);
        }
        const live = this.#receivers.get(name);
        const isLast = path === feed.recordings[feed.recordings.length - 1].path;
        if (live && isLast && live.heard + QUIET < now) await finish(live);
        else if (live && live.written + QUIET < now) await this.#write(live, feed, now);
      } catch (error) {
        this.#receivers.delete(name);
        this.#misfits.add(path);
        this.#problems.set("file", path, misfitInWords(path, feed, error));
      }
    }
  }

  /** Decodes what is new, and drops what is old. */
  async update(now: number): Promise<void> {
    const paths = Array.from(
      filesIn(this.#radar, () => {}),
      ({ path }) => path,
    ).filter(isRawFile);
    const faults = new Map<string, number>();
    const report = (path: string, fault: string): void => {
      faults.set(path, this.#faults.get(path) ?? now);
      if (Number(faults.get(path)) + QUIET < now) this.#problems.set("file", path, fault);
    };
    const feeds = feedsOf(await findRecordings(paths, report), this.#options, report);
    for (const path of this.#faults.keys()) if (!faults.has(path)) this.#problems.clear("file", path);
    this.#faults = faults;
    for (const feed of feeds) await this.#follow(feed, now);

    const present = new Set(
      feeds.flatMap((feed) =>
        feed.recordings.flatMap(({ segments }) => segments.map((segment) => keyOf(feed, segment))),
      ),
    );
    for (const key of faults.size === 0 ? this.#done.keys() : []) if (!present.has(key)) this.#done.delete(key);
    for (const path of readdirSync(this.folder).map((name) => join(this.folder, name)))
      if (statSync(path).mtimeMs < now - KEPT) rmSync(path);
  }
}

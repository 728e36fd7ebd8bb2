// Finds the raw recordings among some files, and where their samples lie.
import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { BraggwindError } from "../../errors.ts";
import { groupBy } from "../../group.ts";
import type { ChannelProperties } from "../../receiver/files/digital-rf.ts";
import type { SampleType } from "../../receiver/files/sample-type.ts";
import { MOST_METADATA_BYTES, readSigmf, type Sigmf, type Stretch } from "../../receiver/files/sigmf.ts";
import { membersOf } from "../../receiver/files/tar.ts";
import { aboutInput } from "../input.ts";

/** A capture of SigMF, or a file of Digital RF. It is plain data. */
export type Segment = { readonly path: string } & (
  | (Stretch & { readonly type: SampleType; readonly sampleRate: number })
  | { readonly properties: ChannelProperties; readonly start: bigint; readonly tunings?: readonly number[] }
);

export interface Recording {
  /** Of its metadata, its archive or its channel's folder. In an archive, its own name follows. */
  readonly path: string;
  readonly format: "SigMF" | "Digital RF";
  readonly channels: number;
  readonly position?: Sigmf["position"];
  /** In order of time, and never empty. */
  readonly segments: readonly Segment[];
  readonly isCut: boolean;
}

function readPart(path: string, offset: number, length: number): Uint8Array {
  const [file, bytes] = [openSync(path, "r"), new Uint8Array(length)];
  try {
    return bytes.subarray(0, readSync(file, bytes, 0, length, offset));
  } finally {
    closeSync(file);
  }
}

interface Part {
  readonly path: string;
  readonly offset: number;
  readonly size: number;
}

/** `find` gives the part with a name, beside the metadata. */
function sigmfRecording(path: string, metadata: Part, find: (name: string) => Part | undefined): Recording {
  const sigmf = readSigmf(readPart(metadata.path, metadata.offset, Math.min(metadata.size, MOST_METADATA_BYTES + 1)));
  const { type, sampleRate, position, dataset = basename(path).replace(/meta$/, "data") } = sigmf;
  const data = find(dataset);
  if (!data) throw new BraggwindError("invalid-data", `its samples are missing: there is no ${dataset} beside it`);
  const { stretches, isCut } = sigmf.stretchesIn(data.size);
  if (stretches.length === 0) throw new BraggwindError("invalid-data", `${dataset} holds no samples`);
  const segments = stretches.map((stretch) => ({
    ...stretch,
    byteOffset: data.offset + stretch.byteOffset,
    path: data.path,
    type,
    sampleRate,
  }));
  return { path, format: "SigMF", channels: type.channels, position, segments, isCut };
}

function wholeFile(path: string): Part | undefined {
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  return size === undefined ? undefined : { path, offset: 0, size };
}

function looseSigmf(path: string): Recording[] {
  const metadata = wholeFile(path);
  if (!metadata) throw new BraggwindError("invalid-data", "is missing, so the samples beside it cannot be read");
  return [sigmfRecording(path, metadata, (name) => wholeFile(join(dirname(path), name)))];
}

function archivedSigmf(path: string): Recording[] {
  const members = membersOf(statSync(path).size, (offset, length) => readPart(path, offset, length)).map((member) => ({
    ...member,
    path,
  }));
  // macOS adds a hidden file beside each.
  const metadata = members.filter(({ name }) => /^[^.].*\.sigmf-meta$/.test(basename(name)));
  if (metadata.length === 0) throw new BraggwindError("invalid-data", "holds no .sigmf-meta file, or is cut before it");
  return metadata.map((member) =>
    sigmfRecording(join(path, basename(member.name)), member, (wanted) =>
      members.find(({ name }) => join(name) === join(dirname(member.name), wanted)),
    ),
  );
}

async function digitalRf(folder: string, files: readonly string[], all: readonly string[]): Promise<Recording[]> {
  const { readProperties, readTunings, timeOf } = await import("../../receiver/files/digital-rf.ts");
  const about = <Result>(path: string, read: (bytes: Uint8Array) => Promise<Result>): Promise<Result> =>
    Promise.resolve()
      .then(() => read(readFileSync(path)))
      .catch((error) => Promise.reject(aboutInput(basename(path), error)));
  const properties = await about(join(folder, "drf_properties.h5"), readProperties);
  const tunings: [bigint, number[]][] = [];
  for (const path of all.filter(
    (each) => /^metadata@/.test(basename(each)) && each.startsWith(join(folder, "metadata")),
  )) {
    tunings.push(...(await about(path, readTunings)));
  }
  tunings.sort(([a], [b]) => Number(a - b));
  const segments = files.map((path) => {
    const start = BigInt(Math.round(1000 * Number.parseFloat(basename(path).slice("rf@".length)))) * 1_000_000n;
    // The first tuning is written just after the first sample.
    const tuning = tunings.findLast(([index]) => timeOf(index, properties) <= start) ?? tunings[0];
    return { path, properties, start, tunings: tuning?.[1] };
  });
  segments.sort((a, b) => Number(a.start - b.start));
  return [{ path: folder, format: "Digital RF", channels: properties.channels, segments, isCut: false }];
}

/** In order of time. One that cannot be opened is reported with its path, and left out. */
export async function findRecordings(
  paths: readonly string[],
  report: (path: string, fault: string) => void,
): Promise<Recording[]> {
  const metadata = new Set(
    paths.flatMap((path) => (/\.sigmf-(meta|data)$/.test(path) ? path.replace(/data$/, "meta") : [])),
  );
  const channelOf = (path: string): string => dirname(dirname(path));
  const channels = groupBy(
    paths.filter((path) => /^rf@\d+\.\d+\.h5$/.test(basename(path))),
    channelOf,
  );
  const openers = [
    ...Array.from(metadata, (path) => ({ path, open: async () => looseSigmf(path) })),
    ...paths.filter((path) => path.endsWith(".sigmf")).map((path) => ({ path, open: async () => archivedSigmf(path) })),
    ...channels.map((files) => ({
      path: channelOf(files[0]),
      open: () => digitalRf(channelOf(files[0]), files, paths),
    })),
  ];
  const recordings: Recording[] = [];
  for (const { path, open } of openers) {
    await open().then(
      (found) => recordings.push(...found),
      (error) => report(path, aboutInput(path, error).message),
    );
  }
  return recordings.sort((a, b) => Number(a.segments[0].start - b.segments[0].start));
}

// Turns whatever the caller has into files of plain bytes or text.
import { BraggwindError } from "../../errors.ts";
import { checkLimit, type Limits } from "../../observation/limits.ts";
import { isFields } from "./draft.ts";
import { gunzip, isGzip } from "./gzip.ts";

/** What a file holds. A string is the text itself, not a path. */
export type FileContent = Uint8Array | ArrayBuffer | Blob | string;

/** A file with the name by which errors call it, and by which a NumPy array finds its description. */
export interface NamedFile {
  readonly name: string;
  readonly bytes: FileContent;
}

/** One file, or several to be joined. */
export type ObservationInput = FileContent | NamedFile | readonly (FileContent | NamedFile)[];

export interface InputFile {
  readonly name: string | undefined;
  readonly content: unknown;
}

/** A server that compresses a `.gz` file again makes two layers. More is a trap. */
const MOST_GZIP_LAYERS = 2;

// By tag, since `instanceof` fails for a value from another realm.
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

function isBlob(value: unknown): value is Blob {
  return tagOf(value) === "Blob" || tagOf(value) === "File";
}

export function listFiles(input: ObservationInput): InputFile[] {
  const isList = Array.isArray(input) || tagOf(input) === "FileList";
  const items: unknown[] = isList ? Array.from(input as ArrayLike<unknown>) : [input];
  if (items.length === 0) throw new BraggwindError("invalid-data", "No file was given.");
  return items.map((item, i) => {
    const given = isFields(item) && typeof item.name === "string" ? item.name : "";
    const content = isFields(item) && !isBlob(item) && "bytes" in item ? item.bytes : item;
    return { name: given || (items.length > 1 ? `file ${i + 1}` : undefined), content };
  });
}

async function bytesOf(content: unknown, limits: Limits): Promise<Uint8Array> {
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  if (tagOf(content).endsWith("ArrayBuffer")) return new Uint8Array(content as ArrayBuffer);
  if (isBlob(content)) {
    checkLimit(limits, "bytes", content.size, "file");
    return new Uint8Array(await content.arrayBuffer());
  }
  const advice = tagOf(content) === "Object" ? " For an observation as plain data, use validateObservation." : "";
  throw new BraggwindError("invalid-data", `Expected bytes, a Blob or text, found ${tagOf(content)}.${advice}`);
}

/** The file's own bytes or text, out of any gzip. */
export async function unwrap(content: unknown, limits: Limits): Promise<Uint8Array | string> {
  let plain = typeof content === "string" ? content : await bytesOf(content, limits);
  checkLimit(limits, "bytes", plain.length, "file");
  for (let layer = 0; typeof plain !== "string" && isGzip(plain); layer++) {
    if (layer === MOST_GZIP_LAYERS) {
      throw new BraggwindError("unsupported-format", "The file is gzipped over and over: decompress it first.");
    }
    plain = await gunzip(plain, limits.bytes);
  }
  return plain;
}

// The members of a .npz file, which is a ZIP archive. Section numbers are those of PKWARE's APPNOTE.TXT.
import { BraggwindError } from "../../../errors.ts";
import { checkLimit, type Limits } from "../../../observation/limits.ts";
import { concatenate } from "../../bytes.ts";
import { textFrom } from "../dataset/binary.ts";
import { gunzip } from "../gzip.ts";

export interface ZipMember {
  readonly name: string;
  /** Bytes, once it is inflated. */
  readonly size: number;
  /** Checked against the archive's CRC. */
  read(): Promise<Uint8Array>;
}

const END_SIGNATURE = 0x06054b50;
const ENTRY_SIGNATURE = 0x02014b50;
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
const ZIP64_FIELD = 1;
/** Stands for a number that is in the ZIP64 field instead. */
const IN_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);
const LONGEST_STORED_BLOCK = 0xffff;

function damaged(cause?: unknown): BraggwindError {
  return new BraggwindError("invalid-data", "The .npz (ZIP) file is damaged or cut short.", { cause });
}

/** Uncompressed bytes as a deflate stream (RFC 1951, 3.2.4). */
function asStoredBlocks(bytes: Uint8Array): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (let start = 0; start === 0 || start < bytes.length; start += LONGEST_STORED_BLOCK) {
    const block = bytes.subarray(start, start + LONGEST_STORED_BLOCK);
    const [isLast, { length }] = [start + block.length === bytes.length, block];
    parts.push(Uint8Array.of(Number(isLast), length, length >> 8, ~length, ~length >> 8), block);
  }
  return parts;
}

/** Framed as gzip, a member has its size and CRC verified by the runtime's zlib. */
function extract(stored: Uint8Array, method: number, crc: number, size: number): Promise<Uint8Array> {
  if (method !== STORED && method !== DEFLATED) {
    throw new BraggwindError(
      "unsupported-format",
      `The ZIP file uses compression method ${method}: only deflate is read.`,
    );
  }
  const trailer = new Uint8Array(Uint32Array.of(crc, size).buffer);
  const stream = concatenate([GZIP_HEADER, ...(method === STORED ? asStoredBlocks(stored) : [stored]), trailer]);
  return gunzip(stream, size).catch((cause: unknown) => {
    throw damaged(cause);
  });
}

/** An entry's full size, stored size and offset, from the ZIP64 field where they are there (4.5.3). */
function sizesOf(view: DataView, entry: number): number[] {
  const sizes = [24, 20, 42].map((offset) => view.getUint32(entry + offset, true));
  const extras = entry + 46 + view.getUint16(entry + 28, true);
  const end = extras + view.getUint16(entry + 30, true);
  for (let field = extras; field < end; field += 4 + view.getUint16(field + 2, true)) {
    if (view.getUint16(field, true) !== ZIP64_FIELD) continue;
    let taken = 0;
    return sizes.map((size) => (size === IN_ZIP64 ? Number(view.getBigUint64(field + 4 + 8 * taken++, true)) : size));
  }
  return sizes;
}

/** Walks the central directory (4.3.12). A read past the end throws a RangeError. */
function listMembers(bytes: Uint8Array, limits: Limits): ZipMember[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (at: number): number => view.getUint16(at, true);
  let end = bytes.length - END_BYTES;
  while (view.getUint32(end, true) !== END_SIGNATURE)
    if (bytes.length - end-- > END_BYTES + LONGEST_COMMENT) throw damaged();

  let entry = view.getUint32(end + 16, true);
  let [total, storedTotal] = [0, 0];
  return Array.from({ length: word(end + 10) }, (): ZipMember => {
    if (view.getUint32(entry, true) !== ENTRY_SIGNATURE) throw damaged();
    const name = textFrom(bytes.subarray(entry + 46, entry + 46 + word(entry + 28)));
    const [size, storedSize, local] = sizesOf(view, entry);
    const [method, crc] = [word(entry + 10), view.getUint32(entry + 16, true)];
    const start = local + 30 + word(local + 26) + word(local + 28);
    total += size;
    storedTotal += storedSize;
    checkLimit(limits, "bytes", total, "file");
    if (storedTotal > bytes.length) throw damaged();
    entry += 46 + word(entry + 28) + word(entry + 30) + word(entry + 32);
    return { name, size, read: () => extract(bytes.subarray(start, start + storedSize), method, crc, size) };
  });
}

export function openZip(bytes: Uint8Array, limits: Limits): ZipMember[] {
  try {
    return listMembers(bytes, limits);
  } catch (error) {
    throw error instanceof RangeError ? damaged(error) : error;
  }
}

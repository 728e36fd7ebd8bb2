// Where the files in a tar archive lie (POSIX ustar and pax, and GNU's long names and sizes).
//
// The tar libraries stream every member's content, and a recording is read in place, by several threads.
import { dataError, fieldError } from "../../errors.ts";
import { textFrom } from "../../formats/read/dataset/binary.ts";

const BLOCK = 512;
const MOST = { members: 10_000, extensionBytes: 65_536 };

export interface Member {
  readonly name: string;
  readonly offset: number;
  /** Less than was stated, if the archive is cut. */
  readonly size: number;
}

/** In octal, or from 8 GB on in base 256. */
function numberIn(field: Uint8Array): number {
  return field[0] & 0x80
    ? field.subarray(1).reduce((sum, byte) => 256 * sum + byte, 0)
    : Number(`0o0${textFrom(field).trim()}`);
}

export function membersOf(archiveSize: number, read: (offset: number, length: number) => Uint8Array): Member[] {
  const members: Member[] = [];
  let extended: { name?: string; size?: number } = {};
  for (let offset = 0, count = 0; offset + BLOCK <= archiveSize; count++) {
    if (count > MOST.members) throw fieldError("limit-exceeded", "archive", `has more than ${MOST.members} members`);
    const header = read(offset, BLOCK);
    if (header.every((byte) => byte === 0)) break;
    // The checksum counts its own field as spaces.
    const checksum = header.reduce((sum, byte, i) => sum + (i >= 148 && i < 156 ? 32 : byte), 0);
    const size = extended.size ?? numberIn(header.subarray(124, 136));
    if (checksum !== numberIn(header.subarray(148, 156)) || !Number.isSafeInteger(size)) {
      throw dataError(
        "archive",
        offset === 0 ? "is not a plain tar file. Unpack it if it is compressed" : `is damaged at byte ${offset}`,
      );
    }
    const [kind, start] = [String.fromCharCode(header[156]), offset + BLOCK];
    const held = Math.min(size, archiveSize - start);
    if (kind === "x" || kind === "L") {
      const text = textFrom(read(start, Math.min(held, MOST.extensionBytes)));
      const stated = /^\d+ size=(\d+)$/m.exec(text)?.[1];
      extended =
        kind === "L"
          ? { name: text }
          : { name: /^\d+ path=(.*)$/m.exec(text)?.[1], size: stated ? Number(stated) : undefined };
    } else {
      const prefix = textFrom(header.subarray(257, 263)) === "ustar" ? textFrom(header.subarray(345, 500)) : "";
      const name = extended.name ?? (prefix && `${prefix}/`) + textFrom(header.subarray(0, 100));
      if (kind === "0" || kind === "\0") members.push({ name, offset: start, size: held });
      extended = {};
    }
    offset = start + BLOCK * Math.ceil(size / BLOCK);
  }
  return members;
}

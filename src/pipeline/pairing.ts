// Which files of a set are read together: each by itself, but a NumPy array with its description.
import { descriptionsFor } from "../formats/read/description.ts";
import { detect } from "../formats/read/detect.ts";
import type { FileContent } from "../formats/read/input.ts";
import { isArrayFormat, roleOf } from "../formats/read/read.ts";

/** How the files of a disk, a form or a browser are looked into. */
export interface FileAccess<File> {
  nameOf(file: File): string;
  sizeOf(file: File): number;
  startOf(file: File, count: number): Uint8Array | Promise<Uint8Array>;
  contentOf(file: File): FileContent | Promise<FileContent>;
  /** The file that may describe an array, where it was not given but can be found. */
  beside?(array: File): File | undefined;
}

/** Bytes. A description holds no data, so a larger file is not parsed to see if it is one. */
const LARGEST_DESCRIPTION = 4_000_000;
const SIGNATURE_LENGTH = 8;

/** A file that cannot be opened does not pass. Reading it will tell its fault. */
function passes(test: () => Promise<boolean>): Promise<boolean> {
  return test().catch(() => false);
}

export function isArray<File>(file: File, access: FileAccess<File>): Promise<boolean> {
  return passes(async () => {
    if (/\.np[yz]\.gz$/i.test(access.nameOf(file))) return true;
    return isArrayFormat(detect({ bytes: await access.startOf(file, SIGNATURE_LENGTH), text: "" }));
  });
}

export function isDescription<File>(file: File, access: FileAccess<File>): Promise<boolean> {
  return passes(
    async () =>
      access.sizeOf(file) <= LARGEST_DESCRIPTION && (await roleOf(await access.contentOf(file))) === "description",
  );
}

/** The files that give one observation each, in their order. An array comes before its description. */
export async function pairArrays<File>(files: readonly File[], access: FileAccess<File>): Promise<File[][]> {
  const arrays = new Set<File>();
  for (const file of files) if (await isArray(file, access)) arrays.add(file);
  const descriptions = new Set<File>();
  for (const file of arrays.size > 0 ? files : [])
    if (!arrays.has(file) && (await isDescription(file, access))) descriptions.add(file);
  const describe = descriptionsFor([...descriptions], access.nameOf);
  const withDescription = async (array: File): Promise<File[]> => {
    const beside = access.beside?.(array);
    const isOwn = beside !== undefined && (await isDescription(beside, access));
    return [array, ...(isOwn ? [beside] : describe(access.nameOf(array)))];
  };
  const sources: File[][] = [];
  for (const file of files)
    if (!descriptions.has(file)) sources.push(arrays.has(file) ? await withDescription(file) : [file]);
  return sources;
}

// The page's files from a disk, for the Node and Deno entries.
import { readFile } from "node:fs/promises";
import type { PageFiles } from "./static.ts";

/** `folder` ends in a slash. */
export function pageFolder(folder: URL): PageFiles {
  return (name) =>
    readFile(new URL(name, folder)).catch((error: { code?: string }) => {
      if (["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG"].includes(error.code ?? "")) return undefined;
      throw error;
    });
}

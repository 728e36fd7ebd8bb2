// Tells the files of raw recordings by their names, as their formats prescribe.
import type { Source } from "../sources.ts";

/** SigMF's files, and those of a Digital RF channel, with the drafts of its writer. */
const RAW_FILE = /\.sigmf(-meta|-data|-collection)?$|(^|[/\\])((drf|dmd)_properties|(tmp\.)?(rf|metadata)@[\d.]+)\.h5$/;

export function isRawFile(path: string): boolean {
  return RAW_FILE.test(path);
}

export function holdsRecordings(sources: readonly Source[]): boolean {
  return sources.some(([{ path }]) => isRawFile(path));
}

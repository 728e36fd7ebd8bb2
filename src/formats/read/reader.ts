import type { Limits } from "../../observation/limits.ts";
import type { Site } from "../../observation/model.ts";

/** A file, or its start, both ways. */
export interface FileView {
  readonly bytes: Uint8Array;
  /** Decoded from UTF-8, UTF-16 or the code page in the `encoding` option, without a byte-order mark. */
  readonly text: string;
}

/** A reader of a format of your own. */
export interface ObservationReader {
  /** For messages, and for `braggwind info`. */
  readonly name: string;
  /** Is given the first 4096 bytes of each file, out of any gzip, before the built-in readers are. */
  recognises(start: FileView): boolean;
  /** The dwells are as in an observation file, and are checked as those are. `warn` tells the user what was left out. */
  read(
    file: FileView,
    context: { readonly limits: Limits; warn(message: string): void },
  ): { site?: Site; dwells: readonly object[] } | Promise<{ site?: Site; dwells: readonly object[] }>;
}

import type { ReadWarning } from "../formats/read/read.ts";

/** An archive may give the same warning for each of thousands of files. */
const MOST_ALIKE = 3;

/** Puts the warnings on a set of files into words. */
export class WarningTally {
  readonly #timesSaid = new Map<string, number>();

  /** Undefined if several like it have been said. */
  wordsFor({ file, message }: ReadWarning): string | undefined {
    const kind = message.replace(/\d+/g, "");
    const count = (this.#timesSaid.get(kind) ?? 0) + 1;
    this.#timesSaid.set(kind, count);
    if (count > MOST_ALIKE) return undefined;
    return `${file === undefined ? "" : `${file}: `}${message}${count === MOST_ALIKE ? " More warnings like this are not shown." : ""}`;
  }
}

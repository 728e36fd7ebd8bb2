import { lineError } from "../read/draft.ts";

/** A line with its spaces, for formats whose columns have fixed places. */
export interface TextLine {
  /** Counted from 1. */
  readonly number: number;
  readonly text: string;
}

const LONGEST_LINE = 20_000;

/**
 * The lines that are not blank, whatever their ends. Joined files leave byte-order marks, DOS programs a Ctrl-Z, and
 * text copied from a web page no-break spaces.
 */
export function* linesOf(whole: string): Generator<TextLine, undefined> {
  const pattern = /([^\r\n\u2028\u2029]*)(?:\r?\r\n|[\r\n\u2028\u2029]|$)/y;
  for (let number = 1; pattern.lastIndex < whole.length; number++) {
    const line = pattern.exec(whole)?.[1] ?? "";
    if (line.length > LONGEST_LINE) throw lineError(number, `is longer than ${LONGEST_LINE} characters`);
    const text = line.replaceAll("\uFEFF", "").replaceAll("\x1a", "").replaceAll("\u00a0", " ");
    if (text.trim() !== "") yield { number, text };
  }
}

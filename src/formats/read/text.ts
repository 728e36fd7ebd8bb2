// The lines and words of instruments' text files.
import { BraggwindError } from "../../errors.ts";
import { clip } from "../../schema.ts";
import { parseDecimal } from "./decode.ts";
import { lineError } from "./draft.ts";
import { mayBeCut, warnUnfinished } from "./meaning/missing.ts";
import type { Notes } from "./notes.ts";

/** A line that is not blank, cut at white space. */
export interface Line {
  /** Counted from 1. */
  readonly number: number;
  readonly words: readonly string[];
  /** Whole, for formats with cells of a fixed width. */
  readonly text: string;
}

interface BlockRules {
  readonly hasData?: () => boolean;
  /** Whether reading can go on at `line`, after the block that began with `damaged`. */
  readonly starts?: (line: Line, damaged: Line) => boolean;
}

/** A file with this many more damaged blocks than sound ones is not of its format. */
const MOST_DAMAGED = 100;
/** Far more than any line of a profiler's text file, and little enough to cut into words without thought. */
const LONGEST_LINE = 10_000;

export function numberAt({ number, words }: Omit<Line, "text">, index: number, what: string): number {
  const value = parseDecimal(words[index] ?? "");
  if (value !== undefined) return value;
  throw lineError(number, `expected ${what}, found ${index < words.length ? `"${clip(words[index])}"` : "nothing"}`);
}

/** Whether a row of numbers is less complete than the row `above` it, or than the last with as many words. */
function isUnfinished({ words }: Line, above: Line | undefined, alike: Line | undefined): boolean {
  const last = words[words.length - 1];
  if (!above || !/^[\d+.-]/.test(words[0])) return false;
  return words.length < above.words.length || !alike || mayBeCut(last, alike.words.slice(-1));
}

/** Hands out the lines that are not blank, one at a time, whatever their ends. An unfinished last one is left out. */
export class LineReader {
  readonly #text: string;
  readonly #notes: Notes;
  // DOS programs end a file with Ctrl-Z, and joined files leave byte-order marks.
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to pass over
  readonly #pattern = /\uFEFF?([^\r\n\u2028\x1a\0]*)(\r*\n|[\r\u2028\x1a\0]+|$)/y;
  #number = 0;
  #ahead: Line | undefined;
  #previous: Line | undefined;
  /** The latest row of numbers with each count of words. */
  readonly #byLength: Line[] = [];
  #hasRunOut = false;

  constructor(text: string, notes: Notes) {
    this.#text = text;
    this.#notes = notes;
  }

  /** The next line, which stays the next. */
  peek(): Line | undefined {
    while (!this.#ahead && this.#pattern.lastIndex < this.#text.length) {
      const [, text = "", end] = this.#pattern.exec(this.#text) ?? [];
      const trimmed = text.trim();
      this.#number++;
      if (!trimmed) continue;
      if (text.length > LONGEST_LINE) throw lineError(this.#number, `is longer than ${LONGEST_LINE} characters`);
      const line = { number: this.#number, words: trimmed.split(/\s+/), text: text.replaceAll("\u00a0", " ") };
      if (end === "" && isUnfinished(line, this.#previous, this.#byLength[line.words.length]))
        warnUnfinished(line.number, this.#notes);
      else this.#ahead = line;
      this.#previous = line;
      if (/^[\d+.-]/.test(trimmed)) this.#byLength[line.words.length] = line;
      this.#hasRunOut = end === "";
    }
    return this.#ahead;
  }

  /** The next line. `what` is reported as lacking if the file ends first. */
  take(what: string): Line {
    const line = this.peek();
    this.#hasRunOut ||= !line;
    if (!line) throw lineError(this.#number, `the file is cut short: expected ${what}`);
    this.#ahead = undefined;
    return line;
  }

  /** The next line, which must have `count` words. */
  takeRow(count: number, what: string): Line {
    const line = this.take(what);
    if (line.words.length === count) return line;
    throw lineError(
      line.number,
      `expected ${count} columns of ${what}, found ${line.words.length}: the row is cut or damaged`,
    );
  }

  /**
   * Calls `read` until the file ends. A file that is still being written loses the block in which it stops. Where
   * `starts` tells a block's first line, a damaged block costs only itself too. A file with no sound block is refused.
   * `hasData` tells that, for a reader that keeps parts of a block.
   */
  eachBlock(read: (first: Line) => void, { hasData, starts }: BlockRules = {}): void {
    let sound = 0;
    let damaged = 0;
    let firstFault: BraggwindError | undefined;
    for (let first = this.peek(); first; first = this.peek()) {
      try {
        read(first);
        sound++;
      } catch (error) {
        if (!(error instanceof BraggwindError && error.code === "invalid-data")) throw error;
        // A header line is held against the next, so a cut shows in one of the last two.
        const isAtEnd = this.#hasRunOut && [this.#number - 1, this.#number].some((n) => error.field === `line ${n}`);
        if (isAtEnd && (hasData?.() ?? sound > 0)) {
          this.#notes.warn(
            `The file ends within the block at line ${first.number}, and what is unfinished was left out.`,
          );
          break;
        }
        firstFault ??= error;
        if (!starts || ++damaged > sound + MOST_DAMAGED) throw firstFault;
        for (let line = this.peek(); line && (line === first || !starts(line, first)); line = this.peek())
          this.take("a line");
      }
    }
    if (!firstFault) return;
    if (!(hasData?.() ?? sound > 0)) throw firstFault;
    const lost = damaged === 1 ? "A damaged block was" : `${damaged} damaged blocks were`;
    this.#notes.warn(`${lost} left out. The first fault is at ${firstFault.message}.`);
  }
}

// The one place where bytes become text, and text becomes lines.
import { BraggwindError } from "../../errors.ts";
import { clip } from "../../schema.ts";
import { lineError } from "./draft.ts";

/** Bytes or characters in which a format shows itself. */
export const HEAD_LENGTH = 4096;

function encodingOf([a, b, c, d]: Uint8Array): string {
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    throw new BraggwindError("unsupported-format", "The text is in UTF-32: save it as UTF-8.");
  }
  // Without a byte-order mark, UTF-16 shows by the zero half of each ASCII character.
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return "utf-8";
}

export interface DecodedText {
  readonly text: string;
  /** It is not Unicode, and was read as Windows-1252 for want of anything better. */
  readonly isGuessed: boolean;
}

/** `codePage` is the encoding of text that is neither UTF-8 nor UTF-16. It changes names, never numbers. */
export function decodeFile(content: Uint8Array | string, codePage?: string): DecodedText {
  if (typeof content === "string") return { text: content.replace(/^\uFEFF/, ""), isGuessed: false };
  const encoding = encodingOf(content);
  try {
    return decodeFile(new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(content));
  } catch {
    const hasMark = content[0] === 0xef && content[1] === 0xbb;
    const text = new TextDecoder(hasMark ? "utf-8" : (codePage ?? "windows-1252")).decode(content);
    return { text, isGuessed: !hasMark && codePage === undefined };
  }
}

export function decodeText(content: Uint8Array | string): string {
  return decodeFile(content).text;
}

/** Western names have accented letters here and there. Other code pages, misread, give runs of them and symbols. */
const GARBLED = /[\u0080-\u00af\u00b1-\u00bf]|[^\p{ASCII}]{3}/u;

/** Refuses names that show the guess of Windows-1252 to be wrong. */
export function checkGuessedNames(
  names: readonly (string | undefined)[],
  advice = "Save it as UTF-8, or set the encoding option, as to gbk, shift_jis or windows-1251.",
): void {
  if (!names.some((name) => GARBLED.test(name ?? ""))) return;
  throw new BraggwindError("invalid-data", `The file's names are in an unknown encoding. ${advice}`);
}

/** A line that is not blank, cut at white space. */
export interface Line {
  /** Counted from 1. */
  readonly number: number;
  readonly words: readonly string[];
}

/** Far more than any line of a profiler's text file, and little enough to cut into words without thought. */
const LONGEST_LINE = 10_000;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A number in plain decimal notation, or undefined. `Number` alone would take "" and "0x10". */
export function parseDecimal(word: string): number | undefined {
  return DECIMAL.test(word) ? Number(word) : undefined;
}

export function numberAt({ number, words }: Line, index: number, what: string): number {
  const value = parseDecimal(words[index] ?? "");
  if (value !== undefined) return value;
  throw lineError(number, `expected ${what}, found ${index < words.length ? `"${clip(words[index])}"` : "nothing"}`);
}

/** Hands out the lines that are not blank, one at a time, whatever their ends. */
export class LineReader {
  readonly #text: string;
  // DOS programs end a file with Ctrl-Z, and joined files leave byte-order marks, which \s covers.
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to pass over
  readonly #pattern = /([^\r\n\x1a\0]*)(?:\r*\n|[\r\x1a\0]+|$)/y;
  #number = 0;
  #ahead: Line | undefined;

  constructor(text: string) {
    this.#text = text;
  }

  /** The next line, which stays the next. */
  peek(): Line | undefined {
    while (!this.#ahead && this.#pattern.lastIndex < this.#text.length) {
      const line = this.#pattern.exec(this.#text)?.[1].trim();
      this.#number++;
      if (!line) continue;
      if (line.length > LONGEST_LINE) throw lineError(this.#number, `is longer than ${LONGEST_LINE} characters`);
      this.#ahead = { number: this.#number, words: line.split(/\s+/) };
    }
    return this.#ahead;
  }

  /** The next line. `what` is reported as lacking if the file ends first. */
  take(what: string): Line {
    const line = this.peek();
    if (!line) throw lineError(this.#number, `the file is cut short: expected ${what}`);
    this.#ahead = undefined;
    return line;
  }
}

// The one place where bytes become text.
import { asciiText } from "../../base64.ts";
import { BraggwindError } from "../../errors.ts";

/** Bytes or characters in which a format shows itself. */
export const HEAD_LENGTH = 4096;

export function encodingOf([a, b, c, d]: Uint8Array): string {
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
    const isUtf8 = encoding === "utf-8";
    return decodeFile((isUtf8 && asciiText(content)) || new TextDecoder(encoding, { fatal: isUtf8 }).decode(content));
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

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A number in plain decimal notation, or undefined. `Number` alone would take "" and "0x10". */
export function parseDecimal(word: string): number | undefined {
  return DECIMAL.test(word) ? Number(word) : undefined;
}

// Keeps users' text from acting as anything but text.

/** Control characters, line separators and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Text for one line of a terminal or a table: what could move the cursor or recolour the screen is spelt out. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** What a spreadsheet takes for the start of a formula, also after a separator of another locale. */
const FORMULA_START = /(?<=^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

/** A CSV cell that a spreadsheet shows as text: an apostrophe disarms a formula. */
export function csvText(text: string): string {
  const safe = printable(text).replace(FORMULA_START, "'");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

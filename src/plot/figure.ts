// The sheet that a figure is drawn on, from the top down.
import { optionsSchema, pickOptions, resolveOptions } from "../options/definition.ts";
import { type FigureOptions, STYLE_OPTIONS } from "./options.ts";
import { element, escapeXml, label, type Point } from "./svg.ts";
import { FONT_SIZE, fitText, LINE_HEIGHT, textWidth, wrapText } from "./text.ts";
import { THEMES, type Theme } from "./theme.ts";

/** Pixels of paper round the drawing. */
export const MARGIN = 12;
const TITLE_SIZE = 15;
/** Bold letters are up to this much wider than regular ones. */
const BOLD_WIDTH = 1.1;
/** Pixels. Below this a figure takes its layout for phones and single columns. */
const NARROW = 560;
const KEY_SYMBOL_WIDTH = 26;
const KEY_GAP = 14;
const LONGEST_KEY_TEXT = 220;
const LONGEST_SITE_NAME = 420;

const styleSchema = optionsSchema(STYLE_OPTIONS);

/** One symbol of a key, with its meaning. */
export interface KeyEntry {
  readonly text: string;
  draw(centre: Point): string;
}

/** A line under the subtitle, from the code that chose what a figure shows. */
export interface Noted {
  readonly note?: string;
}

interface Heading {
  /** What the figure shows, such as "Hodograph". */
  readonly subject: string;
  readonly subtitle: string;
  readonly defaultWidth: number;
}

export class Figure {
  readonly width: number;
  readonly theme: Theme;
  /** Where the free paper begins, in pixels from the top. */
  top: number = MARGIN;
  readonly #description: string;
  readonly #parts: string[] = [];

  constructor({ subject, subtitle, defaultWidth }: Heading, options: FigureOptions & Noted) {
    const style = resolveOptions(styleSchema, pickOptions(STYLE_OPTIONS, options));
    this.width = style.width ?? defaultWidth;
    this.theme = THEMES[style.theme ?? "light"];
    const size = TITLE_SIZE * BOLD_WIDTH;
    const nameRoom = Math.min(LONGEST_SITE_NAME, this.room - textWidth(`${subject}: `, size));
    const name = options.site?.name;
    const title = style.title ?? (name ? `${subject}: ${fitText(name, nameRoom, size)}` : subject);
    this.#description = [title || subject, subtitle].filter(Boolean).join(", ");
    if (title !== "") {
      const font = { "font-size": TITLE_SIZE, "font-weight": "bold" };
      this.add(label(fitText(title, this.room, size), [MARGIN, this.top + TITLE_SIZE - 2], font));
      this.top += TITLE_SIZE + 5;
    }
    this.addNote(subtitle);
    this.addNote(options.note ?? "");
    this.top += 8;
  }

  /** Pixels between the margins. */
  get room(): number {
    return this.width - 2 * MARGIN;
  }

  get isNarrow(): boolean {
    return this.width < NARROW;
  }

  add(...markup: readonly string[]): void {
    this.#parts.push(...markup);
  }

  addNote(text: string): void {
    for (const line of text === "" ? [] : wrapText(text, this.room, 5)) {
      this.add(label(line, [MARGIN, this.top + FONT_SIZE], { fill: this.theme.muted }));
      this.top += LINE_HEIGHT;
    }
  }

  /** Sets the entries side by side, on as many lines as they need. */
  addKey(entries: readonly KeyEntry[]): void {
    const rowHeight = LINE_HEIGHT + 4;
    let left = MARGIN;
    for (const entry of entries) {
      const text = fitText(entry.text, LONGEST_KEY_TEXT);
      const width = KEY_SYMBOL_WIDTH + 4 + textWidth(text);
      if (left + width > this.width - MARGIN) [left, this.top] = [MARGIN, this.top + rowHeight];
      const middle = this.top + rowHeight / 2;
      const symbol = entry.draw([left + KEY_SYMBOL_WIDTH / 2, middle]);
      this.add(element("g", { class: "key" }, symbol, label(text, [left + KEY_SYMBOL_WIDTH + 4, middle + 4])));
      left += width + KEY_GAP;
    }
    if (entries.length > 0) this.top += rowHeight;
  }

  toSvg(): string {
    const size = { width: this.width, height: Math.ceil(this.top + MARGIN / 2) };
    const root = {
      xmlns: "http://www.w3.org/2000/svg",
      ...size,
      viewBox: `0 0 ${size.width} ${size.height}`,
      role: "img",
      "font-family": "Helvetica, Arial, sans-serif",
      "font-size": FONT_SIZE,
      fill: this.theme.ink,
    };
    const title = element("title", {}, escapeXml(this.#description));
    const paper = element("rect", { ...size, fill: this.theme.paper });
    return `${element("svg", root, title, paper, this.#parts.join(""))}\n`;
  }
}

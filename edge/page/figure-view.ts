// Keeps a figure drawn for the width of its holder and for the colour scheme, and reads values off its panels.
import type { StyleOptions } from "../../src/plot/mod.ts";

/** Pixels: the widths that figures accept. */
const NARROWEST = 280;
const WIDEST = 4000;

const darkScheme = matchMedia("(prefers-color-scheme: dark)");

/** A panel with linear axes, as it lies on the screen. */
export class PanelView {
  /** Of a panel of time and height. */
  readonly mode: string | undefined;
  /** Its axes are u and v, where the other panels of winds have height for y. */
  readonly isHodograph: boolean;
  readonly #element: SVGElement;
  readonly #x: number[];
  readonly #y: number[];

  constructor(element: SVGElement) {
    this.#element = element;
    this.mode = element.dataset.mode;
    this.isHodograph = element.dataset.kind === "hodograph";
    [this.#x, this.#y] = [element.dataset.x, element.dataset.y].map((ends = "") => ends.split(" ").map(Number));
  }

  contains({ clientX, clientY }: MouseEvent): boolean {
    const { left, right, top, bottom } = this.#element.getBoundingClientRect();
    return clientX >= left && clientX <= right && clientY >= top && clientY <= bottom;
  }

  /** The values at a place in the viewport. */
  valuesAt(clientX: number, clientY: number): [x: number, y: number] {
    const { left, bottom, width, height } = this.#element.getBoundingClientRect();
    const along = ([from, to]: number[], share: number): number => from + share * (to - from);
    return [along(this.#x, (clientX - left) / width), along(this.#y, (bottom - clientY) / height)];
  }

  /** The place in the viewport of a pair of values. */
  placeOf(x: number, y: number): [clientX: number, clientY: number] {
    const { left, bottom, width, height } = this.#element.getBoundingClientRect();
    const shareOf = ([from, to]: number[], value: number): number => (value - from) / (to - from);
    return [left + width * shareOf(this.#x, x), bottom - height * shareOf(this.#y, y)];
  }
}

export class FigureView {
  readonly #holder: HTMLElement;
  readonly #onDrawn: (() => void) | undefined;
  #draw: ((style: StyleOptions) => string) | undefined;
  #width = 0;

  constructor(holder: HTMLElement, onDrawn?: () => void) {
    this.#holder = holder;
    this.#onDrawn = onDrawn;
    darkScheme.addEventListener("change", () => this.#redraw());
    // Drawing changes the holder's height, which an observer must not do within its own call.
    new ResizeObserver(() => requestAnimationFrame(() => this.#fit())).observe(holder);
  }

  show(draw: (style: StyleOptions) => string): void {
    this.#draw = draw;
    this.#redraw();
  }

  /** Puts something else in the figure's place. */
  replace(...content: readonly Node[]): void {
    this.#draw = undefined;
    this.#holder.replaceChildren(...content);
  }

  get panels(): PanelView[] {
    return [...this.#holder.querySelectorAll<SVGElement>("rect.panel")].map((element) => new PanelView(element));
  }

  /** Calls `pick` with the values under a click in a panel. */
  onPick(pick: (x: number, y: number, panel: PanelView) => void): void {
    this.#holder.addEventListener("click", (event) => {
      const panel = this.panels.find((one) => one.contains(event));
      if (panel) pick(...panel.valuesAt(event.clientX, event.clientY), panel);
    });
  }

  #fit(): void {
    if (this.#holder.clientWidth !== this.#width) this.#redraw();
  }

  #redraw(): void {
    this.#width = this.#holder.clientWidth;
    if (!this.#draw || this.#width === 0) return;
    const width = Math.max(NARROWEST, Math.min(WIDEST, this.#width));
    const svg = this.#draw({ width, theme: darkScheme.matches ? "dark" : "light" });
    const figure = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    // Left as it is, the title would be a tooltip that covers whatever the pointer rests on.
    const title = figure.querySelector("title");
    figure.setAttribute("aria-label", title?.textContent ?? "");
    title?.remove();
    this.#holder.replaceChildren(figure);
    this.#onDrawn?.();
  }
}

// A rectangle of a figure with two axes.
import { pairs } from "d3-array";
import { scaleLinear } from "d3-scale";
import type { Axis, Range, Tick } from "./axis.ts";
import { MARGIN } from "./figure.ts";
import { type Attributes, element, label, type Point, path, polyline } from "./svg.ts";
import { FONT_SIZE, fitText, LINE_HEIGHT, textWidth, wrapText } from "./text.ts";
import type { Theme } from "./theme.ts";
import { keepApart } from "./thinning.ts";

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Pixels from the figure's left edge to a panel that has a labelled y axis. */
export const AXIS_LEFT = MARGIN + 48;
/** Pixels under a panel for a labelled x axis. */
export const AXIS_BELOW = 42;
/** Pixels over a panel for its caption. */
export const CAPTION_HEIGHT = 20;
const TICK_LENGTH = 4;
const X_TICK_SPACING = 64;
const Y_TICK_SPACING = 52;
const LABEL_GAP = 20;
/** Pixels by which a tick's label may pass the side of its panel. */
const OVERHANG = 6;

export function scaleOf(axis: Axis, pixels: Range): (value: number) => number {
  const { domain, stretch = Number } = axis;
  const scale = scaleLinear().domain(domain.map(stretch)).range(pixels);
  return (value) => scale(stretch(value));
}

/** The middle of a label at `x`, moved inward where it would reach the labels of the next panel. */
function labelCentre(text: string, x: number, [left, right]: Range): number {
  const inset = textWidth(text) / 2 - OVERHANG;
  return Math.max(left + inset, Math.min(right - inset, x));
}

/** As many ticks for a horizontal axis as leave their labels clear of each other. */
export function ticksAcross(axis: Axis, width: number): Tick[] {
  const x = scaleOf(axis, [0, width]);
  const edgeOf = ({ text, value }: Tick, side: number): number =>
    labelCentre(text, x(value), [0, width]) + (side * textWidth(text)) / 2;
  const gap = Math.min(LABEL_GAP, width / 30);
  const isCrowded = (ticks: Tick[]): boolean => pairs(ticks).some(([a, b]) => edgeOf(b, -1) - edgeOf(a, 1) < gap);
  let count = Math.max(3, width / X_TICK_SPACING);
  while (count > 3 && isCrowded(axis.ticks(count))) count--;
  let ticks = axis.ticks(count);
  while (isCrowded(ticks)) ticks = ticks.filter((_, i) => i % 2 === 0);
  return ticks;
}

/** `count` boxes side by side that fill `whole`. */
export function splitAcross(whole: Box, count: number, gap: number): Box[] {
  const width = (whole.width - gap * (count - 1)) / count;
  return Array.from({ length: count }, (_, i) => ({ ...whole, left: whole.left + i * (width + gap), width }));
}

export class Panel {
  readonly box: Box;
  readonly right: number;
  readonly bottom: number;
  readonly x: (value: number) => number;
  readonly y: (value: number) => number;
  readonly xAxis: Axis;
  readonly yAxis: Axis;
  readonly theme: Theme;
  readonly #xTicks: Tick[];
  readonly #yTicks: Tick[];

  constructor(box: Box, xAxis: Axis, yAxis: Axis, theme: Theme) {
    this.box = box;
    this.right = box.left + box.width;
    this.bottom = box.top + box.height;
    this.x = scaleOf(xAxis, [box.left, this.right]);
    this.y = scaleOf(yAxis, [this.bottom, box.top]);
    this.xAxis = xAxis;
    this.yAxis = yAxis;
    this.theme = theme;
    this.#xTicks = ticksAcross(xAxis, box.width);
    this.#yTicks = yAxis.ticks(Math.max(2, box.height / Y_TICK_SPACING));
  }

  /** Pixels that `xLabels` takes under the panel. */
  get xLabelsHeight(): number {
    return AXIS_BELOW + (this.#xTicks.some((tick) => tick.detail) ? LINE_HEIGHT - 2 : 0);
  }

  at(x: number, y: number): Point {
    return [this.x(x), this.y(y)];
  }

  /** Path data for a line from the bottom to the top. */
  upright(x: number): string {
    return polyline(this.yAxis.domain.map((y) => this.at(x, y)));
  }

  /** Path data for a line from side to side. */
  level(y: number): string {
    return polyline(this.xAxis.domain.map((x) => this.at(x, y)));
  }

  grid(): string {
    const lines = [
      ...this.#xTicks.map(({ value }) => this.upright(value)),
      ...this.#yTicks.map(({ value }) => this.level(value)),
    ];
    return path(lines.join(""), { stroke: this.theme.grid });
  }

  /** The border and the tick marks. Its data attributes let a page turn a pointer's place into values. */
  frame(attributes: Attributes = {}): string {
    const { left, top, width, height } = this.box;
    const stroke = this.theme.muted;
    const mark = ([x, y]: Point, dx: number, dy: number): string => `${polyline([[x, y]])}l${dx} ${dy}`;
    const marks = [
      ...this.#xTicks.map(({ value }) => mark([this.x(value), this.bottom], 0, TICK_LENGTH)),
      ...this.#yTicks.map(({ value }) => mark([left, this.y(value)], -TICK_LENGTH, 0)),
    ];
    const domains = { "data-x": this.xAxis.domain.join(" "), "data-y": this.yAxis.domain.join(" "), ...attributes };
    const border = element("rect", {
      class: "panel",
      x: left,
      y: top,
      width,
      height,
      fill: "none",
      stroke,
      ...domains,
    });
    return border + path(marks.join(""), { stroke });
  }

  xLabels(): string {
    const baseline = this.bottom + TICK_LENGTH + FONT_SIZE + 1;
    const place = (text: string, value: number, y: number): Point => [
      labelCentre(text, this.x(value), [this.box.left, this.right]),
      y,
    ];
    const ticks = this.#xTicks.map(({ value, text }) => label(text, place(text, value, baseline)));
    const dated = this.#xTicks.flatMap(({ value, detail }) =>
      detail ? { detail, at: place(detail, value, baseline + LINE_HEIGHT - 2) } : [],
    );
    const details = keepApart(dated, ({ at }) => at[0], textWidth("0000-00-00 ")).map(({ detail, at }) =>
      label(detail, at, { fill: this.theme.muted }),
    );
    const title = label(this.xAxis.title, [this.box.left + this.box.width / 2, this.bottom + this.xLabelsHeight - 8]);
    return element("g", { "text-anchor": "middle" }, ...ticks, ...details, title);
  }

  yLabels(): string {
    const { left, top, height } = this.box;
    const ticks = this.#yTicks.map(({ value, text }) => label(text, [left - TICK_LENGTH - 3, this.y(value) + 4]));
    const title = sideLabel(this.yAxis.title, [left - AXIS_LEFT + MARGIN + 6, top + height / 2]);
    return element("g", { "text-anchor": "end" }, ...ticks) + title;
  }

  caption(text: string): string {
    return label(fitText(text, this.box.width + 8), [this.box.left, this.box.top - 6]);
  }

  /** Says in the middle of an empty panel why it is empty. */
  message(text: string): string {
    const { left, top, width, height } = this.box;
    const lines = wrapText(text, width - 16, 8);
    const first = top + (height - (lines.length - 1) * LINE_HEIGHT) / 2;
    const labels = lines.map((line, i) => label(line, [left + width / 2, first + i * LINE_HEIGHT]));
    return element("g", { "text-anchor": "middle", fill: this.theme.muted }, ...labels);
  }

  /** A dashed line across the panel at a height, if that is given and in view. */
  marker(height: number | undefined, stroke = this.theme.highlight): string {
    if (height === undefined || !(height >= this.yAxis.domain[0] && height <= this.yAxis.domain[1])) return "";
    return path(this.level(height), { class: "marker", stroke, "stroke-dasharray": "5 3" });
  }

  /** Cuts `content` off at the border. A nested viewport needs no id, so figures can share a page. */
  clip(...content: readonly string[]): string {
    const { left, top, width, height } = this.box;
    const viewBox = [left, top, width, height].map((pixels) => pixels.toFixed(1)).join(" ");
    return element("svg", { x: left, y: top, width, height, viewBox, "aria-hidden": "true" }, content.join(""));
  }
}

/** Text that reads upward, centred on a point of its baseline. */
export function sideLabel(text: string, [x, y]: Point): string {
  return label(text, [-y, x], { transform: "rotate(-90)", "text-anchor": "middle" });
}

// The key to a colour scale: beside the panels, or under them in a narrow figure.
import type { Axis } from "./axis.ts";
import { type Figure, MARGIN } from "./figure.ts";
import { AXIS_BELOW, type Box, scaleOf, sideLabel, ticksAcross } from "./panel.ts";
import { cell, element, label, type Point, path, polygon } from "./svg.ts";

const THICKNESS = 10;
const GAP = 14;
const POINT_LENGTH = 8;
/** Pixels that a bar takes beside its panels, with its labels. */
export const COLOUR_BAR_WIDTH = 80;
/** Pixels that it takes under them. */
export const COLOUR_BAR_HEIGHT: number = THICKNESS + AXIS_BELOW - 2;
const TALLEST = 380;

/** Values in equal steps of colour. */
export class ColourScale {
  readonly axis: Axis;
  readonly colours: readonly string[];
  /** Whether some values lie below the axis, and whether some lie above it. The bar is pointed at those ends. */
  readonly isExceeded: readonly [boolean, boolean];
  readonly #position: (value: number) => number;

  constructor(
    axis: Axis,
    ramp: (share: number) => string,
    steps = 32,
    isExceeded: readonly [boolean, boolean] = [false, false],
  ) {
    this.isExceeded = isExceeded;
    this.axis = axis;
    this.colours = Array.from({ length: steps }, (_, step) => ramp(step / (steps - 1)));
    this.#position = scaleOf(axis, [0, steps]);
  }

  /** An index of `colours`. Values beyond the axis take its ends' colours. */
  stepOf(value: number): number {
    return Math.max(0, Math.min(this.colours.length - 1, Math.floor(this.#position(value))));
  }

  colourOf(value: number): string {
    return this.colours[this.stepOf(value)];
  }
}

/** Where panels must end, in pixels from the left, to leave room for a colour bar. */
export function panelsRight(figure: Figure): number {
  return figure.width - MARGIN - (figure.isNarrow ? 6 : COLOUR_BAR_WIDTH);
}

/** `at` gives the point at a share of the bar's length, and a share of its thickness. */
function swatches(
  { colours, isExceeded }: ColourScale,
  length: number,
  at: (along: number, across: number) => Point,
): string {
  const cells = colours.map((fill, i) =>
    path(cell(...at(i / colours.length, 0), ...at((i + 1) / colours.length, 1)), { fill }),
  );
  const points = [0, 1]
    .filter((end) => isExceeded[end])
    .map((end) => {
      const tip = at(end + ((2 * end - 1) * POINT_LENGTH) / length, 0.5);
      return path(polygon([at(end, 0), tip, at(end, 1)]), {
        class: "beyond",
        fill: colours[end * (colours.length - 1)],
      });
    });
  return element("g", { "shape-rendering": "crispEdges" }, ...cells) + points.join("");
}

function barBeside(scale: ColourScale, panels: Box): string {
  const left = panels.left + panels.width + GAP;
  const height = Math.min(TALLEST, panels.height);
  const bottom = panels.top + height;
  const y = scaleOf(scale.axis, [bottom, panels.top]);
  return [
    swatches(scale, height, (along, across) => [left + across * THICKNESS, bottom - along * height]),
    ...scale.axis.ticks(height / 45).map(({ value, text }) => label(text, [left + THICKNESS + 4, y(value) + 4])),
    sideLabel(scale.axis.title, [left + COLOUR_BAR_WIDTH - GAP - 2, bottom - height / 2]),
  ].join("");
}

function barBelow(scale: ColourScale, { left, width }: Box, top: number): string {
  const x = scaleOf(scale.axis, [left, left + width]);
  const labels = [
    ...ticksAcross(scale.axis, width).map(({ value, text }) => label(text, [x(value), top + THICKNESS + 14])),
    label(scale.axis.title, [left + width / 2, top + THICKNESS + 30]),
  ];
  const bar = swatches(scale, width, (along, across) => [left + along * width, top + across * THICKNESS]);
  return bar + element("g", { "text-anchor": "middle" }, ...labels);
}

/** `panels` is the box round all the panels that use the scale. */
export function addColourBar(figure: Figure, scale: ColourScale, panels: Box): void {
  figure.add(figure.isNarrow ? barBelow(scale, panels, figure.top + 2) : barBeside(scale, panels));
  if (figure.isNarrow) figure.top += COLOUR_BAR_HEIGHT;
}

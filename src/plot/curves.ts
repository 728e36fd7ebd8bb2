// Named lines in a panel, with their key.
import { type Figure, type KeyEntry, MARGIN } from "./figure.ts";
import { keyLine } from "./key.ts";
import { runsOf } from "./levels.ts";
import { AXIS_BELOW, AXIS_LEFT, type Box, CAPTION_HEIGHT, type Panel, splitAcross } from "./panel.ts";
import { type Attributes, path, polyline } from "./svg.ts";

export interface Curve {
  readonly name: string;
  /** In the axes' units. The line breaks where a value is NaN. */
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly colour: string;
  readonly dashes?: string;
  /** Draws the points, and no line between them. */
  readonly isDots?: boolean;
}

function strokeOf({ colour, dashes, isDots }: Curve): Attributes {
  return {
    fill: "none",
    stroke: colour,
    "stroke-width": isDots ? 6 : 2,
    "stroke-dasharray": dashes,
    "stroke-linecap": "round",
  };
}

function isKnown(point: readonly number[]): boolean {
  return point.every(Number.isFinite);
}

export function hasPoints({ points }: Curve): boolean {
  return points.some(isKnown);
}

export function drawCurves(panel: Panel, curves: readonly Curve[]): string {
  const lines = curves.map((curve) => {
    // A point on its own gets a line of no length, which the round caps draw as a dot.
    const joined = curve.isDots ? curve.points.filter(isKnown).map((point) => [point]) : runsOf(curve.points, isKnown);
    const runs = joined.map((run) => (run.length > 1 ? run : [run[0], run[0]]));
    const data = runs.map((run) => polyline(run.map(([x, y]) => panel.at(x, y)))).join("");
    return path(data, { class: "curve", ...strokeOf(curve) });
  });
  // The first curve is the main one, so it goes on top.
  return panel.clip(...lines.reverse());
}

export function curvesKey(curves: readonly Curve[]): KeyEntry[] {
  return curves.filter(hasPoints).map((curve) => ({
    text: curve.name,
    draw: (at) => (curve.isDots ? path(polyline([at, at]), strokeOf(curve)) : keyLine(at, strokeOf(curve))),
  }));
}

/** Boxes for two panels with their own axes: side by side, or one above the other in a narrow figure. */
export function pairOfBoxes(figure: Figure, height: number): Box[] {
  const row = {
    left: AXIS_LEFT,
    top: figure.top + CAPTION_HEIGHT,
    width: figure.width - AXIS_LEFT - MARGIN - 6,
    height,
  };
  if (!figure.isNarrow) return splitAcross(row, 2, AXIS_LEFT + MARGIN);
  return [row, { ...row, top: row.top + height + AXIS_BELOW + CAPTION_HEIGHT }];
}

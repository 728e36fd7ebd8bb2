// Named lines in a panel, with their key.
import type { KeyEntry } from "./figure.ts";
import { keyLine } from "./key.ts";
import { runsOf } from "./levels.ts";
import type { Panel } from "./panel.ts";
import { type Attributes, path, polyline } from "./svg.ts";

export interface Curve {
  readonly name: string;
  /** In the axes' units. The line breaks where a value is NaN. */
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly colour: string;
  readonly dashes?: string;
}

function strokeOf({ colour, dashes }: Curve): Attributes {
  return { fill: "none", stroke: colour, "stroke-width": 2, "stroke-dasharray": dashes, "stroke-linecap": "round" };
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
    const runs = runsOf(curve.points, isKnown).map((run) => (run.length > 1 ? run : [run[0], run[0]]));
    const data = runs.map((run) => polyline(run.map(([x, y]) => panel.at(x, y)))).join("");
    return path(data, { class: "curve", ...strokeOf(curve) });
  });
  // The first curve is the main one, so it goes on top.
  return panel.clip(...lines.reverse());
}

export function curvesKey(curves: readonly Curve[]): KeyEntry[] {
  return curves.filter(hasPoints).map((curve) => ({ text: curve.name, draw: (at) => keyLine(at, strokeOf(curve)) }));
}

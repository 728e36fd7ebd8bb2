// A planned radar's simulated winds, beside the true wind and the planned error.
import { type Axis, decadesOf, heightAxis, linearAxis, logarithmicAxis, niceRange, rangeOf } from "./axis.ts";
import { type Curve, curvesKey, drawCurves, pairOfBoxes } from "./curves.ts";
import { Figure } from "./figure.ts";
import type { StyleOptions } from "./options.ts";
import { AXIS_BELOW, type Box, Panel } from "./panel.ts";
import { formatNumber, SPEED_UNIT } from "./text.ts";
import { seriesColour } from "./theme.ts";

/** One height. Speeds are in m/s and errors are of the horizontal vector; NaN where there is no good wind. */
export interface TrialLevel {
  readonly height: number;
  readonly trueU: number;
  readonly trueV: number;
  readonly u: number;
  readonly v: number;
  readonly plannedError: number;
  /** By the retrieval. */
  readonly statedError: number;
  /** The retrieved wind's distance from the true one. */
  readonly actualError: number;
}

const PANEL_HEIGHT = 300;

function addPanel(figure: Figure, box: Box, axis: Axis, caption: string, curves: readonly Curve[]): void {
  const panel = new Panel(box, axis, heightAxis(curves[0].points.map(([, height]) => height)), figure.theme);
  figure.add(panel.grid(), drawCurves(panel, curves), panel.frame());
  figure.add(panel.xLabels(), panel.yLabels(), panel.caption(caption));
  figure.top = panel.bottom + AXIS_BELOW;
}

/** `average` is the period in minutes. */
export function plotTrial(levels: readonly TrialLevel[], average: number, options: StyleOptions = {}): string {
  const subtitle = `One mean over ${formatNumber(average, 3)} minutes`;
  const figure = new Figure({ subject: "Simulation", subtitle, defaultWidth: 900 }, options);
  const curve = (name: string, field: keyof TrialLevel, series: number, style: Partial<Curve> = {}): Curve => ({
    name,
    points: levels.map((level) => [level[field], level.height]),
    colour: seriesColour(figure.theme, series),
    ...style,
  });
  const winds = [
    curve("retrieved u", "u", 0, { isDots: true }),
    curve("true u", "trueU", 0),
    curve("retrieved v", "v", 1, { isDots: true }),
    curve("true v", "trueV", 1),
  ];
  const errors = [
    curve("planned error", "plannedError", 2),
    curve("stated error", "statedError", 3, { dashes: "6 5" }),
    curve("actual error", "actualError", 0, { isDots: true, colour: figure.theme.ink }),
  ];
  const valuesOf = (curves: readonly Curve[]): number[] => curves.flatMap(({ points }) => points.map(([x]) => x));
  const [first, second] = pairOfBoxes(figure, PANEL_HEIGHT);
  addPanel(figure, first, linearAxis(`Wind (${SPEED_UNIT})`, niceRange(rangeOf(valuesOf(winds), 2))), "Wind", winds);
  addPanel(
    figure,
    second,
    logarithmicAxis(`Error (${SPEED_UNIT})`, decadesOf(valuesOf(errors))),
    "Horizontal error",
    errors,
  );
  figure.addKey(curvesKey([...winds, ...errors]));
  return figure.toSvg();
}

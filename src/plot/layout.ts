// A planned radar: its sites, and the wind errors to expect of it.
import type { Evaluation, ExpectedErrors } from "../design/evaluation.ts";
import type { ReceiverErrorMap } from "../design/map.ts";
import { decadesOf, heightAxis, logarithmicAxis } from "./axis.ts";
import { addColourBar, COLOUR_BAR_HEIGHT, COLOUR_BAR_WIDTH, panelsRight } from "./colour-bar.ts";
import { type Curve, curvesKey, drawCurves, hasPoints } from "./curves.ts";
import { Figure, MARGIN } from "./figure.ts";
import { keyLine } from "./key.ts";
import type { FigureOptions } from "./options.ts";
import { AXIS_BELOW, AXIS_LEFT, type Box, CAPTION_HEIGHT, Panel } from "./panel.ts";
import { reachInWords } from "./reach-words.ts";
import { addSiteMap, siteMapKey } from "./site-map.ts";
import { type Attributes, type Point, path } from "./svg.ts";
import { formatNumber, SPEED_UNIT } from "./text.ts";
import { seriesColour } from "./theme.ts";

/** Pixels. A narrower figure has its two panels one above the other. */
const SIDE_BY_SIDE_FROM = 760;
const LARGEST_MAP = 520;
/** m/s. A wind with a larger error is no measurement, and would only squeeze the axis. */
const LARGEST_ERROR = 100;

/** Options of `plotLayout`. */
export interface LayoutFigureOptions extends FigureOptions {
  /** From `mapReceiverError`: it colours the plan. */
  map?: ReceiverErrorMap;
  /** Another radar to compare the errors with, such as the evaluation of `monostaticReference(layout)`. */
  reference?: Evaluation;
  /** A line under the subtitle. Default: the reach in words. */
  note?: string;
}

function errorCurves({ levels }: Evaluation, colour: string, suffix: string): Curve[] {
  const curve = (name: string, field: keyof ExpectedErrors, dashes?: string): Curve => ({
    name: name + suffix,
    points: levels.map((level) => [level[field] ?? Number.NaN, level.height]),
    colour,
    dashes,
  });
  const horizontal = curve("horizontal", "horizontalError");
  // A path that gives only one horizontal component still has an error for that one.
  const components = hasPoints(horizontal) ? [horizontal] : [curve("u", "uError"), curve("v", "vError", "8 4")];
  return [...components, curve("w", "wError", "2 4")];
}

function targetStroke({ theme }: Figure): Attributes {
  return { stroke: theme.ink, "stroke-width": 1.5, "stroke-dasharray": "6 3" };
}

function addErrorPanel(figure: Figure, box: Box, curves: readonly Curve[], target?: number, marked?: number): void {
  const points = curves.flatMap((curve) => curve.points);
  const [least, most] = decadesOf([...points.map(([error]) => Math.min(error, LARGEST_ERROR)), target ?? Number.NaN]);
  // The target's line stays clear of the frame.
  const axis = logarithmicAxis(`Standard error (${SPEED_UNIT})`, [least, Math.max(most, 2 * (target ?? 0))]);
  const panel = new Panel(box, axis, heightAxis(points.map(([, height]) => height)), figure.theme);
  figure.add(panel.grid(), curves.some(hasPoints) ? drawCurves(panel, curves) : panel.message("No wind is expected"));
  if (target) figure.add(path(panel.upright(target), { class: "target", ...targetStroke(figure) }));
  figure.add(panel.marker(marked), panel.frame(), panel.xLabels(), panel.yLabels(), panel.caption("Expected error"));
}

function subtitleOf({ radar }: Evaluation): string {
  return `${formatNumber(radar.frequency / 1e6, 4)} MHz, means over ${formatNumber(radar.average, 3)} minutes`;
}

/**
 * A plan of a layout's sites, beside its expected wind errors against height.
 *
 * @example
 * ```ts
 * const layout = exampleLayout("hybrid");
 * const svg = plotLayout(evaluateLayout(layout), { map: mapReceiverError(layout) });
 * ```
 */
export function plotLayout(evaluation: Evaluation, options: LayoutFigureOptions = {}): string {
  const { map, reference, site = { name: evaluation.name } } = options;
  const heading = { subject: "Layout", subtitle: subtitleOf(evaluation), defaultWidth: 1000 };
  // An evaluation that was stored by version 0.1.0 has no reach.
  const { reach } = evaluation as Partial<Evaluation>;
  const { note = reach ? `${reachInWords(reach)}.` : "" } = options;
  const figure = new Figure(heading, { ...options, site, note });
  const isStacked = figure.width < SIDE_BY_SIDE_FROM;
  const side = Math.min(LARGEST_MAP, isStacked ? panelsRight(figure) - AXIS_LEFT : 0.44 * figure.width);
  const square = { left: AXIS_LEFT, top: figure.top + CAPTION_HEIGHT, width: side, height: side };
  const scale = addSiteMap(figure, square, evaluation, map);
  figure.top = square.top + side + AXIS_BELOW;
  // A map without errors keeps the bar's room, so that a planner's figure does not jump when they come.
  if (scale) addColourBar(figure, scale, square);
  else if (map && figure.isNarrow) figure.top += COLOUR_BAR_HEIGHT;

  const curves = [
    ...errorCurves(evaluation, seriesColour(figure.theme, 0), ""),
    ...(reference ? errorCurves(reference, seriesColour(figure.theme, 1), `, ${nameOfReference(reference)}`) : []),
  ];
  const left = isStacked ? AXIS_LEFT : 2 * AXIS_LEFT + side + (map ? COLOUR_BAR_WIDTH : 0) + MARGIN;
  const top = isStacked ? figure.top + CAPTION_HEIGHT : square.top;
  const box = { left, top, width: figure.width - MARGIN - 6 - left, height: isStacked ? 280 : side };
  addErrorPanel(figure, box, curves, reach?.target, options.markedHeight);
  figure.top = box.top + box.height + AXIS_BELOW;
  const targetKey = reach ? [{ text: "target", draw: (at: Point) => keyLine(at, targetStroke(figure)) }] : [];
  figure.addKey([...siteMapKey(evaluation, map, figure.theme), ...curvesKey(curves), ...targetKey]);
  return figure.toSvg();
}

function nameOfReference({ links, name }: Evaluation): string {
  return links.every(({ baseline }) => baseline === 0) ? "monostatic" : (name ?? "reference");
}

// The path of the wind vector's tip with height.
import { least, pairs, ticks } from "d3-array";
import type { WindProfile } from "../profile/model.ts";
import { type Axis, heightAxis, linearAxis, rangeOf, squareRanges } from "./axis.ts";
import { ColourScale } from "./colour-bar.ts";
import type { Figure } from "./figure.ts";
import { type HorizontalLevel, hasHorizontalWind, isGood, levelsOf, runsOf, withoutWild } from "./levels.ts";
import { type Box, Panel } from "./panel.ts";
import { circle, element, path, polyline } from "./svg.ts";
import { SPEED_UNIT } from "./text.ts";

/** Dashes tell profiles apart, since colour stands for height. */
export const SERIES_DASHES: readonly (string | undefined)[] = [undefined, "4 2", "1 2", "7 2", "5 2 1 2", "2 4"];

/** Axes of equal scale that hold the origin and the winds. */
function axesOf(winds: readonly HorizontalLevel[]): [Axis, Axis] {
  const [east, north] = (["u", "v"] as const).map((name) => rangeOf([0, ...winds.map((wind) => wind[name])], 2));
  const [u, v] = squareRanges(east, north, 1.16);
  return [linearAxis(`u, eastward (${SPEED_UNIT})`, u), linearAxis(`v, northward (${SPEED_UNIT})`, v)];
}

/** Circles of equal speed, and the two lines through the origin. */
function drawRings(panel: Panel): string {
  const [from, to] = panel.xAxis.domain;
  const [first, second] = ticks(from, to, Math.max(3, panel.box.width / 64));
  const step = second - first;
  const count = Math.ceil((Math.SQRT2 * (to - from)) / step);
  const rings = Array.from({ length: count }, (_, i) => circle(panel.at(0, 0), panel.x((i + 1) * step) - panel.x(0)));
  const cross = path(panel.upright(0) + panel.level(0), { stroke: panel.theme.muted, opacity: 0.6 });
  return element("g", { fill: "none", stroke: panel.theme.grid }, ...rings) + cross;
}

function drawErrors(panel: Panel, winds: readonly HorizontalLevel[]): string {
  const crosses = winds.map(({ u, v, uError, vError }) => {
    const [du, dv] = [uError ?? 0, vError ?? 0];
    return polyline([panel.at(u - du, v), panel.at(u + du, v)]) + polyline([panel.at(u, v - dv), panel.at(u, v + dv)]);
  });
  return path(crosses.join(""), { stroke: panel.theme.muted, opacity: 0.5 });
}

function drawTrace(panel: Panel, { levels }: WindProfile, heights: ColourScale, dashes: string | undefined): string {
  const tipOf = ({ u, v }: HorizontalLevel) => panel.at(u, v);
  const winds = levels.filter(hasHorizontalWind);
  const segments = runsOf(levels, isGood)
    .flatMap((run) => pairs(run.filter(hasHorizontalWind)))
    .map(([a, b]) => path(polyline([tipOf(a), tipOf(b)]), { stroke: heights.colourOf((a.height + b.height) / 2) }));
  const dots = winds.map((wind) => {
    const colour = heights.colourOf(wind.height);
    return circle(tipOf(wind), 2.5, isGood(wind) ? { fill: colour } : { fill: "none", stroke: colour });
  });
  const line = element("g", { "stroke-width": 2, "stroke-dasharray": dashes }, segments.join(""));
  return drawErrors(panel, winds.filter(isGood)) + line + dots.join("");
}

function drawMarked(panel: Panel, profiles: readonly WindProfile[], height: number | undefined): string {
  const level = height === undefined ? undefined : least(levelsOf(profiles), (one) => Math.abs(one.height - height));
  if (!level || !hasHorizontalWind(level)) return "";
  const ring = { class: "marker", fill: "none", stroke: panel.theme.highlight, "stroke-width": 1.5 };
  return circle(panel.at(level.u, level.v), 6, ring);
}

/** Draws in the square `box`, and returns the scale of height for a colour bar. */
export function addHodographPanel(
  figure: Figure,
  box: Box,
  profiles: readonly WindProfile[],
  marked?: number,
): ColourScale {
  const winds = levelsOf(profiles).filter(hasHorizontalWind);
  const heights = new ColourScale(heightAxis(winds.map(({ height }) => height)), figure.theme.lineRamp);

  const panel = new Panel(box, ...axesOf(withoutWild(winds, ({ speed }) => speed)), figure.theme);
  const traces = profiles.map((profile, i) => drawTrace(panel, profile, heights, SERIES_DASHES[i]));
  const content = panel.clip(drawRings(panel), ...traces, drawMarked(panel, profiles, marked));
  figure.add(winds.length === 0 ? panel.message("No horizontal wind") : content);
  figure.add(panel.frame({ "data-kind": "hodograph" }), panel.xLabels(), panel.yLabels());
  return heights;
}

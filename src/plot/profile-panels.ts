// Speed, direction and vertical velocity against height, with their errors; or what a vertical beam alone gives.
import { least, max, pairs, sum } from "d3-array";
import type { WindLevel, WindProfile } from "../profile/model.ts";
import { type Axis, heightAxis, linearAxis, niceRange, rangeOf } from "./axis.ts";
import { defaultFields, FIELDS, type Field } from "./fields.ts";
import type { Figure } from "./figure.ts";
import { drawLayersAcross } from "./layers.ts";
import { isGood, isOnlyVertical, levelsOf, runsOf, scaleSetters, withoutWild } from "./levels.ts";
import { type Box, Panel, splitAcross } from "./panel.ts";
import { circle, element, type Point, path, polygon, polyline } from "./svg.ts";
import { SPEED_UNIT } from "./text.ts";
import { seriesColour } from "./theme.ts";
import { keepApart } from "./thinning.ts";

export const BAND_OPACITY = "0.22";
/** Pixels. Thousands of gates of noise would otherwise hide the good levels. */
const SUSPECT_SPACING = 2.5;

interface Quantity {
  readonly axis: Axis;
  /** What an empty panel says. */
  readonly absence: string;
  valueOf(level: WindLevel): number | null;
  errorOf(level: WindLevel): number | null;
  /** By default, whether the level is good. */
  isTrusted?(level: WindLevel): boolean;
  /** Neighbours further apart than this are not joined by a line. */
  readonly longestStep?: number;
}

interface Sample {
  readonly level: WindLevel;
  readonly value: number;
  readonly error: number;
}

/** How far from zero an axis must reach. */
function reachOf(levels: readonly WindLevel[], name: "speed" | "w", atLeast: number): number {
  const known = levels.filter((level) => level[name] !== null);
  const size = (level: WindLevel): number => Math.abs(level[name] ?? 0);
  const outerEdge = (level: WindLevel): number => size(level) + (isGood(level) ? (level[`${name}Error`] ?? 0) : 0);
  return Math.max(atLeast, 1.02 * (max(withoutWild(known, size), outerEdge) ?? 0));
}

function speedOf(levels: readonly WindLevel[]): Quantity {
  return {
    axis: linearAxis(`Speed (${SPEED_UNIT})`, niceRange([0, reachOf(levels, "speed", 2)])),
    absence: "No horizontal wind",
    valueOf: ({ speed }) => speed,
    errorOf: ({ speedError }) => speedError,
  };
}

function verticalOf(levels: readonly WindLevel[]): Quantity {
  const reach = reachOf(levels, "w", 0.2);
  return {
    axis: linearAxis(`w (${SPEED_UNIT})`, niceRange([-reach, reach])),
    absence: "No vertical velocity",
    valueOf: ({ w }) => w,
    errorOf: ({ wError }) => wError,
  };
}

/** Fall speed, SNR or width, of which a level states no error. */
function echoQuantityOf(field: Field, levels: readonly WindLevel[], isNarrow: boolean): Quantity {
  const read = (level: WindLevel): number | null => field.valueOf(level, 0, []);
  const setters = levels.some(field.isTrusted) ? levels.filter(field.isTrusted) : levels;
  const values = setters.flatMap((level) => read(level) ?? []);
  const { scale, leastSpan = 0, isTrusted } = field;
  const range = scale === "magnitude" ? rangeOf([0, leastSpan, ...values], 0) : rangeOf(values, leastSpan);
  const title = isNarrow ? field.title.replace(" speed", "") : field.title;
  return {
    axis: linearAxis(title, niceRange(range)),
    absence: "No values",
    valueOf: read,
    errorOf: () => null,
    isTrusted,
  };
}

/** A narrow figure has room for three. */
function verticalBeamQuantities(levels: readonly WindLevel[], isNarrow: boolean): Quantity[] {
  return defaultFields(levels)
    .slice(0, isNarrow ? 3 : undefined)
    .map((name) =>
      name === "w"
        ? { ...verticalOf(levels), isTrusted: FIELDS.w.isTrusted }
        : echoQuantityOf(FIELDS[name], levels, isNarrow),
    );
}

/** The circle of directions is cut at the compass point that the profiles cross least, and at north if it can be. */
function directionOf(profiles: readonly WindProfile[], isNarrow: boolean): Quantity {
  const from = (cut: number, direction: number): number => cut + ((direction - cut + 360) % 360 || 360);
  const series = profiles.map(({ levels }) => scaleSetters(levels).flatMap(({ direction }) => direction || []));
  const crossings = (cut: number): number =>
    sum(series.flatMap((values) => pairs(values, (a, b) => Number(Math.abs(from(cut, a) - from(cut, b)) > 180))));
  const cut = least([0, 180, 90, 270], crossings) ?? 0;
  const values = [0, 90, 180, 270, 360].map((offset) => cut + offset);
  return {
    axis: {
      title: isNarrow ? "From (°)" : "Direction, from (°)",
      domain: [cut, cut + 360],
      ticks: () => values.map((value) => ({ value, text: String(value > 360 ? value - 360 : value) })),
    },
    absence: "No direction",
    // A direction of 0 means calm, which has no place on this axis.
    valueOf: ({ direction }) => (direction ? from(cut, direction) : null),
    errorOf: ({ directionError }) => directionError,
    longestStep: 180,
  };
}

function errorBar(panel: Panel, { level, value, error }: Sample): string {
  return polyline([panel.at(value - error, level.height), panel.at(value + error, level.height)]);
}

function drawRun(panel: Panel, run: readonly Sample[], colour: string): string {
  const side = (sign: number): Point[] => run.map((s) => panel.at(s.value + sign * s.error, s.level.height));
  const dots = side(0).map((centre) => circle(centre, run.length > 80 ? 1 : 1.8));
  const band =
    run.length === 1
      ? path(errorBar(panel, run[0]), { stroke: colour, "stroke-width": 5, opacity: BAND_OPACITY })
      : path(polygon([...side(-1), ...side(1).reverse()]), { class: "band", opacity: BAND_OPACITY });
  const line = path(polyline(side(0)), { class: "line", fill: "none", stroke: colour, "stroke-width": 1.5 });
  return element("g", { fill: colour, "stroke-linejoin": "round" }, band, line, dots.join(""));
}

/** A value beyond the axis is an arrowhead at the edge. */
function drawSuspect(panel: Panel, sample: Sample): string {
  const [x, y] = panel.at(sample.value, sample.level.height);
  if (x >= panel.box.left && x <= panel.right) {
    return path(errorBar(panel, sample), { opacity: 0.5 }) + circle([x, y], 2.5);
  }
  const [edge, inward] = x < panel.box.left ? [panel.box.left + 1, 6] : [panel.right - 1, -6];
  return path(`${polyline([[edge, y]])}l${inward} -3v6Z`, {});
}

function drawSeries(panel: Panel, quantity: Quantity, { levels }: WindProfile, colour: string): string {
  const samples = levels.map((level) => ({
    level,
    value: quantity.valueOf(level) ?? Number.NaN,
    error: quantity.errorOf(level) ?? 0,
  }));
  const { isTrusted = isGood } = quantity;
  const isKnown = ({ value }: Sample): boolean => !Number.isNaN(value);
  const runs = runsOf(
    samples,
    (sample) => isKnown(sample) && isTrusted(sample.level),
    (a, b) => Math.abs(a.value - b.value) <= (quantity.longestStep ?? Number.POSITIVE_INFINITY),
  );
  const doubtful = samples.filter((sample) => isKnown(sample) && !isTrusted(sample.level));
  const suspects = keepApart(doubtful, ({ level }) => panel.y(level.height), SUSPECT_SPACING).map((sample) =>
    drawSuspect(panel, sample),
  );
  const hollow = { class: "suspect", fill: panel.theme.paper, stroke: colour };
  return element("g", hollow, suspects.join("")) + runs.map((run) => drawRun(panel, run, colour)).join("");
}

/** Fills `whole` with the panels. Their labels go to its left and under it. */
export function addProfilePanels(figure: Figure, whole: Box, profiles: readonly WindProfile[], marked?: number): void {
  const { theme, isNarrow } = figure;
  const levels = levelsOf(profiles);
  const heights = heightAxis(levels.map(({ height }) => height));
  const quantities = isOnlyVertical(levels)
    ? verticalBeamQuantities(levels, isNarrow)
    : [speedOf(levels), directionOf(profiles, isNarrow), verticalOf(levels)];
  splitAcross(whole, quantities.length, isNarrow ? 22 : 28).forEach((box, i) => {
    const quantity = quantities[i];
    const panel = new Panel(box, quantity.axis, heights, theme);
    const zero = quantity.axis.domain[0] < 0 ? path(panel.upright(0), { stroke: theme.muted, opacity: 0.6 }) : "";
    const series = profiles.map((profile, n) => drawSeries(panel, quantity, profile, seriesColour(theme, n)));
    const isEmpty = levels.every((level) => quantity.valueOf(level) === null);
    figure.add(panel.grid(), isEmpty ? panel.message(quantity.absence) : zero + panel.clip(...series));
    figure.add(
      drawLayersAcross(panel, profiles),
      panel.marker(marked),
      panel.frame(),
      panel.xLabels(),
      i === 0 ? panel.yLabels() : "",
    );
  });
}

// Wind barbs against time and height.
import { group, max, min } from "d3-array";
import type { WindLevel, WindProfile } from "../profile/model.ts";
import { type Axis, heightAxis, linearAxis, niceRange, rangeOf, timeAxis } from "./axis.ts";
import { drawBarb } from "./barb.ts";
import { addColourBar, ColourScale, panelsRight } from "./colour-bar.ts";
import { Figure, type KeyEntry } from "./figure.ts";
import * as levels from "./levels.ts";
import type { FigureOptions } from "./options.ts";
import { AXIS_LEFT, CAPTION_HEIGHT, Panel } from "./panel.ts";
import { cell, element, type Point, path, polyline } from "./svg.ts";
import { describeMode, describeTimes, SPEED_UNIT, timeSpanOf } from "./text.ts";
import { keepApart, usualSpacing } from "./thinning.ts";

/** Pixels between barbs' centres: the least at which feathers can be counted, and the most that looks right. */
const CLOSEST = 19;
const WIDEST = 30;
/** Pixels of that spacing that are left for the strokes' own width. */
const CLEARANCE = 1.5;
const PANEL_GAP = 12;
/** Milliseconds of axis for profiles that have no length. */
const LEAST_TIME_SPAN = 120_000;

/** Options of `plotBarbs`. */
export interface BarbOptions extends FigureOptions {
  /** One of the profiles, whose column is marked. `markedHeight` then applies to it alone. */
  markedProfile?: WindProfile;
}

interface Style {
  readonly speeds: ColourScale;
  readonly isSouthern: boolean;
}

function middleOf({ start, end }: WindProfile): number {
  return (Date.parse(start) + Date.parse(end)) / 2;
}

/** Widens an axis, so that a barb at either end of `values` lies inside a panel of so many pixels. */
function withRoom(axis: Axis, values: readonly number[], pixels: number): [number, number] {
  const [least, most] = axis.domain;
  const room = ((most - least) * WIDEST) / 2 / (pixels - WIDEST);
  return [Math.min(least, (min(values) ?? most) - room), Math.max(most, (max(values) ?? least) + room)];
}

/** The spacing of barbs along an axis where only every n-th of `positions` gets one. */
function spacingAlong(positions: readonly number[]): number {
  const usual = usualSpacing(positions);
  // Slightly less than the lattice, so that a period of uneven length does not lose its column.
  return usual >= WIDEST ? WIDEST : Math.max(CLOSEST, 0.97 * usual * Math.ceil(CLOSEST / usual));
}

/** Good levels go before suspect and missing ones; among equals, those on the panel's common rows go first. */
function thinColumn(column: readonly WindLevel[], rows: Set<number>, panel: Panel, spacing: number): WindLevel[] {
  const rankOf = (level: WindLevel): number =>
    (levels.hasHorizontalWind(level) ? (levels.isGood(level) ? 0 : 2) : 4) + (rows.has(level.height) ? 0 : 1);
  const wanted = column.filter((level) => rankOf(level) < 5).sort((a, b) => rankOf(a) - rankOf(b));
  return keepApart(wanted, ({ height }) => panel.y(height), spacing);
}

function drawBarbs(panel: Panel, profiles: readonly WindProfile[], { speeds, isSouthern }: Style): string {
  const xOf = (profile: WindProfile): number => panel.x(middleOf(profile));
  const heights = [...new Set(levels.levelsOf(profiles).map(({ height }) => height))].sort((a, b) => a - b);
  const gates = profiles[0].levels.map(({ height }) => panel.y(height));
  const spacing = Math.min(WIDEST, spacingAlong(profiles.map(xOf)), spacingAlong(gates));
  const rows = new Set(keepApart(heights, panel.y, spacing));
  const isEmpty = (profile: WindProfile): number => Number(!profile.levels.some(levels.hasHorizontalWind));
  const columns = profiles.toSorted((a, b) => isEmpty(a) - isEmpty(b) || middleOf(a) - middleOf(b));
  const barbs: string[] = [];
  const missing: Point[] = [];
  for (const profile of keepApart(columns, xOf, spacing)) {
    for (const level of thinColumn(profile.levels, rows, panel, spacing)) {
      const centre: Point = [xOf(profile), panel.y(level.height)];
      if (levels.hasHorizontalWind(level)) {
        const barb = { ...level, centre, radius: (spacing - CLEARANCE) / 2, isSouthern };
        const isSuspect = !levels.isGood(level);
        barbs.push(drawBarb(barb, isSuspect ? panel.theme.muted : speeds.colourOf(level.speed), isSuspect));
      } else missing.push(centre);
    }
  }
  const strokes = { "stroke-width": spacing > 24 ? 1.4 : 1.1, "stroke-linejoin": "round" };
  return drawDots(missing, panel.theme.muted) + element("g", strokes, barbs.join(""));
}

function drawDots(centres: readonly Point[], stroke: string): string {
  const dots = centres.map((centre) => `${polyline([centre])}h.1`).join("");
  return path(dots, { class: "missing", stroke, "stroke-width": 1.6, "stroke-linecap": "round", opacity: 0.6 });
}

function drawMarked(panel: Panel, profile: WindProfile, height: number | undefined): string {
  const { highlight } = panel.theme;
  const x = panel.x(middleOf(profile));
  const half = Math.max(3, x - panel.x(Date.parse(profile.start)));
  const band = path(cell(x - half, panel.box.top, x + half, panel.bottom), { fill: highlight, opacity: "0.12" });
  const line = height === undefined ? "" : polyline([x - half, x + half].map((end) => [end, panel.y(height)]));
  return element("g", { class: "marker" }, band, path(line, { stroke: highlight, "stroke-width": 2 }));
}

function keyOf({ theme }: Figure, { isSouthern }: Style): KeyEntry[] {
  const sample = (text: string, speed: number, isSuspect = false): KeyEntry => ({
    text,
    draw: ([x, y]) => {
      const centre: Point = [x, speed === 0 ? y : y + (isSouthern ? -2 : 2)];
      const barb = { centre, radius: 12, speed, direction: 270, isSouthern };
      return drawBarb(barb, isSuspect ? theme.muted : theme.ink, isSuspect);
    },
  });
  return [
    sample("calm", 0),
    ...[2.5, 5, 25].map((speed) => sample(`${speed} ${SPEED_UNIT}`, speed)),
    sample("suspect", 10, true),
    { text: "no wind found", draw: (centre) => drawDots([centre], theme.muted) },
  ];
}

function speedScaleOf(profiles: readonly WindProfile[], { theme }: Figure): ColourScale {
  const winds = levels.scaleSetters(levels.levelsOf(profiles).filter(levels.hasHorizontalWind));
  const fastest = Math.max(5, max(winds, ({ speed }) => speed) ?? 0);
  return new ColourScale(linearAxis(`Wind speed (${SPEED_UNIT})`, niceRange([0, fastest])), theme.lineRamp);
}

function heightAxisOf(profiles: readonly WindProfile[], pixels: number): Axis {
  const heights = levels.levelsOf(profiles).map(({ height }) => height);
  const axis = heightAxis(heights);
  return { ...axis, domain: withRoom(axis, heights, pixels) };
}

/**
 * Wind barbs against time and height, coloured by speed, with a panel for each mode. Barbs are thinned so that none
 * touches another, and good levels are kept before suspect ones.
 *
 * @example
 * ```ts
 * const svg = plotBarbs(await retrieveWinds(observation), { site: observation.site });
 * ```
 */
export function plotBarbs(profiles: readonly WindProfile[], options: BarbOptions = {}): string {
  const figure = new Figure({ subject: "Wind", subtitle: describeTimes(profiles), defaultWidth: 1200 }, options);
  const style = { speeds: speedScaleOf(profiles, figure), isSouthern: (options.site?.latitude ?? 0) < 0 };
  const modes = [...group(profiles, ({ mode }) => mode)];
  const whole = { left: AXIS_LEFT, width: panelsRight(figure) - AXIS_LEFT };
  const height = modes.length > 1 ? 300 : figure.isNarrow ? 380 : 480;
  const span = timeAxis(rangeOf(timeSpanOf(profiles), LEAST_TIME_SPAN));
  const times = timeAxis(withRoom(span, profiles.map(middleOf), whole.width));
  const panels = modes.slice(0, levels.MOST_SERIES).map(([mode, ofMode]) => {
    const hasCaption = modes.length > 1 || mode !== null;
    const box = { ...whole, top: figure.top + (hasCaption ? CAPTION_HEIGHT : 0), height };
    const panel = new Panel(box, times, heightAxisOf(ofMode, height), figure.theme);
    figure.add(panel.grid(), hasCaption ? panel.caption(describeMode(mode)) : "");
    const { markedProfile, markedHeight } = options;
    if (markedProfile?.mode === mode) figure.add(drawMarked(panel, markedProfile, markedHeight));
    figure.add(drawBarbs(panel, ofMode, style), panel.frame({ "data-mode": mode ?? "" }), panel.yLabels());
    figure.top = panel.bottom + PANEL_GAP;
    return panel;
  });
  const last = panels.at(-1);
  if (last) {
    figure.add(last.xLabels());
    figure.top = last.bottom + last.xLabelsHeight;
    addColourBar(figure, style.speeds, { ...panels[0].box, height: last.bottom - panels[0].box.top });
    figure.addKey(keyOf(figure, style));
  }
  figure.addNote(levels.noteOf(profiles));
  figure.addNote(levels.describeOmitted(modes.length, "modes"));
  return figure.toSvg();
}

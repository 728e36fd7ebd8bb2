// Wind barbs against time and height.
import { group, max, min } from "d3-array";
import type { WindProfile } from "../profile/model.ts";
import { type Axis, heightAxis, linearAxis, niceRange, rangeOf, timeAxis } from "./axis.ts";
import { drawBarb } from "./barb.ts";
import { barbKey, barbSample, placeBarbs, WIDEST } from "./barb-grid.ts";
import { addColourBar, ColourScale, panelsRight } from "./colour-bar.ts";
import { Figure, type KeyEntry } from "./figure.ts";
import { drawLayersInTime, layerKey } from "./layers.ts";
import * as levels from "./levels.ts";
import type { FigureOptions } from "./options.ts";
import { AXIS_LEFT, CAPTION_HEIGHT, Panel } from "./panel.ts";
import { cell, element, type Point, path, polyline } from "./svg.ts";
import { describeMode, describeTimes, middleOf, SPEED_UNIT, timeSpanOf } from "./text.ts";
import { timeCellsOf } from "./time-cells.ts";

const PANEL_GAP = 12;
/** Pixels. Larger barbs take a heavier stroke. */
const LARGE_RADIUS = 11.25;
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

/** Widens an axis, so that a barb at either end of `values` lies inside a panel of so many pixels. */
function withRoom(axis: Axis, values: readonly number[], pixels: number): [number, number] {
  const [least, most] = axis.domain;
  const room = ((most - least) * WIDEST) / 2 / (pixels - WIDEST);
  return [Math.min(least, (min(values) ?? most) - room), Math.max(most, (max(values) ?? least) + room)];
}

function drawBarbs(panel: Panel, profiles: readonly WindProfile[], { speeds, isSouthern }: Style): string {
  const { radius, places } = placeBarbs(panel, profiles);
  const barbs: string[] = [];
  const missing: Point[] = [];
  for (const { level, centre } of places) {
    if (levels.hasHorizontalWind(level)) {
      const isSuspect = !levels.isGood(level);
      const colour = isSuspect ? panel.theme.muted : speeds.colourOf(level.speed);
      barbs.push(
        drawBarb({ speed: level.speed, direction: level.direction, centre, radius, isSouthern }, colour, isSuspect),
      );
    } else missing.push(centre);
  }
  const strokes = { "stroke-width": radius > LARGE_RADIUS ? 1.4 : 1.1, "stroke-linejoin": "round" };
  return drawDots(missing, panel.theme.muted) + element("g", strokes, barbs.join(""));
}

function drawDots(centres: readonly Point[], stroke: string): string {
  const dots = centres.map((centre) => `${polyline([centre])}h.1`).join("");
  return path(dots, { class: "missing", stroke, "stroke-width": 1.6, "stroke-linecap": "round", opacity: 0.6 });
}

/** Outlines a profile's column, with a line across it at `height`. */
export function drawMarkedPeriod(panel: Panel, profile: WindProfile, height: number | undefined): string {
  const { highlight, paper } = panel.theme;
  const x = panel.x(middleOf(profile));
  const half = Math.max(3, x - panel.x(Date.parse(profile.start)));
  const column = cell(x - half, panel.box.top, x + half, panel.bottom);
  const line = height === undefined ? "" : polyline([x - half - 3, x + half + 3].map((end) => [end, panel.y(height)]));
  return element(
    "g",
    { class: "marker", fill: "none", stroke: highlight },
    path(column + line, { stroke: paper, "stroke-width": 3, opacity: 0.6 }),
    path(column, {}),
    path(line, { "stroke-width": 2 }),
  );
}

function keyOf({ theme }: Figure, { isSouthern }: Style): KeyEntry[] {
  return [
    ...barbKey(theme.ink, isSouthern),
    barbSample("suspect", 10, theme.muted, isSouthern, true),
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
    if (markedProfile?.mode === mode) figure.add(drawMarkedPeriod(panel, markedProfile, markedHeight));
    figure.add(drawLayersInTime(panel, timeCellsOf(ofMode)), drawBarbs(panel, ofMode, style));
    figure.add(panel.frame({ "data-mode": mode ?? "" }), panel.yLabels());
    figure.top = panel.bottom + PANEL_GAP;
    return panel;
  });
  const last = panels.at(-1);
  if (last) {
    figure.add(last.xLabels());
    figure.top = last.bottom + last.xLabelsHeight;
    addColourBar(figure, style.speeds, { ...panels[0].box, height: last.bottom - panels[0].box.top });
    figure.addKey([...keyOf(figure, style), ...layerKey(profiles, figure.theme)]);
  }
  figure.addNote(levels.noteOf(profiles));
  figure.addNote(levels.describeOmitted(modes.length, "modes"));
  return figure.toSvg();
}

// Colour images of fields against time and height, stacked on one time axis.
import { group, max } from "d3-array";
import { optionsSchema, pickOptions, resolveOptions } from "../options/definition.ts";
import type { WindProfile } from "../profile/model.ts";
import { type Axis, distanceAxis, rangeOf, timeAxis, withMoreTicks } from "./axis.ts";
import { drawBarb } from "./barb.ts";
import { barbKey, placeBarbs } from "./barb-grid.ts";
import { type BarbOptions, drawMarkedPeriod } from "./barbs.ts";
import { addColourBar, type ColourScale, panelsRight } from "./colour-bar.ts";
import { columnsOf, drawImage, heightEdgesOf } from "./field-image.ts";
import { colourScaleOf, valuesOf } from "./field-scale.ts";
import { defaultFields, FIELDS, type Field, parseFields } from "./fields.ts";
import { Figure, type KeyEntry } from "./figure.ts";
import { drawLayersInTime, layerKey } from "./layers.ts";
import { describeOmitted, hasHorizontalWind, isGood, levelsOf, MOST_SERIES, noteOf } from "./levels.ts";
import { FIELD_OPTIONS, type FieldOptions } from "./options.ts";
import { AXIS_LEFT, CAPTION_HEIGHT, Panel } from "./panel.ts";
import { cell, element, path } from "./svg.ts";
import { describeMode, describeTimes, middleOf } from "./text.ts";
import { THEMES } from "./theme.ts";
import { type TimeCell, timeCellsOf } from "./time-cells.ts";

/** Options of `plotTimeHeight`. */
export interface TimeHeightOptions extends BarbOptions, FieldOptions {}

/** Pixels, for one, two, three, and more panels. */
const PANEL_HEIGHTS = [380, 250, 200, 170];
/** Pixels. Barbs need this much height to show how the wind turns. */
const BARB_PANEL_HEIGHT = 300;
/** Pixels between barbs over an image, which must show through them. */
const BARB_SPACING = 26;
const BARB_MARGIN = 11;
const PANEL_GAP = 10;

const fieldSchema = optionsSchema(FIELD_OPTIONS);

/** The profiles of one mode. */
interface Series {
  readonly mode: string | null;
  readonly profiles: readonly WindProfile[];
  readonly cells: readonly TimeCell[];
  readonly heights: Axis;
}

function seriesOf(mode: string | null, profiles: readonly WindProfile[]): Series {
  const ends = profiles.map(heightEdgesOf).flatMap((edges) => [edges[0], edges[edges.length - 1]]);
  const [lowest, highest] = rangeOf(ends, ends.some(Number.isFinite) ? 1 : 100);
  // From the ground, unless the levels begin far above it or lie below the site.
  const isFromGround = lowest < highest / 3 && levelsOf(profiles).every(({ height }) => height >= 0);
  const heights = withMoreTicks(distanceAxis("Height", [isFromGround ? 0 : lowest, highest]));
  return { mode, profiles, cells: timeCellsOf(profiles), heights };
}

/** The good winds, dark in a white casing in either theme, since they lie on the image and not on the paper. */
function drawBarbsOver(panel: Panel, profiles: readonly WindProfile[], isSouthern: boolean): string {
  // The axes leave no margin, so a barb at the border would be cut off.
  const fits = (pixel: number, from: number, to: number): boolean => Math.min(pixel - from, to - pixel) >= BARB_MARGIN;
  const inside = profiles
    .filter((profile) => fits(panel.x(middleOf(profile)), panel.box.left, panel.right))
    .map((one) => ({
      ...one,
      levels: one.levels.filter(({ height }) => fits(panel.y(height), panel.box.top, panel.bottom)),
    }));
  if (inside.length === 0) return "";
  const { radius, places } = placeBarbs(panel, inside, BARB_SPACING);
  const barbs = places.flatMap(({ level, centre }) =>
    isGood(level) && hasHorizontalWind(level)
      ? { speed: level.speed, direction: level.direction, centre, radius, isSouthern }
      : [],
  );
  const inColour = (colour: string): string => barbs.map((barb) => drawBarb(barb, colour)).join("");
  const { paper, ink } = THEMES.light;
  const casing = element("g", { class: "casing", "stroke-width": 2.8, opacity: 0.9 }, inColour(paper));
  const lines = element("g", { "stroke-width": 1.1 }, inColour(ink));
  return panel.clip(element("g", { "stroke-linejoin": "round", "stroke-linecap": "round" }, casing, lines));
}

function suspectKey({ theme }: Figure): KeyEntry {
  return { text: "suspect", draw: ([x, y]) => path(cell(x - 9, y - 5, x + 9, y + 5), { fill: theme.suspect }) };
}

interface Content {
  readonly field: Field;
  readonly scale: ColourScale;
  readonly hasBarbs: boolean;
}

/** Returns the most periods that share a column. */
function fillPanel(figure: Figure, panel: Panel, series: Series, content: Content, options: BarbOptions): number {
  const { markedProfile, markedHeight, site } = options;
  const columns = columnsOf(panel, series.cells);
  const image = drawImage(panel, columns, content.field, content.scale);
  figure.add(image.includes("<path") ? panel.grid() + image : panel.message("No values"));
  if (content.hasBarbs) figure.add(drawBarbsOver(panel, series.profiles, (site?.latitude ?? 0) < 0));
  figure.add(drawLayersInTime(panel, series.cells, content.hasBarbs || content.field.showsJet === true));
  if (markedProfile?.mode === series.mode) figure.add(panel.clip(drawMarkedPeriod(panel, markedProfile, markedHeight)));
  else if (!markedProfile) figure.add(panel.marker(markedHeight));
  figure.add(panel.frame({ "data-mode": series.mode ?? "" }), panel.yLabels());
  return max(columns, ({ profiles }) => profiles.length) ?? 0;
}

/**
 * Colour images against time and height, with a panel for each field and mode. Suspect values are grey, and gaps are
 * empty. Periods or levels that are finer than two pixels are averaged.
 *
 * @example
 * ```ts
 * const svg = plotTimeHeight(await retrieveWinds(observation), { field: "snr,w:-1:1", barbs: true });
 * ```
 */
export function plotTimeHeight(profiles: readonly WindProfile[], options: TimeHeightOptions = {}): string {
  const { field: list, barbs = false } = resolveOptions(fieldSchema, pickOptions(FIELD_OPTIONS, options));
  const fields = list === undefined ? defaultFields(levelsOf(profiles)).map((name) => FIELDS[name]) : parseFields(list);
  const heading = { subject: "Time-height section", subtitle: describeTimes(profiles), defaultWidth: 1000 };
  const figure = new Figure(heading, options);
  const modes = [...group(profiles, ({ mode }) => mode)];
  const series = modes.slice(0, MOST_SERIES).map(([mode, ofMode]) => seriesOf(mode, ofMode));
  const ends = series.flatMap(({ cells }) => cells.flatMap(({ from, to }) => [from, to]));
  const times = timeAxis(rangeOf(ends, 1000));
  const count = fields.length * series.length;
  const usualHeight = PANEL_HEIGHTS[Math.min(count, PANEL_HEIGHTS.length) - 1];
  const width = panelsRight(figure) - AXIS_LEFT;
  const found = { panels: 0, doubted: 0, pooled: 0, isAnyEmpty: count === 0 };

  fields.forEach((field, index) => {
    const values = valuesOf(field, profiles);
    const content = { field, scale: colourScaleOf(field, values), hasBarbs: barbs && index === 0 };
    const height = content.hasBarbs ? Math.max(BARB_PANEL_HEIGHT, usualHeight) : usualHeight;
    found.doubted += values.doubted;
    found.isAnyEmpty ||= values.trusted.length === 0;
    for (const one of series) {
      const box = { left: AXIS_LEFT, top: Math.ceil(figure.top) + CAPTION_HEIGHT, width, height };
      const panel = new Panel(box, times, one.heights, figure.theme);
      const letter = count > 1 && count <= 26 ? `(${String.fromCharCode(97 + found.panels)}) ` : "";
      const mode = modes.length > 1 || one.mode !== null ? `. ${describeMode(one.mode)}` : "";
      figure.add(panel.caption(letter + field.caption + mode));
      found.pooled = Math.max(found.pooled, fillPanel(figure, panel, one, content, options));
      // In a narrow figure a colour bar lies under each panel, and would part it from a common time axis.
      const hasTimes = ++found.panels === count || figure.isNarrow;
      if (hasTimes) figure.add(panel.xLabels());
      figure.top = panel.bottom + (hasTimes ? panel.xLabelsHeight : PANEL_GAP);
      if (values.trusted.length > 0) addColourBar(figure, content.scale, box);
    }
  });

  figure.addKey([
    ...(barbs ? barbKey(figure.theme.ink, (options.site?.latitude ?? 0) < 0) : []),
    ...(found.doubted > 0 ? [suspectKey(figure)] : []),
    ...layerKey(profiles, figure.theme, barbs || fields.some(({ showsJet }) => showsJet)),
  ]);
  if (found.pooled > 1) figure.addNote(`Each column is the mean of up to ${found.pooled} periods.`);
  if (found.isAnyEmpty) figure.addNote(noteOf(profiles));
  figure.addNote(describeOmitted(modes.length, "modes"));
  return figure.toSvg();
}

// A radar's health through time: each beam's status as a strip, and its measures as curves.

import { groupBy } from "../group.ts";
import { brief } from "../observation/words.ts";
import type { BeamHealth, BeamMeasures, BeamPeriod, BeamStatus, RadarHealth } from "../profile/health.ts";
import { verdictsOf } from "../profile/health-words.ts";
import { type Axis, linearAxis, niceRange, type Range, rangeOf, timeAxis, withMoreTicks } from "./axis.ts";
import { type Curve, curvesKey, drawCurves, hasPoints } from "./curves.ts";
import { Figure, MARGIN } from "./figure.ts";
import type { StyleOptions } from "./options.ts";
import { AXIS_LEFT, type Box, CAPTION_HEIGHT, Panel } from "./panel.ts";
import { cell, label, path } from "./svg.ts";
import { textWidth } from "./text.ts";
import { seriesColour } from "./theme.ts";

const PANEL_HEIGHT = 96;
const STRIP_HEIGHT = 18;
const PANEL_GAP = 8;
/** Further modes, beams of a mode, and verdicts are left to the table. */
const MOST = { modes: 4, beams: 12, verdicts: 12 };
/** Curves take the theme's colours in turn, and are dashed once those are used up. */
const DASHES = "6 4";

interface Chart {
  readonly field: Exclude<keyof BeamMeasures, "reception">;
  readonly caption: string;
  readonly unit: string;
  /** From the report's unit to the axis's. */
  readonly scale?: number;
  /** Values that the axis always holds, or else its least span. */
  readonly holds: Range | number;
}

const CHARTS: readonly Chart[] = [
  { field: "noise", caption: "Noise", unit: "dB", holds: 4 },
  { field: "echoShare", caption: "Gates with an echo", unit: "%", scale: 100, holds: [0, 100] },
  { field: "greatestHeight", caption: "Greatest height", unit: "km", scale: 1e-3, holds: [0, 0.1] },
  { field: "meanResidual", caption: "Mean residual", unit: "m/s", holds: [-0.2, 0.2] },
  { field: "interferenceShare", caption: "Gates with interference", unit: "%", scale: 100, holds: [0, 10] },
  { field: "frequencyOffset", caption: "Receiver's frequency offset", unit: "Hz", holds: [-0.1, 0.1] },
  { field: "timeOffset", caption: "Receiver's time offset", unit: "µs", scale: 1e6, holds: [-0.05, 0.05] },
];

type NumberedBeam = BeamHealth & { readonly number: number };

function boxOf(figure: Figure, height: number): Box {
  return { left: AXIS_LEFT, top: figure.top + CAPTION_HEIGHT, width: figure.width - AXIS_LEFT - MARGIN - 6, height };
}

function middleOf({ start, end }: BeamPeriod): number {
  return (Date.parse(start) + Date.parse(end)) / 2;
}

/** Whether a period follows the last by well over the step before or after that one. */
function isAfterGap(periods: readonly BeamPeriod[], at: number): boolean {
  const stepTo = (i: number): number =>
    periods[i - 1] && periods[i]
      ? Date.parse(periods[i].start) - Date.parse(periods[i - 1].start)
      : Number.POSITIVE_INFINITY;
  const length = Date.parse(periods[at].end) - Date.parse(periods[at].start);
  return at > 0 && stepTo(at) > 1.9 * Math.max(Math.min(stepTo(at - 1), stepTo(at + 1)), length);
}

/** Runs of one status, which a gap in the data also ends. */
function spellsOf(periods: readonly BeamPeriod[]): { status: BeamStatus; from: number; to: number }[] {
  const spells: { status: BeamStatus; from: number; to: number }[] = [];
  periods.forEach(({ status, start, end }, at) => {
    const last = spells.at(-1);
    if (last?.status === status && !isAfterGap(periods, at)) last.to = Date.parse(end);
    else spells.push({ status, from: Date.parse(start), to: Date.parse(end) });
  });
  return spells;
}

function addStrips(figure: Figure, beams: readonly NumberedBeam[], time: Axis): void {
  const { theme } = figure;
  const box = boxOf(figure, STRIP_HEIGHT * beams.length);
  const panel = new Panel(box, time, { title: "Beam", domain: [0, 1], ticks: () => [] }, theme);
  beams.forEach(({ number, periods }, i) => {
    const top = box.top + i * STRIP_HEIGHT;
    figure.add(label(String(number), [box.left - 7, top + 13], { "text-anchor": "end" }));
    for (const { status, from, to } of spellsOf(periods)) {
      const left = Math.min(panel.x(from), panel.right - 2);
      const right = Math.max(panel.x(to), left + 2);
      const [fill, ink] = status === "ok" ? [theme.grid, theme.muted] : [theme.highlight, theme.paper];
      figure.add(path(cell(left, top + 1, right, top + STRIP_HEIGHT - 1), { fill, class: status }));
      if (textWidth(status) + 8 < right - left) figure.add(label(status, [left + 4, top + 13], { fill: ink }));
    }
  });
  const [{ mode }] = beams;
  figure.add(panel.frame(), panel.yLabels(), panel.caption(`Status in each period${mode ? `, mode ${mode}` : ""}`));
  figure.top = panel.bottom + PANEL_GAP;
}

function curvesOf({ field, scale = 1 }: Chart, beams: readonly NumberedBeam[], { theme }: Figure): Curve[] {
  return beams.map(({ number, azimuth, elevation, periods }, i) => ({
    name: `${number}: azimuth ${brief(azimuth, 1)}°, elevation ${brief(elevation, 1)}°`,
    points: periods.flatMap((each, at): [number, number][] => {
      const point: [number, number] = [middleOf(each), scale * (each[field] ?? Number.NaN)];
      return isAfterGap(periods, at) ? [[point[0], Number.NaN], point] : [point];
    }),
    colour: seriesColour(theme, i),
    dashes: i < theme.series.length ? undefined : DASHES,
    isDots: periods.length === 1,
  }));
}

function addMode(figure: Figure, beams: readonly NumberedBeam[], time: Axis): void {
  addStrips(figure, beams, time);
  const charts = CHARTS.map((chart) => ({ ...chart, curves: curvesOf(chart, beams, figure) }));
  const shown = charts.filter(({ curves }) => curves.some(hasPoints));
  for (const [i, { caption, unit, holds, curves }] of shown.entries()) {
    const values = curves.flatMap(({ points }) => points.map(([, value]) => value));
    const [least, most] = typeof holds === "number" ? rangeOf(values, holds) : rangeOf([...values, ...holds], 0);
    const [low, high] = niceRange([least, most], 3);
    // The margin keeps a curve at the end of its range clear of the frame.
    const axis = withMoreTicks(linearAxis(unit, [low - 0.05 * (high - low), high + 0.05 * (high - low)]));
    const panel = new Panel(boxOf(figure, PANEL_HEIGHT), time, axis, figure.theme);
    const isLast = i === shown.length - 1;
    figure.add(panel.grid(), drawCurves(panel, curves), panel.frame(), panel.yLabels(), panel.caption(caption));
    figure.add(isLast ? panel.xLabels() : "");
    figure.top = panel.bottom + (isLast ? panel.xLabelsHeight : PANEL_GAP);
  }
  figure.addKey(curvesKey(curvesOf(CHARTS[1], beams, figure)));
  figure.top += PANEL_GAP;
}

/** The result of `assessHealth` as a figure: the verdicts, and a stack of panels for each mode. */
export function plotHealth({ site, start, end, beams }: RadarHealth, options: StyleOptions = {}): string {
  const times = start && end ? [start, end] : [];
  const subtitle = times.map((time) => time.slice(0, 16).replace("T", " ")).join(" to ") + (start ? " UTC" : "");
  const figure = new Figure({ subject: "Radar health", subtitle, defaultWidth: 900 }, { ...options, site });
  const time = timeAxis(rangeOf(times.map(Date.parse), 60_000));
  const modes = groupBy(
    beams.map((beam, i) => ({ ...beam, number: i + 1 })),
    ({ mode }) => mode ?? "",
  );
  const shown = modes.slice(0, MOST.modes).map((all) =>
    all
      .toSorted((a, b) => Number(a.status === "ok") - Number(b.status === "ok"))
      .slice(0, MOST.beams)
      .sort((a, b) => a.number - b.number),
  );
  for (const verdict of verdictsOf(beams).slice(0, MOST.verdicts)) figure.addNote(verdict);
  const count = shown.flat().length;
  if (count < beams.length) figure.addNote(`${count} of ${beams.length} beams are drawn. The table has them all.`);
  figure.top += PANEL_GAP;
  for (const mode of shown) addMode(figure, mode, time);
  return figure.toSvg();
}

// The panels of one beam: its range-Doppler image, and the spectrum of one gate.
import { minIndex } from "d3-array";
import { type BeamSpectra, BIN_MARKS } from "../profile/model.ts";
import { heightEdgesOf, imageOf, velocityEdgesOf } from "./beam-image.ts";
import type { ColourScale } from "./colour-bar.ts";
import type { KeyEntry } from "./figure.ts";
import { runsOf } from "./levels.ts";
import type { Panel } from "./panel.ts";
import { drawRaster, outlineOf } from "./raster.ts";
import { type Attributes, cell, circle, element, label, type Point, path, polyline } from "./svg.ts";
import { areaRamp } from "./theme.ts";
import { keepApart } from "./thinning.ts";

/** Pixels. Finer cells add bytes, and nothing that can be seen. */
const SMALLEST_CELL = 1.2;
const MOST_COLUMNS = 256;
const DOT_RADIUS = 2;

/** Bright on the dark image, and dashed differently, for readers who cannot tell the colours apart. */
const MARK_STYLES: Readonly<Record<keyof typeof BIN_MARKS, { stroke: string; "stroke-dasharray"?: string }>> = {
  clutter: { stroke: "#ff5a2b" },
  interference: { stroke: "#ff7ad9", "stroke-dasharray": "4 2" },
  rain: { stroke: "#8fdcff", "stroke-dasharray": "1.5 1.5" },
};
const MARK_NAMES = Object.keys(BIN_MARKS) as (keyof typeof BIN_MARKS)[];
const CHOSEN: Attributes = { fill: "#ffffff", stroke: "#000000", "stroke-width": 0.7 };

/** Where a velocity appears in the spectrum. */
function aliasOf(velocity: number, beam: BeamSpectra): number {
  const edges = velocityEdgesOf(beam);
  const span = edges[edges.length - 1] - edges[0];
  return velocity - span * Math.floor((velocity - edges[0]) / span);
}

function drawChoice([x, y]: Point, isUnfolded: boolean): string {
  return isUnfolded ? path(`${polyline([[x, y - 3]])}l3 5.4h-6Z`, { class: "unfolded" }) : circle([x, y], DOT_RADIUS);
}

function drawChoices(panel: Panel, beam: BeamSpectra): string {
  const choices = beam.chosen.flatMap((velocity, gate) => (velocity === null ? [] : { velocity, gate }));
  const symbols = keepApart(choices, ({ gate }) => panel.y(beam.heights[gate]), 1.5 * DOT_RADIUS).map((choice) => {
    const alias = aliasOf(choice.velocity, beam);
    return drawChoice(panel.at(alias, beam.heights[choice.gate]), alias !== choice.velocity);
  });
  return element("g", { class: "chosen", ...CHOSEN }, symbols.join(""));
}

export function drawBeamImage(panel: Panel, beam: BeamSpectra, powers: ColourScale): string {
  const { width, height } = panel.box;
  const image = imageOf(beam, height / SMALLEST_CELL / 2, Math.min(MOST_COLUMNS, width / SMALLEST_CELL));
  const grid = { xEdges: image.velocityEdges.map(panel.x), yEdges: image.heightEdges.map(panel.y) };
  const columns = grid.xEdges.length - 1;
  const raster = drawRaster(grid, (row, column) => image.power[row * columns + column], powers, panel.theme.grid);
  const outlines = MARK_NAMES.map((name) => {
    const outline = outlineOf(grid, (row, column) => (image.marks[row * columns + column] & BIN_MARKS[name]) !== 0);
    return path(outline, { class: name, ...MARK_STYLES[name], "stroke-width": 1.5 });
  });
  return panel.clip(raster, ...outlines, drawChoices(panel, beam));
}

/** The gate that holds `height`, if the beam reaches it. */
export function gateAt(beam: BeamSpectra, height: number): number | undefined {
  const edges = heightEdgesOf(beam);
  if (!(height >= edges[0] && height <= edges[edges.length - 1])) return undefined;
  return minIndex(beam.heights, (centre) => Math.abs(centre - height));
}

export function spectrumOf(beam: BeamSpectra, gate: number): Float32Array {
  return beam.power.subarray(gate * beam.velocities.length, (gate + 1) * beam.velocities.length);
}

/** The spectrum at a height, with the rejected bins shaded and the chosen velocity as a line. */
export function drawGateSpectrum(panel: Panel, beam: BeamSpectra, height: number): string {
  const gate = gateAt(beam, height);
  if (gate === undefined || spectrumOf(beam, gate).every(Number.isNaN)) return panel.message("No data here");
  const {
    ink,
    series: [accent],
  } = panel.theme;
  const xEdges = velocityEdgesOf(beam).map(panel.x);
  const bins = beam.velocities.map((_, bin) => bin);
  const shades = MARK_NAMES.map((name) => {
    const runs = runsOf(bins, (bin) => (beam.marks[gate * bins.length + bin] & BIN_MARKS[name]) !== 0);
    const cells = runs.map((run) => cell(xEdges[run[0]], panel.box.top, xEdges[run[0] + run.length], panel.bottom));
    return path(cells.join(""), { ...MARK_STYLES[name], fill: MARK_STYLES[name].stroke, "fill-opacity": 0.3 });
  });
  const power = spectrumOf(beam, gate);
  const points = bins
    .filter((bin) => Number.isFinite(power[bin]))
    .map((bin) => panel.at(beam.velocities[bin], power[bin]));
  const line = path(polyline(points), { class: "spectrum", fill: "none", stroke: ink, "stroke-linejoin": "round" });
  const velocity = beam.chosen[gate];
  if (velocity === null) return panel.clip(...shades, line);
  const alias = aliasOf(velocity, beam);
  const isLeft = panel.x(alias) < panel.box.left + panel.box.width / 2;
  const text = label(
    velocity.toFixed(2).replace("-", "−"),
    [isLeft ? panel.right - 5 : panel.box.left + 5, panel.box.top + 14],
    {
      fill: accent,
      "text-anchor": isLeft ? "end" : "start",
    },
  );
  return panel.clip(...shades, path(panel.upright(alias), { stroke: accent, "stroke-width": 1.5 }), line, text);
}

/** Lists only what the beams show. */
export function spectraKey(beams: readonly BeamSpectra[]): KeyEntry[] {
  const onImage = (text: string, draw: (centre: Point) => string): KeyEntry => ({
    text,
    draw: ([x, y]) => path(cell(x - 11, y - 7, x + 11, y + 7), { fill: areaRamp(0) }) + draw([x, y]),
  });
  const choice = (text: string, isUnfolded: boolean): KeyEntry =>
    onImage(text, (centre) => element("g", CHOSEN, drawChoice(centre, isUnfolded)));
  const hasUnfolded = beams.some((beam) =>
    beam.chosen.some((value) => value !== null && aliasOf(value, beam) !== value),
  );
  const found = MARK_NAMES.filter((name) => beams.some(({ marks }) => marks.some((mark) => mark & BIN_MARKS[name])));
  return [
    choice("chosen velocity", false),
    ...(hasUnfolded ? [choice("chosen and unfolded", true)] : []),
    ...found.map((name) =>
      onImage(name, ([x, y]) => path(cell(x - 7, y - 4, x + 7, y + 4), { fill: "none", ...MARK_STYLES[name] })),
    ),
  ];
}

// A planned radar from above.
import type { Evaluation, MappedSite } from "../design/evaluation.ts";
import type { ReceiverErrorMap } from "../design/map.ts";
import { type Axis, linearAxis, type Range, rangeOf, squareRanges } from "./axis.ts";
import type { ColourScale } from "./colour-bar.ts";
import type { Figure, KeyEntry } from "./figure.ts";
import { keyLine } from "./key.ts";
import { type Box, Panel } from "./panel.ts";
import { drawRaster, edgesOf } from "./raster.ts";
import { type MapColours, mapColoursOf } from "./reach-scale.ts";
import { type Attributes, cell, circle, element, label, type Point, path, polyline } from "./svg.ts";
import { fitText, LINE_HEIGHT, textWidth } from "./text.ts";
import type { Theme } from "./theme.ts";

const LONGEST_NAME = 110;
/** Pixels from a site to the middle of its name, which leaves room for a handle round the site. */
const NAME_OFFSET = 27;
const TRACK: Attributes = { "stroke-width": 3, "stroke-linecap": "round" };
const BASELINE: Attributes = { "stroke-width": 1, "stroke-dasharray": "4 3" };

function axesOf({ sites, links }: Evaluation, map: ReceiverErrorMap | undefined): [Axis, Axis] {
  const places = [...sites, ...links.flatMap(({ gates }) => gates)];
  const [east, north] = (["east", "north"] as const).map((name) =>
    rangeOf(map?.[name] ?? places.map((place) => place[name]), 10),
  );
  const ranges: [Range, Range] = map ? [east, north] : squareRanges(east, north, 1.4);
  const [unit, metres] = ranges[0][1] - ranges[0][0] >= 2000 ? ["km", 1000] : ["m", 1];
  return [linearAxis(`East (${unit})`, ranges[0], metres), linearAxis(`North (${unit})`, ranges[1], metres)];
}

function drawErrors(panel: Panel, map: ReceiverErrorMap, { valueAt, scale }: MapColours): string {
  const grid = { xEdges: edgesOf(map.east, 1).map(panel.x), yEdges: edgesOf(map.north, 1).map(panel.y) };
  return drawRaster(grid, valueAt, scale, panel.theme.grid);
}

/** A line that shows on any colour, because it is edged with the paper's. */
function edged(data: string, style: Attributes, { ink, paper }: Theme): string {
  const edge = { ...style, stroke: paper, "stroke-width": Number(style["stroke-width"]) + 2, opacity: 0.7 };
  return element("g", { fill: "none" }, path(data, edge), path(data, { ...style, stroke: ink }));
}

function drawLinks(panel: Panel, { sites, links }: Evaluation): string {
  const placeOf = ({ east, north }: { east: number; north: number }): Point => panel.at(east, north);
  const baselines = links.map(({ transmitter, receiver }) =>
    polyline(sites.filter(({ name }) => name === transmitter || name === receiver).map(placeOf)),
  );
  const tracks = links.map(({ gates }) => polyline([gates[0], gates[gates.length - 1]].map(placeOf)));
  return edged([...new Set(baselines)].join(""), BASELINE, panel.theme) + edged(tracks.join(""), TRACK, panel.theme);
}

function drawSite([x, y]: Point, transmits: boolean, { ink, paper }: Theme): string {
  const style = { class: "site", "stroke-width": 1.5 };
  if (transmits) return path(`${polyline([[x, y - 8]])}l7 12h-14Z`, { ...style, fill: ink, stroke: paper });
  return circle([x, y], 5, { ...style, fill: paper, stroke: ink });
}

/** A name goes over its site, or else under it, and is left out where other names take both places. */
function drawNames(panel: Panel, sites: readonly MappedSite[]): string {
  const placed: { x: number; y: number; width: number }[] = [];
  const names = sites.map(({ name, east, north }) => {
    const text = fitText(name, LONGEST_NAME);
    const width = textWidth(text) + 8;
    const x = Math.max(panel.box.left + width / 2, Math.min(panel.right - width / 2, panel.x(east)));
    const isFree = (y: number): boolean =>
      y - LINE_HEIGHT / 2 > panel.box.top &&
      y + LINE_HEIGHT / 2 < panel.bottom &&
      placed.every(
        (other) => Math.abs(other.y - y) >= LINE_HEIGHT || Math.abs(other.x - x) >= (other.width + width) / 2,
      );
    const covers = (y: number): boolean =>
      sites.some((site) => Math.hypot(panel.x(site.east) - x, panel.y(site.north) - y) < NAME_OFFSET - 1);
    const free = [panel.y(north) - NAME_OFFSET, panel.y(north) + NAME_OFFSET].filter(isFree);
    const y = free.find((place) => !covers(place)) ?? free.at(0);
    if (y === undefined) return "";
    placed.push({ x, y, width });
    const plate = { x: x - width / 2, y: y - LINE_HEIGHT / 2, width, height: LINE_HEIGHT, rx: 3 };
    return element("rect", { ...plate, fill: panel.theme.paper, opacity: "0.85" }) + label(text, [x, y + 4]);
  });
  return element("g", { "text-anchor": "middle" }, ...names);
}

/** Draws in the square `box`, and returns the scale of the map's colours if it has any. */
export function addSiteMap(
  figure: Figure,
  box: Box,
  evaluation: Evaluation,
  map?: ReceiverErrorMap,
): ColourScale | undefined {
  const panel = new Panel(box, ...axesOf(evaluation, map), figure.theme);
  const colours = map && mapColoursOf(map);
  const ground = map && colours ? drawErrors(panel, map, colours) : panel.grid();
  const sites = evaluation.sites.map((site) => drawSite(panel.at(site.east, site.north), site.transmits, figure.theme));
  figure.add(panel.clip(ground, drawLinks(panel, evaluation), ...sites, drawNames(panel, evaluation.sites)));
  figure.add(panel.frame(), panel.xLabels(), panel.yLabels());
  figure.add(
    panel.caption(map && colours ? `Reach with “${fitText(map.receiver, LONGEST_NAME)}” at each place` : "Sites"),
  );
  return colours?.scale;
}

export function siteMapKey({ sites, links }: Evaluation, map: ReceiverErrorMap | undefined, theme: Theme): KeyEntry[] {
  const isOblique = links.some(({ gates }) =>
    gates.some(({ east, north }) => Math.hypot(east - gates[0].east, north - gates[0].north) > 1),
  );
  const entries: (KeyEntry | false)[] = [
    { text: "transmitter", draw: (centre) => drawSite(centre, true, theme) },
    sites.some(({ transmits }) => !transmits) && { text: "receiver", draw: (centre) => drawSite(centre, false, theme) },
    isOblique && { text: "gates, from above", draw: (centre) => keyLine(centre, { ...TRACK, stroke: theme.ink }) },
    map?.error.some((row) => row.includes(null)) === true && {
      text: "no horizontal wind",
      draw: ([x, y]) => path(cell(x - 9, y - 6, x + 9, y + 6), { fill: theme.grid }),
    },
  ];
  return entries.filter((entry) => entry !== false);
}

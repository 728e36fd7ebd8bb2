// The boundary layer, the melting layer and the low-level jet, over any figure that has a height axis.
import type { WindProfile } from "../profile/model.ts";
import type { KeyEntry } from "./figure.ts";
import { runsOf } from "./levels.ts";
import type { Panel } from "./panel.ts";
import { element, type Point, path, polygon, polyline } from "./svg.ts";
import { formatNumber, SPEED_UNIT } from "./text.ts";
import type { Theme } from "./theme.ts";
import { keepApart } from "./thinning.ts";
import type { TimeCell } from "./time-cells.ts";

/** Layers differ by their dashes, since every colour is in use under them. */
const LAYERS = [
  { name: "boundaryLayerHeight", text: "top of the boundary layer", dashes: undefined },
  { name: "meltingLayerHeight", text: "melting layer", dashes: "6 3" },
  { name: "jetHeight", text: "low-level jet", dashes: "1.5 2.5" },
] as const;

type Layer = (typeof LAYERS)[number];

function layersWith(hasJet: boolean): Layer[] {
  return LAYERS.filter(({ name }) => hasJet || name !== "jetHeight");
}

/** A stretch of a layer in pixels, with the upper and the lower edge of its error. */
interface Track {
  readonly line: readonly Point[];
  readonly upper: readonly Point[];
  readonly lower: readonly Point[];
}

function heightOf(profile: WindProfile, { name }: Layer): number | null {
  return profile[name] ?? null;
}

/** A line of ink in a casing of paper, which shows on any colour. */
function casedLine(data: string, { dashes }: Layer, { paper, ink }: Theme): string {
  const casing = path(data, { stroke: paper, "stroke-width": 3.5, opacity: 0.8 });
  const line = path(data, { stroke: ink, "stroke-width": 1.5, "stroke-dasharray": dashes });
  return element("g", { fill: "none", "stroke-linejoin": "round" }, casing, line);
}

function trackOf(panel: Panel, layer: Layer, places: readonly { x: number; profile: WindProfile }[]): Track {
  const at = (sign: number): Point[] =>
    places.map(({ x, profile }) => [
      x,
      panel.y((heightOf(profile, layer) ?? 0) + sign * (profile[`${layer.name}Error`] ?? 0)),
    ]);
  return { line: at(0), upper: at(1), lower: at(-1) };
}

function drawTracks(panel: Panel, layer: Layer, tracks: readonly Track[]): string {
  if (tracks.length === 0) return "";
  const bands = tracks.map(({ upper, lower }) => polygon([...upper, ...lower.toReversed()])).join("");
  const lines = tracks.map(({ line }) => polyline(line)).join("");
  const band = path(bands, { fill: panel.theme.ink, opacity: 0.2 });
  return panel.clip(element("g", { class: `layer ${layer.name}` }, band, casedLine(lines, layer, panel.theme)));
}

/** Each layer as a line through time within a band of one standard error, broken where it was not found. */
export function drawLayersInTime(panel: Panel, cells: readonly TimeCell[], hasJet = true): string {
  const drawn = layersWith(hasJet).map((layer) => {
    const runs = runsOf(
      cells,
      ({ profile }) => heightOf(profile, layer) !== null,
      (_, next) => next.isJoined,
    );
    const tracks = runs.map((run) => {
      const [first, last] = [run[0], run[run.length - 1]];
      const middles = run.map(({ profile, from, to }) => ({ x: panel.x((from + to) / 2), profile }));
      return trackOf(panel, layer, [
        { x: panel.x(first.from), profile: first.profile },
        ...keepApart(middles, ({ x }) => x, 1),
        { x: panel.x(last.to), profile: last.profile },
      ]);
    });
    return drawTracks(panel, layer, tracks);
  });
  return drawn.join("");
}

/** Each layer of the profiles as a level line across the panel. */
export function drawLayersAcross(panel: Panel, profiles: readonly WindProfile[]): string {
  const drawn = LAYERS.map((layer) => {
    const tracks = profiles
      .filter((profile) => heightOf(profile, layer) !== null)
      .map((profile) => [panel.box.left, panel.right].map((x) => ({ x, profile })))
      .map((ends) => trackOf(panel, layer, ends));
    return drawTracks(panel, layer, tracks);
  });
  return drawn.join("");
}

/** The layers that some profile has. The key of a single profile also gives its jet's speed. */
export function layerKey(profiles: readonly WindProfile[], theme: Theme, hasJet = true): KeyEntry[] {
  const jetSpeed = profiles.length === 1 ? profiles[0].jetSpeed : null;
  return layersWith(hasJet)
    .filter((layer) => profiles.some((profile) => heightOf(profile, layer) !== null))
    .map((layer) => ({
      text:
        layer.text + (layer.name === "jetHeight" && jetSpeed ? ` of ${formatNumber(jetSpeed, 3)} ${SPEED_UNIT}` : ""),
      draw: ([x, y]) => casedLine(`${polyline([[x - 11, y]])}h22`, layer, theme),
    }));
}

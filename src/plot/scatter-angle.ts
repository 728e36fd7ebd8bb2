// What a bistatic radar gains and loses against a monostatic one, by the scatter angle.
import type { Comparison, Hardware, Ratios } from "../design/compare.ts";
import { type Axis, decadesOf, logarithmicAxis, rangeOf, roundTicks } from "./axis.ts";
import { type Curve, curvesKey, drawCurves, pairOfBoxes } from "./curves.ts";
import { Figure } from "./figure.ts";
import type { StyleOptions } from "./options.ts";
import { AXIS_BELOW, type Box, Panel } from "./panel.ts";
import { path } from "./svg.ts";
import { formatNumber } from "./text.ts";
import { seriesColour } from "./theme.ts";

const PANEL_HEIGHT = 280;

/** Options of `plotScatterAngle`. */
export interface ScatterAngleOptions extends StyleOptions {
  /** A scatter angle to mark, in degrees. */
  marked?: number;
}

type Line = readonly [field: keyof Ratios | "snr", name: string, dashes?: string];

const POWER_LINE: Line = ["power", "received power"];
const SNR_LINE: Line = ["snr", "SNR of a pulse"];
const SIZE_LINES: readonly Line[] = [
  ["volume", "volume"],
  ["base", "base", "8 4"],
  ["width", "width", "8 4 1 4"],
  ["height", "height", "1 4"],
];

const PART_NAMES: Readonly<Record<keyof Hardware, string>> = {
  wavelengthRatio: "wavelength",
  pulseRatio: "pulse",
  powerRatio: "transmitted power",
  apertureXRatio: "aperture along the path",
  apertureYRatio: "aperture across the path",
};

function describeHardware(given: Hardware | undefined): string {
  const changed = (Object.keys(PART_NAMES) as (keyof Hardware)[]).flatMap((part) =>
    given && given[part] !== 1 ? `${PART_NAMES[part]} × ${formatNumber(given[part], 3)}` : [],
  );
  return `Over a monostatic radar at mid-path, with ${changed.join(", ") || "the same parts"}`;
}

function angleAxis(comparisons: readonly Comparison[]): Axis {
  const domain = rangeOf(
    comparisons.map(({ scatterAngle }) => scatterAngle),
    1,
  );
  return {
    title: "Scatter angle (°), 180 is backscatter",
    domain,
    ticks: roundTicks(domain, [1, 2, 5, 10, 15, 30, 60]),
  };
}

function addPanel(figure: Figure, box: Box, angles: Axis, caption: string, curves: Curve[], marked?: number): void {
  const ratios = decadesOf([1, ...curves.flatMap(({ points }) => points.map(([, ratio]) => ratio))]);
  const panel = new Panel(box, angles, logarithmicAxis("Bistatic / monostatic (ratio)", ratios), figure.theme);
  const { muted, ink } = figure.theme;
  const marker =
    marked === undefined
      ? ""
      : path(panel.upright(marked), { class: "marker", stroke: ink, "stroke-dasharray": "5 3" });
  figure.add(panel.grid(), path(panel.level(1), { stroke: muted }), panel.clip(marker), drawCurves(panel, curves));
  figure.add(panel.frame(), panel.xLabels(), panel.yLabels(), panel.caption(caption));
  figure.top = panel.bottom + AXIS_BELOW;
}

/**
 * Received power, SNR and the size of the scatter volume against the scatter angle, as ratios to a monostatic radar's.
 *
 * @example
 * ```ts
 * const angles = Array.from({ length: 81 }, (_, i) => 20 + 2 * i);
 * const svg = plotScatterAngle(angles.map((scatterAngle) => compareRadars({ scatterAngle })), { marked: 60 });
 * ```
 */
export function plotScatterAngle(comparisons: readonly Comparison[], options: ScatterAngleOptions = {}): string {
  const subtitle = describeHardware(comparisons[0]?.given);
  const figure = new Figure({ subject: "Power and resolution", subtitle, defaultWidth: 900 }, options);
  const rising = comparisons.toSorted((a, b) => a.scatterAngle - b.scatterAngle);
  // With equal wavelengths and pulses, the SNR's curve would only hide that of the power.
  const signalLines = rising.some(({ snr, power }) => Math.abs(snr / power - 1) > 1e-3)
    ? [POWER_LINE, SNR_LINE]
    : [POWER_LINE];
  const curves = [...signalLines, ...SIZE_LINES].map(
    ([field, name, dashes], i): Curve => ({
      name,
      points: rising.map((comparison) => [comparison.scatterAngle, comparison[field]]),
      colour: seriesColour(figure.theme, i),
      dashes,
    }),
  );
  const [first, second] = pairOfBoxes(figure, PANEL_HEIGHT);
  const angles = angleAxis(rising);
  addPanel(figure, first, angles, "Power", curves.slice(0, signalLines.length), options.marked);
  addPanel(figure, second, angles, "Size of the scatter volume", curves.slice(signalLines.length), options.marked);
  figure.addKey(curvesKey(curves));
  return figure.toSvg();
}

// A radar against a reference, by height: the bias, the size of the differences, and how many levels were compared.
import { groupBy } from "../group.ts";
import type { HeightStatistics, WindComparison } from "../profile/comparison.ts";
import { adviceInWords, findingsInWords } from "../profile/comparison-words.ts";
import { type Axis, heightAxis, linearAxis, niceRange, rangeOf } from "./axis.ts";
import { type Curve, curvesKey, drawCurves } from "./curves.ts";
import { Figure, MARGIN } from "./figure.ts";
import type { StyleOptions } from "./options.ts";
import { AXIS_BELOW, AXIS_LEFT, CAPTION_HEIGHT, Panel, splitAcross } from "./panel.ts";
import { path } from "./svg.ts";
import { seriesColour } from "./theme.ts";

const PANEL_HEIGHT = 340;
const PANEL_GAP = 22;
/** Rows of panels. Further modes are left to the table. */
const MOST_MODES = 6;

type Line = readonly [field: Exclude<keyof HeightStatistics, "mode">, name: string, series: number, dashes?: string];

interface Chart {
  readonly caption: string;
  readonly title: string;
  /** The least span of the axis. */
  readonly span: number;
  readonly lines: readonly Line[];
}

const CHARTS: readonly Chart[] = [
  {
    caption: "Bias",
    title: "Radar − reference (m/s)",
    span: 0.2,
    lines: [
      ["uBias", "u", 0],
      ["vBias", "v", 1],
    ],
  },
  {
    caption: "Vector difference",
    title: "Difference (m/s)",
    span: 0.2,
    lines: [
      ["rms", "rms", 2],
      ["expectedRms", "rms from stated errors", 3, "6 4"],
      ["median", "median", 4, "1 4"],
    ],
  },
  { caption: "Compared", title: "Levels", span: 4, lines: [["count", "levels", 5]] },
];

/** From zero or across it, and the same for every mode. */
function axisOf({ title, span, lines }: Chart, rows: readonly HeightStatistics[]): Axis {
  const [least, most] = rangeOf([0, ...rows.flatMap((row) => lines.map(([field]) => row[field] ?? 0))], 0);
  return linearAxis(title, niceRange([1.05 * least, Math.max(1.05 * most, least + span)], 4));
}

function curvesOf({ lines }: Chart, rows: readonly HeightStatistics[], figure: Figure): Curve[] {
  return lines.map(([field, name, series, dashes]) => ({
    name,
    points: rows.map((row) => [row[field] ?? Number.NaN, row.height]),
    colour: seriesColour(figure.theme, series),
    dashes,
  }));
}

function addRow(
  figure: Figure,
  charts: readonly Chart[],
  rows: readonly HeightStatistics[],
  all: readonly HeightStatistics[],
): void {
  const whole = {
    left: AXIS_LEFT,
    top: figure.top + CAPTION_HEIGHT,
    width: figure.width - AXIS_LEFT - MARGIN - 6,
    height: PANEL_HEIGHT,
  };
  const heights = heightAxis(rows.map(({ height }) => height));
  const [{ mode }] = rows;
  for (const [i, box] of splitAcross(whole, charts.length, PANEL_GAP).entries()) {
    const chart = charts[i];
    const panel = new Panel(box, axisOf(chart, all), heights, figure.theme);
    const zero = path(panel.upright(0), { stroke: figure.theme.muted });
    figure.add(panel.grid(), zero, drawCurves(panel, curvesOf(chart, rows, figure)), panel.frame(), panel.xLabels());
    figure.add(
      panel.caption(i === 0 && mode ? `${chart.caption}, mode ${mode}` : chart.caption),
      i === 0 ? panel.yLabels() : "",
    );
    figure.top = panel.bottom + AXIS_BELOW;
  }
}

/** The figure, with `findings` under its panels. */
export function drawComparison(comparison: WindComparison, findings: readonly string[], options: StyleOptions): string {
  const { site, start, end, heights } = comparison;
  const subtitle = `${[start, end].map((time) => time.slice(0, 16).replace("T", " ")).join(" to ")} UTC`;
  const figure = new Figure({ subject: "Radar against reference", subtitle, defaultWidth: 900 }, { ...options, site });
  const modes = groupBy(heights, ({ mode }) => mode ?? "");
  for (const rows of modes.slice(0, MOST_MODES)) {
    for (const charts of figure.isNarrow ? CHARTS.map((chart) => [chart]) : [CHARTS])
      addRow(figure, charts, rows, heights);
  }
  figure.addKey(curvesKey(CHARTS.flatMap((chart) => curvesOf(chart, heights, figure))));
  if (modes.length > MOST_MODES) figure.addNote(`The first ${MOST_MODES} of ${modes.length} modes are shown.`);
  for (const finding of findings) figure.addNote(finding);
  return figure.toSvg();
}

/** The result of `compareWinds` as a figure, with a row of panels for each mode and the findings under them. */
export function plotComparison(comparison: WindComparison, options: StyleOptions = {}): string {
  return drawComparison(comparison, [...findingsInWords(comparison), ...adviceInWords(comparison)], options);
}

// Colours. The ramps are perceptually uniform; the series are Okabe and Ito's set for colour-blind readers.
import { interpolateViridis } from "d3-scale-chromatic";
import { rampThrough } from "./ramps.ts";

export interface Theme {
  readonly paper: string;
  readonly ink: string;
  /** For secondary text and for suspect values. */
  readonly muted: string;
  readonly grid: string;
  /** Fills the cell of a suspect value in an image. */
  readonly suspect: string;
  readonly highlight: string;
  readonly series: readonly string[];
  /** From 0 to 1, for thin lines: it holds no colour that fades into the paper. */
  lineRamp(share: number): string;
}

/** From 0 to 1, for filled areas. */
export const areaRamp: (share: number) => string = interpolateViridis;

export const THEMES: Readonly<Record<"light" | "dark", Theme>> = {
  light: {
    paper: "#ffffff",
    ink: "#1b2430",
    muted: "#6b7480",
    grid: "#e6e9ed",
    suspect: "#dcdfe3",
    highlight: "#d55e00",
    series: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"],
    lineRamp: (share) => interpolateViridis(0.88 * share),
  },
  dark: {
    paper: "#161b22",
    ink: "#e3e8ee",
    muted: "#939ca8",
    grid: "#2a313b",
    suspect: "#454c56",
    highlight: "#ffa657",
    series: ["#56b4e9", "#e69f00", "#2fc79b", "#cc79a7", "#f0e442", "#d55e00"],
    lineRamp: rampThrough("#8497f0", "#38b6c4", "#6ccd5a", "#fde725"),
  },
};

export function seriesColour(theme: Theme, index: number): string {
  return theme.series[index % theme.series.length];
}

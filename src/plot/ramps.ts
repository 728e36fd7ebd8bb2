// Colour ramps for images. None holds white or grey, which stand for no value and for a suspect one.
import { scaleLinear } from "d3-scale";
import { interpolateInferno, interpolateRdYlBu, interpolateViridis, interpolateYlGnBu } from "d3-scale-chromatic";

/** The colour for a share from 0 to 1. */
export type Ramp = (share: number) => string;

/** Passes through `colours` at equal steps. */
export function rampThrough(...colours: readonly string[]): Ramp {
  return scaleLinear<string>(
    colours.map((_, i) => i / (colours.length - 1)),
    colours,
  );
}

export const RAMPS: Readonly<Record<"speed" | "power" | "turbulence" | "diverging" | "cyclic" | "phase", Ramp>> = {
  speed: (share) => interpolateYlGnBu(0.06 + 0.9 * share),
  power: interpolateViridis,
  turbulence: (share) => interpolateInferno(0.12 + 0.84 * share),
  diverging: (share) => interpolateRdYlBu(1 - share),
  // North is dark and south light, east is warm and west cool, so that no two directions look alike.
  cyclic: rampThrough(
    "#5b2a63",
    "#a23b4b",
    "#d4762f",
    "#e3b84a",
    "#cfe59a",
    "#6fc7b4",
    "#3b96cb",
    "#4a5aa8",
    "#5b2a63",
  ),
  phase: rampThrough("#009e73", "#56b4e9"),
};

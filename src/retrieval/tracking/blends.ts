// Where some beams show a second echo beside the one that was taken, it is in the others too. In a beam that shows only
// one peak the two have merged, and the peak is drawn toward the second echo by that echo's share of its power.
import { CERTAIN } from "../../spectra/echoes.ts";
import { isForeign } from "../../spectra/kinds.ts";
import { aliasDistance, hypot, median } from "../../statistics.ts";
import type { Layer } from "../layers.ts";
import { isStillTarget, unevennessOf } from "../peaks/gains.ts";
import { SAME_SHIFT } from "../peaks/sidelobes.ts";
import type { BeamEchoes, BeamPeaks, Echo, Peak, Scatterer } from "../types.ts";

/** Two echoes merge when they are up to about this many widths or bins apart. */
const SEPARATION = 2.5;
/** A second echo that is weaker by more than this factor moves the first too little to matter. */
const NEGLIGIBLE = 4;
/** A line is about half as wide as the air's echo, so it stands twice as tall as its power, and draws the peak by that. */
const TALLER = 2;
/** The ratio of a line to the air's echo where it adds nothing that shows, and where the powers say nothing. */
const UNSHOWN = 0.1;
const UNKNOWN = 0.4;
/** Widths. An echo on top of a line also loses its shape, and so is drawn by this much even at no distance. */
const MASKING = 0.2;
/** Gates within which a road ends. */
const NEARBY = 5;

/** A clear echo that was taken in one gate of a layer. */
interface Taken {
  readonly echo: Echo;
  readonly beam: BeamPeaks;
  readonly gate: number;
  /** A logarithm, without the beam's gain; NaN where power says nothing. */
  readonly power: number;
  /** By how many times the power of the echoes in the gates nearby it exceeds them. */
  readonly bump: number;
  /** Whether another echo shows beside it. */
  readonly isApart: boolean;
  /** The other scatterer's echo in its gate. */
  readonly companion: Echo | undefined;
}

function widthOf({ echo, beam }: Taken): number {
  return Math.max(Math.sqrt(Math.max(echo.peak.spectralVariance, 0)), beam.binWidth);
}

/** The velocities of the still targets that some beam of a layer shows. One at rest that was taken for the air is a calm. */
function linesIn({ gates }: Layer, beams: readonly BeamEchoes[]): number[] {
  return gates.flatMap(({ beam, gate }) => {
    const isCalm = (peak: Peak): boolean =>
      peak === beams[beam].air[gate]?.peak && Math.abs(peak.velocity) < 2 * SAME_SHIFT;
    return beams[beam].beam.peaks[gate]
      .filter((peak) => isStillTarget(peak) && !isCalm(peak))
      .map((peak) => peak.velocity);
  });
}

/** m/s from an echo to a line that may have merged with it; NaN if there is none. The air draws a line that it lies on. */
function distanceToLine(one: Taken, lines: readonly number[]): number {
  const distances = lines.map((line) => aliasDistance(one.echo.peak.velocity, line, one.beam.span));
  const near = distances.filter((distance) => distance < SEPARATION * widthOf(one));
  return median(near);
}

/** The logarithm of a peak's power over that of the `pure` peaks. NaN where power says nothing. */
function excessOf({ power }: Taken, pure: readonly Taken[]): number {
  const known = pure.filter((other) => !Number.isNaN(other.power));
  return power - known.reduce((sum, other) => sum + other.power, 0) / known.length;
}

/** m/s by which precipitation falls through the air, from the beams that show both; NaN if none does. */
function fallSpeedOf(all: readonly Taken[]): number {
  const falls = all.flatMap(({ echo, companion, beam, gate }) =>
    companion && NEGLIGIBLE * companion.peak.snr > echo.peak.snr
      ? [Math.abs((echo.velocity - companion.velocity) / beam.points[gate].bragg[2])]
      : [],
  );
  return falls.reduce((sum, fall) => sum + fall, 0) / falls.length;
}

/** m/s by which a line that has merged with an echo may have drawn it. `pure` are the echoes that are clear of all lines. */
function pullOfLine(one: Taken, pure: readonly Taken[], lines: readonly number[]): number {
  const width = widthOf(one);
  // A line shows by the power that it adds, and by making the peak narrower than the air's.
  const narrowing = pure.reduce((sum, other) => sum + Math.log(widthOf(other) / width), 0) / pure.length;
  const excess = excessOf(one, pure) + Math.max(narrowing, 0);
  const shown = excess > unevennessOf(one.beam) ? TALLER * Math.expm1(excess) : UNSHOWN;
  const ratio = Number.isNaN(excess) ? Math.max(one.bump, 1) * UNKNOWN : shown;
  // The more of the peak a line makes, the further from it the air must lie, up to where it would show by itself.
  return Math.min(ratio * hypot(distanceToLine(one, lines), MASKING * width), (SEPARATION * width) / 2) || 0;
}

/** Likewise for the other scatterer's echo, which the `pure` ones have beside them. */
function pullOfFall(one: Taken, pure: readonly Taken[], fallSpeed: number): number {
  const excess = excessOf(one, pure);
  if (one.companion || excess <= unevennessOf(one.beam)) return 0;
  const ratio = Number.isNaN(excess) ? Math.max(one.bump, 1) : Math.expm1(excess);
  const fall = fallSpeed * Math.abs(one.beam.points[one.gate].bragg[2]);
  // Two echoes that lie far apart make a wide peak, so a narrow one holds little of the second.
  return Math.min((fall * ratio) / (1 + ratio), widthOf(one) * Math.sqrt(ratio)) || 0;
}

function isPlain({ peaks }: BeamPeaks, gate: number): boolean {
  const isOther = (peak: Peak, i: number): boolean =>
    peak.significance >= CERTAIN && (i > 0 || isForeign(peak.logLikelihood));
  return !peaks[gate].some(isOther);
}

function bumpOf(echoes: readonly (Echo | undefined)[], gate: number): number {
  const weakest = (from: number, to: number): number =>
    Math.min(...echoes.slice(Math.max(from, 0), to + 1).map((echo) => echo?.peak.snr ?? Number.POSITIVE_INFINITY));
  return weakest(gate, gate) / Math.sqrt(weakest(gate - NEARBY, gate) * weakest(gate, gate + NEARBY)) - 1;
}

function takenIn(layer: Layer, beams: readonly BeamEchoes[], gains: readonly number[], scatterer: Scatterer): Taken[] {
  const taken: Taken[] = [];
  for (const { beam: index, gate } of layer.gates) {
    const echo = beams[index][scatterer][gate];
    const { beam } = beams[index];
    if (!echo || !(echo.peak.significance >= CERTAIN)) continue;
    const isApart =
      !isForeign(echo.peak.logLikelihood) &&
      beam.peaks[gate].some(
        (peak) => peak !== echo.peak && peak.significance >= CERTAIN && NEGLIGIBLE * peak.snr > echo.peak.snr,
      );
    const companion = beams[index][scatterer === "air" ? "precipitation" : "air"][gate];
    taken.push({
      echo,
      beam,
      gate,
      power: Math.log(echo.peak.snr) - gains[index],
      bump: bumpOf(beams[index][scatterer], gate),
      isApart,
      companion,
    });
  }
  return taken;
}

/** Adds to each merged echo's error, in place. `gains` is [beam], as logarithms. */
export function allowForBlends(beams: readonly BeamEchoes[], layers: readonly Layer[], gains: readonly number[]): void {
  // Most layers have one peak in each gate.
  const isCrowded = layers.map(({ gates }) => !gates.every(({ beam, gate }) => isPlain(beams[beam].beam, gate)));
  const around = <Item>(items: readonly Item[], i: number): Item[] => items.slice(Math.max(i - 1, 0), i + 2);
  for (const [i, layer] of layers.entries()) {
    if (!around(isCrowded, i).includes(true)) continue;
    // A line keeps its range, so it may lie one layer higher in a steeper beam.
    const lines = around(layers, i).flatMap((near) => linesIn(near, beams));
    for (const scatterer of ["air", "precipitation"] as const) {
      const taken = takenIn(layer, beams, gains, scatterer);
      if (lines.length === 0 && !taken.some(({ isApart }) => isApart)) continue;
      const pure = taken.filter((one) => one.isApart || (lines.length > 0 && Number.isNaN(distanceToLine(one, lines))));
      for (const one of taken) {
        if (!one.isApart)
          one.echo.blendVariance =
            Math.max(pullOfLine(one, pure, lines), pullOfFall(one, pure, fallSpeedOf(taken))) ** 2;
      }
    }
  }
}

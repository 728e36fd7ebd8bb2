// Where some beams show a second echo beside the one that was taken, it is in the others too. In a beam that shows only
// one peak the two have merged, and the peak is drawn toward the second echo by that echo's share of its power.
import { FLAG_BITS } from "../../profile/flags.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { isForeign } from "../../spectra/kinds.ts";
import { hypot, nearestAlias } from "../../statistics.ts";
import type { Layer } from "../layers.ts";
import { unevennessOf } from "../peaks/gains.ts";
import { isStillTarget } from "../peaks/sidelobes.ts";
import type { BeamEchoes, BeamPeaks, Echo, Peak, Scatterer } from "../types.ts";

/** Two echoes merge when they are up to about this many widths or bins apart. */
const SEPARATION = 2.5;
/** A second echo that is weaker by more than this factor moves the first too little to matter. */
const NEGLIGIBLE = 4;
/** The ratio of a second echo to the first where it is known to be there, and yet adds no power that shows. */
const LEAST_RATIO = 0.25;
/** A line that adds no power that shows is mostly far weaker than it could be, and draws an echo by this share of that. */
const UNSHOWN = 0.4;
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

/** The velocities of the still targets that some beam of a layer shows. */
function linesIn({ gates }: Layer, beams: readonly BeamEchoes[]): number[] {
  return gates.flatMap(({ beam, gate }) =>
    beams[beam].beam.peaks[gate].filter(isStillTarget).map((peak) => peak.velocity),
  );
}

/** m/s from an echo to the nearest line that may have merged with it; NaN if there is none. */
function distanceToLine(one: Taken, lines: readonly number[]): number {
  const { echo, beam, gate } = one;
  let least = Number.POSITIVE_INFINITY;
  for (const line of lines) {
    if (line === 0 && beam.flags[gate] & FLAG_BITS.clutter) continue;
    least = Math.min(least, Math.abs(nearestAlias(echo.peak.velocity - line, beam.span)));
  }
  return least < SEPARATION * widthOf(one) ? least : Number.NaN;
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

function blendVariance(one: Taken, all: readonly Taken[], lines: readonly number[]): number {
  const width = widthOf(one);
  const excess = excessOf(
    one,
    all.filter((other) => other.isApart || (lines.length > 0 && Number.isNaN(distanceToLine(other, lines)))),
  );
  // The ratio of the second echo's power to the first's, and whether the peak's own power shows it.
  const isShown = excess > unevennessOf(one.beam);
  const ratio = isShown ? Math.expm1(excess) : Number.isNaN(excess) ? Math.max(one.bump, 1) : LEAST_RATIO;
  // The more of the peak a line makes, the further from it the air must lie, up to where it would show by itself.
  const toLine = Math.min(ratio * hypot(distanceToLine(one, lines), MASKING * width), (SEPARATION * width) / 2);
  const fall =
    one.companion || excess <= unevennessOf(one.beam)
      ? 0
      : fallSpeedOf(all) * Math.abs(one.beam.points[one.gate].bragg[2]);
  // Two echoes that lie far apart make a wide peak, so a narrow one holds little of the second.
  const toFall = Math.min((fall * ratio) / (1 + ratio), width * Math.sqrt(ratio));
  return Math.max((isShown ? 1 : UNSHOWN) * toLine || 0, toFall || 0) ** 2;
}

function isPlain({ peaks, flags }: BeamPeaks, gate: number): boolean {
  const isOther = (peak: Peak, i: number): boolean =>
    peak.significance >= CERTAIN && (i > 0 || isForeign(peak.logLikelihood));
  return !(peaks[gate].some(isOther) || flags[gate] & FLAG_BITS.clutter);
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
  // Most layers have one peak in each gate, and no clutter.
  const isCrowded = layers.map(({ gates }) => !gates.every(({ beam, gate }) => isPlain(beams[beam].beam, gate)));
  const around = <Item>(items: readonly Item[], i: number): Item[] => items.slice(Math.max(i - 1, 0), i + 2);
  for (const [i, layer] of layers.entries()) {
    if (!around(isCrowded, i).includes(true)) continue;
    // A line keeps its range, so it may lie one layer higher in a steeper beam.
    const lines = around(layers, i).flatMap((near) => linesIn(near, beams));
    if (layer.gates.some(({ beam, gate }) => beams[beam].beam.flags[gate] & FLAG_BITS.clutter)) lines.push(0);
    for (const scatterer of ["air", "precipitation"] as const) {
      const taken = takenIn(layer, beams, gains, scatterer);
      if (lines.length === 0 && !taken.some(({ isApart }) => isApart)) continue;
      for (const one of taken) if (!one.isApart) one.echo.blendVariance = blendVariance(one, taken, lines);
    }
  }
}

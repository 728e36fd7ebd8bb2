// Where some beams show a second echo beside the one that was taken, it is in the others too. In a beam that shows only
// one peak the two have merged, and the peak lies between them.
import { isVertical } from "../../geometry/beams.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { nearestAlias } from "../../statistics.ts";
import type { Layer } from "../layers.ts";
import { isFixedLine } from "../peaks/fixed-lines.ts";
import type { BeamEchoes, BeamPeaks, Echo, Peak, Scatterer } from "../types.ts";

/** Two echoes merge when they are up to about this many widths or bins apart. */
const SEPARATION = 2.5;
/** A second echo that is weaker by more than this factor moves the first too little to matter. */
const NEGLIGIBLE = 4;

/** A clear echo that was taken in one gate of a layer. */
interface Taken {
  readonly echo: Echo;
  readonly beam: BeamPeaks;
  readonly gate: number;
  /** A logarithm, without the beam's gain; NaN where power says nothing. */
  readonly power: number;
  /** Whether another echo shows beside it. */
  readonly isApart: boolean;
}

/** The velocities of the lines that some beam of a layer shows, or was cleared of. */
function linesIn({ gates }: Layer, beams: readonly BeamEchoes[]): number[] {
  const lines: number[] = [];
  for (const { beam, gate } of gates) {
    const { peaks, flags } = beams[beam].beam;
    for (const peak of peaks[gate]) if (isFixedLine(peak)) lines.push(peak.velocity);
    if (flags[gate] & FLAG_BITS.clutter) lines.push(0);
  }
  return lines;
}

/** m/s within which another echo merges with this one. */
function reachOf({ echo, beam }: Taken): number {
  return SEPARATION * Math.max(Math.sqrt(Math.max(echo.peak.spectralVariance, 0)), beam.binWidth);
}

function isOnLine(one: Taken, lines: readonly number[]): boolean {
  const { echo, beam, gate } = one;
  return lines.some(
    (line) =>
      Math.abs(nearestAlias(echo.peak.velocity - line, beam.span)) < reachOf(one) &&
      !(line === 0 && (beam.flags[gate] & FLAG_BITS.clutter || isVertical(beam.points[gate].bragg))),
  );
}

/** The share of a peak's power that is another echo's. The `pure` peaks show how strong the echo is by itself. */
function foreignShare({ power }: Taken, pure: readonly Taken[]): number {
  const known = pure.filter((other) => !Number.isNaN(other.power));
  return Math.max(1 - Math.exp(known.reduce((sum, other) => sum + other.power, 0) / known.length - power), 0) || 0;
}

function blendVariance(one: Taken, all: readonly Taken[], lines: readonly number[]): number {
  // In a calm every beam's echo is the line.
  const holdsLine = isOnLine(one, lines) && !all.every(({ echo }) => isFixedLine(echo.peak));
  const share = foreignShare(
    one,
    all.filter(
      (other) =>
        other.isApart || (holdsLine && !isVertical(other.beam.points[other.gate].bragg) && !isOnLine(other, lines)),
    ),
  );
  return ((holdsLine ? Math.max(share, 0.5) : share) * reachOf(one)) ** 2;
}

function isPlain({ peaks, flags }: BeamPeaks, gate: number): boolean {
  const isOther = (peak: Peak, i: number): boolean =>
    peak.significance >= CERTAIN && (i > 0 || peak.suspicion !== undefined);
  return !(peaks[gate].some(isOther) || flags[gate] & FLAG_BITS.clutter);
}

function takenIn(layer: Layer, beams: readonly BeamEchoes[], gains: readonly number[], scatterer: Scatterer): Taken[] {
  const taken: Taken[] = [];
  for (const { beam: index, gate } of layer.gates) {
    const echo = beams[index][scatterer][gate];
    const { beam } = beams[index];
    if (!echo || !(echo.peak.significance >= CERTAIN)) continue;
    const isApart =
      !echo.peak.suspicion &&
      beam.peaks[gate].some(
        (peak) => peak !== echo.peak && peak.significance >= CERTAIN && NEGLIGIBLE * peak.snr > echo.peak.snr,
      );
    taken.push({ echo, beam, gate, power: Math.log(echo.peak.snr) - gains[index], isApart });
  }
  return taken;
}

/** Adds to each merged echo's error, in place. `gains` is [beam], as logarithms. */
export function allowForBlends(beams: readonly BeamEchoes[], layers: readonly Layer[], gains: readonly number[]): void {
  for (const layer of layers) {
    // Most layers have one peak in each gate, and no clutter.
    if (layer.gates.every(({ beam, gate }) => isPlain(beams[beam].beam, gate))) continue;
    for (const scatterer of ["air", "precipitation"] as const) {
      const taken = takenIn(layer, beams, gains, scatterer);
      const lines = taken.length > 0 ? linesIn(layer, beams) : [];
      if (lines.length === 0 && !taken.some(({ isApart }) => isApart)) continue;
      for (const one of taken) if (!one.isApart) one.echo.blendVariance = blendVariance(one, taken, lines);
    }
  }
}

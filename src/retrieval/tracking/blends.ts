// Where some beams show a second echo beside the one that was taken, it is in the others too. In a beam that shows only
// one peak the two have merged, and the peak is drawn toward the second echo by that echo's share of its power.
import { FLAG_BITS } from "../../profile/flags.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { isForeign } from "../../spectra/kinds.ts";
import { clamp, hypot, nearestAlias } from "../../statistics.ts";
import type { Layer } from "../layers.ts";
import { isStillTarget } from "../peaks/sidelobes.ts";
import type { BeamEchoes, BeamPeaks, Echo, Peak, Scatterer } from "../types.ts";

const E = (globalThis as any).process.env;
/** Two echoes merge when they are up to about this many widths or bins apart. */
const SEPARATION = 2.5;
/** A second echo that is weaker by more than this factor moves the first too little to matter. */
const NEGLIGIBLE = 4;
/** As a logarithm, 1.3 dB: the air's own echo differs by as much between beams. */
const PATCHINESS = 0.3;
/** The share of a second echo that is known to be there: at least, and where power does not tell. */
const SHARE = { least: 0.2, unknown: 0.5 };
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
  /** The share of its power that the echoes in the gates nearby lack. */
  readonly bump: number;
  /** Whether another echo shows beside it. */
  readonly isApart: boolean;
  /** The other scatterer's echo in its gate. */
  readonly companion: Echo | undefined;
}

function widthOf({ echo, beam }: Taken): number {
  return Math.max(Math.sqrt(Math.max(echo.peak.spectralVariance, 0)), beam.binWidth);
}

/** The velocities of the still targets that some beam of a layer shows, or was cleared of. */
function linesIn({ gates }: Layer, beams: readonly BeamEchoes[], isOwn: boolean): number[] {
  const lines: number[] = [];
  for (const { beam, gate } of gates) {
    const { peaks, flags } = beams[beam].beam;
    for (const peak of peaks[gate]) if (isStillTarget(peak)) lines.push(peak.velocity);
    if (isOwn && flags[gate] & FLAG_BITS.clutter) lines.push(0);
  }
  return lines;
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

/** The share of a peak's power that is another echo's, going by the `pure` peaks. NaN where power says nothing. */
function foreignShare({ power }: Taken, pure: readonly Taken[]): number {
  const known = pure.filter((other) => !Number.isNaN(other.power));
  const own = known.reduce((sum, other) => sum + other.power, 0) / known.length;
  return Math.max(1 - Math.exp(own + PATCHINESS - power), 0);
}

/** m/s by which precipitation falls through the air, from the beams that show both; NaN if none does. */
function fallSpeedOf(all: readonly Taken[]): number {
  const falls = all.flatMap(({ echo, companion, beam, gate }) =>
    companion ? [Math.abs((echo.velocity - companion.velocity) / beam.points[gate].bragg[2])] : [],
  );
  return falls.reduce((sum, fall) => sum + fall, 0) / falls.length;
}

function blendVariance(one: Taken, all: readonly Taken[], lines: readonly number[]): number {
  const width = widthOf(one);
  const reach = SEPARATION * width;
  const measured = foreignShare(
    one,
    all.filter((other) => other.isApart || (lines.length > 0 && Number.isNaN(distanceToLine(other, lines)))),
  );
  const share = Number.isNaN(measured) ? SHARE.unknown : measured;
  // The more of the peak a line makes, the further from it the air must lie, up to where it would show by itself.
  const ofLine = clamp(Number.isNaN(measured) ? Math.max(share, one.bump) : share, SHARE.least, 0.99);
  const toLine = Math.min((ofLine / (1 - ofLine)) * hypot(distanceToLine(one, lines), MASKING * width), reach / 2);
  const fall = one.companion ? 0 : fallSpeedOf(all) * Math.abs(one.beam.points[one.gate].bragg[2]);
  const toFall = share * Math.min(fall, 2 * reach);
  return Math.max(+(E.B0 ?? .4) * toLine || 0, toFall || 0) ** 2;
}

function isPlain({ peaks, flags }: BeamPeaks, gate: number): boolean {
  const isOther = (peak: Peak, i: number): boolean =>
    peak.significance >= CERTAIN && (i > 0 || isForeign(peak.logLikelihood));
  return !(peaks[gate].some(isOther) || flags[gate] & FLAG_BITS.clutter);
}

function bumpOf(echoes: readonly (Echo | undefined)[], gate: number): number {
  const weakest = (from: number, to: number): number =>
    Math.min(...echoes.slice(Math.max(from, 0), to + 1).map((echo) => echo?.peak.snr ?? Number.POSITIVE_INFINITY));
  return 1 - Math.sqrt(weakest(gate - NEARBY, gate) * weakest(gate, gate + NEARBY)) / weakest(gate, gate);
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
  const reach = +(E.LR ?? 1);
  for (const [i, layer] of layers.entries()) {
    if (!isCrowded.slice(Math.max(i - reach, 0), i + reach + 1).includes(true)) continue;
    for (const scatterer of ["air", "precipitation"] as const) {
      const taken = takenIn(layer, beams, gains, scatterer);
      const lines = taken.length > 0 ? layers.slice(Math.max(i - reach, 0), i + reach + 1).flatMap((near) => linesIn(near, beams, near === layer)) : [];
      if (lines.length === 0 && !taken.some(({ isApart }) => isApart)) continue;
      for (const one of taken) if (!one.isApart) one.echo.blendVariance = blendVariance(one, taken, lines);
    }
  }
}

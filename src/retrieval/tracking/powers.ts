// The air is equally strong in all beams. So where the cleaning has been at work, an echo that is stronger than the
// others still holds some of what was taken out, and a weaker one has lost a flank with it.
import { horizontalGain } from "../../observation/beams.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { aliasDistance, hypot, median } from "../../statistics.ts";
import type { Layer } from "../layers.ts";
import { unevennessOf } from "../peaks/gains.ts";
import type { BeamEchoes, BeamPeaks, Echo } from "../types.ts";

/** m/s along a beam's azimuth. Birds that differ from the wind by much more make a peak of their own. */
const BIRD_DRIFT = 3;
/** Widths from a line that was taken out, within which an echo may have lost a flank to it. */
const FLANK = 4;
/** Standard deviations by which an echo exceeds the weakest of the others by chance, and falls short of it. */
const CHANCE = { birds: 2, cut: 1.5 };

interface Power {
  readonly echo: Echo;
  readonly beam: BeamPeaks;
  readonly gate: number;
  /** A logarithm, without the beam's gain. */
  readonly power: number;
}

const CLEANED = FLAG_BITS.transient | FLAG_BITS.clutter | FLAG_BITS.interference;

function isClear({ echo }: Power): boolean {
  return echo.peak.significance >= CERTAIN;
}

/** The others may hold more than the air, so the weakest tells its power best. NaN if there are none. */
function weakestOf(others: readonly Power[]): number {
  return others.length > 0 ? Math.min(...others.map(({ power }) => power)) : Number.NaN;
}

/** Birds that are in every dwell leave no burst, and draw the echo by their share of its power. */
function varianceFromBirds(one: Power, others: readonly Power[]): number {
  const { beam, gate, power } = one;
  if (!(beam.flags[gate] & FLAG_BITS.transient && isClear(one))) return 0;
  const excess = power - weakestOf(others) - CHANCE.birds * unevennessOf(beam);
  return excess > 0 ? (BIRD_DRIFT * horizontalGain(beam.points[gate].bragg) * Math.expm1(-excess)) ** 2 : 0;
}

/** The tail of a Gaussian that holds the share e⁻ᵈ of its power lies about √(2d) widths from its centre. */
function varianceFromCut({ echo: { peak }, beam, gate, power }: Power, others: readonly Power[]): number {
  const chance = CHANCE.cut * hypot(unevennessOf(beam), 1 / peak.significance);
  const deficit = weakestOf(others) - power - chance;
  if (!(deficit > 0)) return 0;
  const squaredWidth = Math.max(median(others.map(({ echo }) => echo.peak.spectralVariance)), peak.spectralVariance);
  const lines = beam.flags[gate] & FLAG_BITS.clutter ? [0, ...beam.carriers] : beam.carriers;
  const isBeside = (line: number): boolean =>
    aliasDistance(peak.velocity, line, beam.span) ** 2 < FLANK ** 2 * squaredWidth;
  return lines.some(isBeside) ? 2 * deficit * squaredWidth : 0;
}

/** Adds to the errors of the air's echoes, in place. `gains` is [beam], as logarithms. */
export function allowForPowers(beams: readonly BeamEchoes[], layers: readonly Layer[], gains: readonly number[]): void {
  for (const { gates } of layers) {
    if (!gates.some(({ beam, gate }) => beams[beam].beam.flags[gate] & CLEANED)) continue;
    const all = gates.flatMap(({ beam: index, gate }): Power[] => {
      const { beam, air } = beams[index];
      const echo = air[gate];
      const power = Math.log(Number(echo?.peak.snr)) - gains[index];
      return echo && Number.isFinite(power) ? [{ echo, beam, gate, power }] : [];
    });
    for (const one of all) {
      const others = all.filter((other) => other !== one && isClear(other));
      const variance = Math.max(varianceFromBirds(one, others), varianceFromCut(one, others));
      one.echo.blendVariance = Math.max(one.echo.blendVariance ?? 0, variance);
    }
  }
}

// Turns the best path through the candidates into each beam's series of velocities.
import { SIGHTING } from "../../kernel/spectra-batch.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { CERTAIN, type Echo } from "../../spectra/echoes.ts";
import { integrationEffect } from "../../spectra/integration.ts";
import { fallSpeedBetween } from "../../spectra/precipitation.ts";
import { nearestAlias } from "../../statistics.ts";
import { choosePath } from "../../wind/path.ts";
import type { Pick } from "../../wind/track.ts";
import { findPartialEchoes } from "../averaging/wind-shift.ts";
import { layersOf } from "../layers.ts";
import type { SearchedBeam } from "../peaks/flicker.ts";
import { emptySeries, FAINT_EVIDENCE, type VelocitySeries } from "../types.ts";
import { type Choice, dropUnsupported } from "./support.ts";

export interface LateBeam extends SearchedBeam {
  readonly pulses: number;
  /** [gate]: what the cleaning removed, as `FLAG_BITS`. */
  readonly flags: Uint32Array;
}

export interface LateResult {
  readonly series: VelocitySeries;
  /** [gate]: the precipitation's echo, where it was set aside for the air's. */
  readonly rain: readonly (Echo | undefined)[];
}

/** The error of a velocity on refilled bins: a share of the echo's width, and of a bin where that width is few bins. */
const REFILL_ERROR = { ofWidth: 0.1, ofBin: 0.8, fewBins: 1.5 };
/** Within so many bins of zero, an echo and clutter make one peak. */
const BLENDED_BINS = 2;

/** Notes the precipitation beside the air's echo, and returns its echo. */
function noteRain({ gate, candidate }: Pick, series: VelocitySeries): Echo | undefined {
  for (const { echo, rainLikeness } of gate.candidates) {
    if (rainLikeness <= 0 || echo.significance < CERTAIN) continue;
    const fallSpeed = fallSpeedBetween(candidate.echo, echo, gate.bragg, gate.span);
    if (Number.isNaN(fallSpeed)) continue;
    series.fallSpeed[gate.index] = fallSpeed;
    series.flags[gate.index] |= FLAG_BITS.rain;
    return echo;
  }
  return undefined;
}

/** Where other beams have clutter, an echo within a bin or two of zero may be a blend that could not be parted. */
function blendShare({ pick, layer }: Choice, searched: LateBeam, beams: readonly LateBeam[]): number {
  const isNearZero = Math.abs(nearestAlias(pick.velocity, searched.span)) < BLENDED_BINS * searched.step;
  return isNearZero && layer.picks.some(({ gate }) => beams[gate.beam].flags[gate.index] & FLAG_BITS.clutter) ? 1 : 0;
}

/** Errors that more dwells would not shrink. `spoilt` is the share of the echo that was refilled or blended. */
function lastingVariance(echo: Echo, spoilt: number, step: number): number {
  const width = Math.sqrt(Math.max(echo.spread, 0));
  const coarseness = Math.min(1, (step / (REFILL_ERROR.fewBins * width)) ** 2);
  const refillError = spoilt * (REFILL_ERROR.ofWidth * width + REFILL_ERROR.ofBin * step * coarseness);
  // A faint peak's position has heavier tails than its curvature tells.
  return refillError ** 2 + (4 * echo.variance) / echo.significance ** 2;
}

/** Writes a chosen echo into its beam's series, unfolded and corrected. */
function enter(choice: Choice, searched: LateBeam, beams: readonly LateBeam[], series: VelocitySeries): void {
  const { pick, layer } = choice;
  const { echo, flickers } = pick.candidate;
  const { span, step, zeroBin, echoes } = searched;
  const gate = pick.gate.index;
  const effect = integrationEffect(pick.velocity, echo.spread, span, searched.pulses);
  const offset = pick.velocity - echo.velocity + effect.shift;
  for (let dwell = 0; dwell < echoes.dwells; dwell++) {
    const from = echo.offset + dwell * SIGHTING.size;
    series.velocities[gate * echoes.dwells + dwell] =
      (zeroBin - echoes.sightings[from + SIGHTING.position]) * step + offset;
    series.variances[gate * echoes.dwells + dwell] = echoes.sightings[from + SIGHTING.variance] * step * step;
  }
  const spoilt = Math.max(echo.refilled, blendShare(choice, searched, beams));
  series.systematic[gate] = effect.variance + lastingVariance(echo, spoilt, step);
  series.snr[gate] = echo.snr / effect.response;
  // A faint echo's width is mostly the one that was looked for.
  if (pick.gain >= FAINT_EVIDENCE) series.spread[gate] = effect.spread;
  series.evidence[gate] = pick.gain;
  const position = zeroBin - pick.velocity / step;
  series.flags[gate] |=
    (position < -0.5 || position > span / step - 0.5 ? FLAG_BITS.unfolded : 0) |
    (layer.isPrecipitation ? FLAG_BITS.rain | FLAG_BITS["precipitation-only"] : 0) |
    (layer.isAmbiguous ? FLAG_BITS.ambiguous : 0) |
    (flickers ? FLAG_BITS["point-targets"] : 0);
}

function resultOf(
  searched: LateBeam,
  beams: readonly LateBeam[],
  choices: readonly (Choice | undefined)[],
): LateResult {
  const series = emptySeries(searched.beam);
  series.flags.set(searched.flags);
  const kept = dropUnsupported(choices);
  const rain = kept.map((choice, gate) => {
    if (!choice) {
      series.flags[gate] |= FLAG_BITS[searched.echoes.gates[gate] ? "no-echo" : "no-data"];
      return undefined;
    }
    enter(choice, searched, beams, series);
    return choice.layer.isPrecipitation ? undefined : noteRain(choice.pick, series);
  });
  const echoes = kept.map((choice) => choice?.pick.candidate.echo);
  const isInRain = (gate: number): boolean => (series.flags[gate] & FLAG_BITS.rain) !== 0;
  findPartialEchoes(searched.echoes, echoes, isInRain).forEach((isPartial, gate) => {
    if (isPartial) series.flags[gate] |= FLAG_BITS.unsteady;
  });
  return { series, rain };
}

/** Chooses among all beams' echoes at once. */
export function decideLate(beams: readonly LateBeam[], settings: WindSettings): LateResult[] {
  if (beams.length === 0) return [];
  const choices = beams.map(({ beam }) => new Array<Choice | undefined>(beam.points.length).fill(undefined));
  for (const layer of choosePath(layersOf(beams, settings), settings)) {
    for (const pick of layer.picks) choices[pick.gate.beam][pick.gate.index] = { pick, layer };
  }
  return beams.map((searched, i) => resultOf(searched, beams, choices[i]));
}

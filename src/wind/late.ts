// Turns the best path through the candidates into each beam's series of velocities.
import { SIGHTING } from "../kernel/spectra-batch.ts";
import type { WindSettings } from "../options/retrieval.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import { CERTAIN, type Echo } from "../spectra/echoes.ts";
import { integrationEffect } from "../spectra/integration.ts";
import { fallSpeedBetween } from "../spectra/precipitation.ts";
import { nearestAlias } from "../statistics.ts";
import type { SearchedBeam } from "./behaviour.ts";
import { layersOf } from "./candidates.ts";
import { choosePath, type LayerChoice } from "./path.ts";
import { findPartialEchoes } from "./presence.ts";
import { emptySeries, FAINT_EVIDENCE, type VelocitySeries } from "./series.ts";
import type { Pick } from "./track.ts";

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

interface Choice {
  readonly pick: Pick;
  readonly layer: LayerChoice;
}

// The path also picks its way through pure noise. A pick is kept only within a run of gates whose gains add up to
// more than noise can muster; each gate of the run must pay a toll, and a gate without a pick pays more.
const NEEDED_SUPPORT = 8;
const TOLL = 1;
const GAP_TOLL = 2.5;
/** A strong echo vouches for its neighbours by no more than this. */
const MOST_LENT = 8;
/** The error of a velocity on refilled bins: a share of the echo's width, and of a bin where that width is few bins. */
const REFILL_ERROR = { ofWidth: 0.1, ofBin: 0.8, fewBins: 1.5 };

const BLENDED_BINS = 2;

/** For each gate, the support that the gates before it lend. */
function supportFrom(gains: readonly number[]): number[] {
  let carried = 0;
  return gains.map((gain) => {
    const lent = carried;
    carried = Math.min(Math.max(carried + (gain > 0 ? gain - TOLL : -GAP_TOLL), 0), MOST_LENT);
    return lent;
  });
}

/** What redundant beams add to a pick: the gains that are left when three have gone into fixing the wind. */
function supportAcross({ picks }: LayerChoice): number {
  if (picks.length <= 3) return 0;
  const gains = picks.map(({ gain }) => gain).sort((a, b) => b - a);
  return gains.slice(2).reduce((sum, gain) => sum + gain - TOLL, 0);
}

function dropUnsupported(choices: readonly (Choice | undefined)[]): (Choice | undefined)[] {
  const gains = choices.map((choice) => choice?.pick.gain ?? 0);
  const below = supportFrom(gains);
  const above = supportFrom(gains.toReversed()).reverse();
  return choices.map((choice, gate) => {
    const along = gains[gate] + below[gate] + above[gate];
    return choice && (along >= NEEDED_SUPPORT || along + supportAcross(choice.layer) >= NEEDED_SUPPORT)
      ? choice
      : undefined;
  });
}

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
  const width = Math.sqrt(Math.max(echo.spread, 0));
  const refillError =
    Math.max(echo.refilled, blendShare(choice, searched, beams)) *
    (REFILL_ERROR.ofWidth * width +
      REFILL_ERROR.ofBin * step * Math.min(1, (step / (REFILL_ERROR.fewBins * width)) ** 2));
  // A faint peak's position has heavier tails than its curvature tells.
  const faintness = (echo.variance * 4) / echo.significance ** 2;
  series.systematic[gate] = effect.variance + refillError ** 2 + faintness;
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
  findPartialEchoes(searched.echoes, echoes, (gate) => (series.flags[gate] & FLAG_BITS.rain) !== 0).forEach(
    (isPartial, gate) => {
      if (isPartial) series.flags[gate] |= FLAG_BITS.unsteady;
    },
  );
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

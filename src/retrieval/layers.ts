// Weighs each candidate echo before the path is chosen: how surely is it real, and is it air, rain or birds?
import { isVertical } from "../geometry/beams.ts";
import type { Vector } from "../geometry/vector.ts";
import type { WindSettings } from "../options/retrieval.ts";
import { CERTAIN, type Echo } from "../spectra/echoes.ts";
import { type RainPair, rainPairOf } from "../spectra/precipitation.ts";
import { clamp, fromDecibels } from "../statistics.ts";
import { flickeringEchoes, type SearchedBeam, standsStill } from "./peaks/flicker.ts";

/** Scores are natural logarithms of likelihood ratios. */
export interface Candidate {
  readonly echo: Echo;
  /** For a real echo against noise, before its velocity is held against any wind. */
  score: number;
  /** For precipitation against air, from the other peaks at this height. */
  rainLikeness: number;
  readonly flickers: boolean;
}

/** One gate of one beam. */
export interface Gate {
  readonly beam: number;
  readonly index: number;
  readonly height: number;
  readonly bragg: Vector;
  readonly span: number;
  readonly candidates: readonly Candidate[];
}

/** Gates of different beams at about one height, the steepest beam first. */
export interface Layer {
  readonly height: number;
  readonly gates: readonly Gate[];
}

/** Past this significance an echo is simply real, and being stronger must not make it the air's. */
const SATURATION = 5;
/** Between echoes that are otherwise alike, the stronger wins. */
const TIE_BREAK = 0.01;
/** Heights and tilts closer than this are equal, so that rounding does not decide the order of gates. */
const TIE = 1e-6;
/** The price of not knowing the echo's power and width in advance. */
const OCCAM = 1.5;
/** The score of being the lower or the upper peak of a pair, or of resembling one. */
const PAIR_SCORE = 4;
/** More than any echo can score. */
const SURELY = 100;
/** 3 dB. */
const STRONGER = 2;
/** How much one kind of echo differs between beams: in the logarithms of power (4 dB) and of spectral variance. */
const POWER_SCATTER = 0.92;
const SPREAD_SCATTER = 0.6;
/** What it costs an echo to flicker, and to stand still beside another. */
const FLICKER_COST = 6;
const STILL_COST = 8;

function scoreOf({ significance, snr, spread }: Echo, step: number): number {
  const capped = Math.min(significance, SATURATION);
  // The share of the velocity axis that noise had for making this peak is settled when a wind predicts it.
  const precision = (Math.SQRT2 * Math.sqrt(Math.max(spread, 0) + step * step)) / Math.max(capped, 1);
  const beyond = significance > SATURATION ? 2 * Math.log(significance / SATURATION) + TIE_BREAK * Math.log1p(snr) : 0;
  return (capped * capped) / 2 + beyond + Math.log(precision) - OCCAM;
}

function gatesOf(searched: SearchedBeam, beam: number, settings: WindSettings): Gate[] {
  const flickers = settings.transientFilter ? flickeringEchoes(searched) : undefined;
  const leastSnr = fromDecibels(settings.minSnr ?? Number.NEGATIVE_INFINITY);
  return searched.beam.points.map(({ height, bragg }, index) => {
    const candidates: Candidate[] = [];
    const echoes = searched.echoes.gates[index] ?? [];
    const hasRivals =
      (settings.clutterFilter || settings.interferenceFilter) &&
      !isVertical(bragg) &&
      echoes.filter(({ significance }) => significance >= CERTAIN).length > 1;
    for (const echo of echoes) {
      if (echo.snr < leastSnr || echo.significance < 1) continue;
      const flickering = flickers?.has(echo) ?? false;
      const score =
        scoreOf(echo, searched.step) -
        (flickering ? FLICKER_COST : 0) -
        (hasRivals && standsStill(searched, echo) ? STILL_COST : 0);
      candidates.push({ echo, score, rainLikeness: 0, flickers: flickering });
    }
    return { beam, index, height, bragg, span: searched.span, candidates };
  });
}

function unlikeness(a: Echo, b: Echo): number {
  // The offset keeps the ratio sane for echoes that the bins do not resolve.
  const spreads = (Math.max(a.spread, 0) + 0.02) / (Math.max(b.spread, 0) + 0.02);
  return ((Math.log(a.snr / b.snr) / POWER_SCATTER) ** 2 + (Math.log(spreads) / SPREAD_SCATTER) ** 2) / 2;
}

/** Where some beam shows both air and rain, a lone echo in another beam is likened to the one or the other. */
function likenToRain(gates: readonly Gate[], isAveraged: boolean): void {
  if (gates.every(({ candidates }) => candidates.length < 2)) return;
  const pairs = gates.map(({ candidates, bragg, span }) =>
    rainPairOf(
      candidates.filter(({ flickers }) => !flickers).map(({ echo }) => echo),
      bragg,
      span,
    ),
  );
  const known = pairs.filter((pair): pair is RainPair => pair !== undefined);
  const seesOnlyStillAir = ({ bragg, candidates }: Gate, i: number): boolean =>
    isVertical(bragg) &&
    !pairs[i] &&
    candidates.some(({ echo }) => echo.significance >= CERTAIN && Math.abs(echo.velocity) < 1);
  // Rain falls in every beam, so two peaks in the oblique beams alone are something else.
  if (known.length === 0 || gates.some(seesOnlyStillAir)) return;
  const clearest = known.reduce((best, pair) => (pair.air.snr > best.air.snr ? pair : best));
  const isRainStronger = clearest.rain.snr > STRONGER * clearest.air.snr;
  gates.forEach(({ candidates }, i) => {
    for (const candidate of candidates) {
      const { echo } = candidate;
      if (pairs[i]) {
        if (echo === pairs[i].rain) candidate.score -= PAIR_SCORE;
        candidate.rainLikeness = echo === pairs[i].rain ? PAIR_SCORE : echo === pairs[i].air ? -PAIR_SCORE : 0;
        continue;
      }
      // Where rain outshines the air, a beam that shows the air must show the rain too. Its strongest echo is therefore
      // rain or a blend, however its gain differs from the other beams'. A lone dwell may just have missed a shower.
      if (isAveraged && isRainStronger && candidate === candidates[0] && echo.significance >= CERTAIN) {
        candidate.rainLikeness = SURELY;
        continue;
      }
      const sum = known.reduce((total, { air, rain }) => total + unlikeness(echo, air) - unlikeness(echo, rain), 0);
      candidate.rainLikeness = clamp(sum / known.length, -PAIR_SCORE, PAIR_SCORE);
    }
  });
}

/** Sorts all beams' gates by height into layers, each with at most one gate of a beam. */
export function layersOf(beams: readonly SearchedBeam[], settings: WindSettings): Layer[] {
  const sorted = beams
    .flatMap((searched, beam) => gatesOf(searched, beam, settings))
    .sort((a, b) => Math.round((a.height - b.height) / TIE));
  const groups: Gate[][] = [];
  const lastGroupOf = new Int32Array(beams.length).fill(-1);
  for (const gate of sorted) {
    const group = groups.at(-1);
    // Rounding must not part the gates of beams that sample the same height.
    const points = beams[gate.beam].beam.points;
    const spacing =
      gate.index > 0
        ? gate.height - points[gate.index - 1].height
        : (points[1]?.height ?? Number.POSITIVE_INFINITY) - gate.height;
    if (group && lastGroupOf[gate.beam] < groups.length - 1 && gate.height - group[0].height < 0.9 * spacing)
      group.push(gate);
    else groups.push([gate]);
    lastGroupOf[gate.beam] = groups.length - 1;
  }
  return groups.map((gates) => {
    if (settings.rainSeparation)
      likenToRain(
        gates,
        gates.every(({ beam }) => beams[beam].echoes.dwells >= 3),
      );
    const height = gates.reduce((sum, gate) => sum + gate.height, 0) / gates.length;
    return { height, gates: gates.sort((a, b) => Math.round((Math.abs(b.bragg[2]) - Math.abs(a.bragg[2])) / TIE)) };
  });
}

// Deciding late: of all the ways to pick one echo and one alias in every gate of every beam, find the one that a
// single wind profile explains best. The search keeps several hypotheses alive on its way up (Reid 1979), so that
// what it meets higher can still overturn a choice below.
import { horizontalGain } from "../geometry/beams.ts";
import type { WindSettings } from "../options/retrieval.ts";
import type { Gate, Layer } from "../retrieval/layers.ts";
import {
  CHEAPEST_JUMP,
  firstTracks,
  goOnSmoothly,
  jumpsFrom,
  WIND_DIFFUSION,
} from "../retrieval/tracking/transitions.ts";
import type { Pick, Track } from "./track.ts";

/** What the best path took in one layer. */
export interface LayerChoice {
  readonly picks: readonly Pick[];
  readonly isPrecipitation: boolean;
  /** A path with a different wind here scores almost as well. */
  readonly isAmbiguous: boolean;
}

/** The most hypotheses alive at once, and how far behind the best one may fall. */
const MOST_TRACKS = 16;
const SCORE_WINDOW = 12;
/** Only so many of the best tracks may jump, since a jump from any other lands in much the same place. */
const JUMPING_TRACKS = 2;
/** m/s by which a beam's mean may differ from the common wind's, since each beam sees other air. */
const BEAM_DIFFERENCE = 0.15;
/** The most that a perfect fit can add to a candidate's score. */
const MOST_FIT = -Math.log(BEAM_DIFFERENCE);
/** The share of an echo's width that gusts add to that, for few dwells. */
const GUST_SHARE = 0.25;
/** Tracks closer than this in m/s have the same future. */
const SAME_WIND = 1.5;
const SAME_W = 0.5;
/** A rival wind differs by more than this in m/s, and is at least a tenth as probable. */
const RIVAL_WIND = 3;
const RIVAL_DEFICIT = Math.LN10;
/** Aliases further than this many standard deviations from the prediction are not tried. */
const REACH = 6;
/** Nor more than this many on each side of the nearest. */
const MOST_FOLDS = 3;

/** Keeps the best tracks, in order. */
function prune(tracks: Track[]): Track[] {
  let best = Number.NEGATIVE_INFINITY;
  for (const track of tracks) best = Math.max(best, track.score);
  const kept: Track[] = [];
  for (const track of tracks) {
    if (track.score < best - SCORE_WINDOW) continue;
    let place = kept.length;
    if (place === MOST_TRACKS && track.score <= kept[--place].score) continue;
    for (; place > 0 && kept[place - 1].score < track.score; place--) kept[place] = kept[place - 1];
    kept[place] = track;
  }
  return kept;
}

/** Each track either finds nothing in the gate, or takes one alias of one candidate. */
function cross(tracks: readonly Track[], gate: Gate, layerHeight: number, unfolds: boolean): Track[] {
  const { bragg, span } = gate;
  const offLevel = WIND_DIFFUSION * Math.abs(gate.height - layerHeight) * horizontalGain(bragg) ** 2;
  const next = tracks.slice();
  // Whatever falls this far behind the best so far would be pruned, and need not be made.
  let floor = tracks[0].score - SCORE_WINDOW;
  for (const track of tracks) {
    const predicted = track.predict(bragg);
    const uncertainty = track.predictionVariance(bragg) + BEAM_DIFFERENCE ** 2 + offLevel;
    for (const candidate of gate.candidates) {
      const { echo, rainLikeness } = candidate;
      if (track.score + candidate.score + MOST_FIT < floor) continue;
      const variance = uncertainty + echo.variance + GUST_SHARE ** 2 * Math.max(echo.spread, 0);
      const reach = REACH * Math.sqrt(variance);
      const nearest = Math.round((predicted - echo.velocity) / span);
      const lowest = unfolds
        ? Math.max(Math.ceil((predicted - reach - echo.velocity) / span), nearest - MOST_FOLDS)
        : 0;
      const highest = unfolds
        ? Math.min(Math.floor((predicted + reach - echo.velocity) / span), nearest + MOST_FOLDS)
        : 0;
      if (lowest > highest) continue;
      const misfit = Math.max(0, track.isPrecipitation ? -rainLikeness : rainLikeness);
      const most = candidate.score - misfit - 0.5 * Math.log(variance);
      for (let fold = lowest; fold <= highest; fold++) {
        const velocity = echo.velocity + fold * span;
        const surprise = velocity - predicted;
        const gain = most - (surprise * surprise) / (2 * variance);
        if (!(gain > 0 && track.score + gain > floor)) continue;
        floor = Math.max(floor, track.score + gain - SCORE_WINDOW);
        next.push(track.take({ gate, candidate, velocity, gain, before: track.picks }, surprise, variance));
      }
    }
  }
  return prune(next);
}

function distance(a: Track, b: Track): number {
  return Math.sqrt((a.u - b.u) ** 2 + (a.v - b.v) ** 2);
}

/** The tracks that go on. Each of the others is tied to the better one that stands for it. */
function mergeAlike(tracks: readonly Track[]): Track[] {
  const survivors: Track[] = [];
  for (const track of tracks) {
    for (const other of survivors) {
      const isAlike = other.isPrecipitation === track.isPrecipitation && Math.abs(other.w - track.w) < SAME_W;
      if (!isAlike || distance(other, track) >= SAME_WIND) continue;
      track.mergedInto = other;
      break;
    }
    if (!track.mergedInto) survivors.push(track);
  }
  return survivors;
}

function crossLayer(tracks: Track[], { gates, height }: Layer, unfolds: boolean): Track[] {
  let crossed = tracks;
  for (const gate of gates) if (gate.candidates.length > 0) crossed = cross(crossed, gate, height, unfolds);
  return prune(crossed);
}

/** The most that a track could gain over `best` by finding other echoes in the layer, or a better fit to these. */
function unexplained(best: Track, { gates }: Layer): number {
  const picks = picksOf(best);
  let total = 0;
  for (const gate of gates) {
    const pick = picks.find((taken) => taken.gate === gate);
    let most = 0;
    for (const candidate of gate.candidates) {
      most = Math.max(most, candidate === pick?.candidate ? candidate.score - pick.gain : candidate.score);
    }
    total += most;
  }
  return total;
}

/** The tracks that leave `layer`, given those that left the one `rise` metres below. */
function climb(survivors: readonly Track[], layer: Layer, rise: number, settings: WindSettings): Track[] {
  const { rainSeparation, unfolding } = settings;
  const smooth = crossLayer(
    survivors.map((track) => goOnSmoothly(track, rise, rainSeparation)),
    layer,
    unfolding,
  );
  // Most layers are fully explained by now, and need no jump tried.
  if (unexplained(smooth[0], layer) < CHEAPEST_JUMP) return smooth;
  const jumps = survivors.slice(0, JUMPING_TRACKS).flatMap((track) => jumpsFrom(track, rise, rainSeparation));
  // Below the first echo a track has learnt nothing, so the choice of a start stays open.
  for (const fresh of survivors[0].score <= 0 ? firstTracks(layer.height, rainSeparation) : []) {
    fresh.below = survivors[0];
    fresh.score += survivors[0].score;
    jumps.push(fresh);
  }
  return prune(smooth.concat(crossLayer(jumps, layer, unfolding)));
}

/** The tracks as they leave each layer, the best first. */
function searchUpward(layers: readonly Layer[], settings: WindSettings): Track[][] {
  const history = [crossLayer(firstTracks(layers[0].height, settings.rainSeparation), layers[0], settings.unfolding)];
  for (let i = 1; i < layers.length; i++) {
    history.push(climb(mergeAlike(history[i - 1]), layers[i], layers[i].height - layers[i - 1].height, settings));
  }
  return history;
}

/** Works out each track's deficit from those of the layer above, whose best path passes through `chosenAbove`. */
function passDeficitsDown(tracks: readonly Track[], above: readonly Track[], chosenAbove: Track): void {
  // A track that was dropped could at worst have missed the whole next layer, and rejoined the best path there.
  for (const track of tracks) track.deficit = Math.max(0, chosenAbove.score - track.score);
  for (const { below, deficit } of above) if (below) below.deficit = Math.min(below.deficit, deficit);
  for (const track of tracks) {
    if (track.mergedInto) track.deficit = track.mergedInto.deficit + track.mergedInto.score - track.score;
  }
}

function picksOf(track: Track): Pick[] {
  const picks: Pick[] = [];
  for (let pick = track.picks; pick; pick = pick.before) picks.push(pick);
  return picks;
}

/** A rival must rest on an echo or alias that the chosen track did not take, and not only on having missed one. */
function isRival(track: Track, chosen: Track, chosenPicks: readonly Pick[]): boolean {
  if (track.deficit >= RIVAL_DEFICIT || distance(track, chosen) <= RIVAL_WIND) return false;
  return picksOf(track).some(({ gate, velocity }) =>
    chosenPicks.some((pick) => pick.gate === gate && pick.velocity !== velocity),
  );
}

export function choosePath(layers: readonly Layer[], settings: WindSettings): LayerChoice[] {
  const history = searchUpward(layers, settings);
  const choices: LayerChoice[] = new Array(layers.length);
  let chosen = history[layers.length - 1][0];
  for (const track of history[layers.length - 1]) track.deficit = chosen.score - track.score;
  for (let i = layers.length - 1; i >= 0; i--) {
    const here = chosen;
    const picks = picksOf(here);
    const isAmbiguous = history[i].some((track) => isRival(track, here, picks));
    choices[i] = { picks, isPrecipitation: here.isPrecipitation, isAmbiguous };
    if (i === 0 || !here.below) break;
    passDeficitsDown(history[i - 1], history[i], here);
    chosen = here.below;
  }
  return choices;
}

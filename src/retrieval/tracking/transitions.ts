// What the atmosphere may do between one layer and the next. A cost is minus the logarithm of a probability.
// These guide the choice among echoes and aliases; the reported wind comes from the chosen echoes alone.

import { FALL_SPEED, usualWind, VERTICAL_MOTION, WIND_DIFFUSION } from "../../atmosphere.ts";
import { type Drift, type PathSearch, REGIME } from "../../kernel/tracker.ts";
import { PRECIPITATION_COST, type Presence } from "../../spectra/kinds.ts";
import { hypot } from "../../statistics.ts";
import type { ExpectedWind } from "../types.ts";

/** What the transitions into a layer depend on. */
export interface Step {
  readonly height: number;
  /** Metres above the layer before. */
  readonly rise: number;
  readonly expected: ExpectedWind | undefined;
  readonly separatesRain: boolean;
  readonly presence: Presence;
}

/** A shear layer or a front's slope: six times the usual change of the wind, at about one level in fifty. */
const SHEAR_LAYER = { factor: 36, cost: 4 };
/** Of meeting a convective cell or a mountain wave. */
const DRAUGHT_COST = 5;
/** Of meeting precipitation or another kind of it higher up, and of leaving it. */
const CHANGE_COST = { entry: 3, exit: 2 };
/** m²/s² by which the fall speed wanders in a metre, away from the melting layer: 0.3 m/s in a kilometre. */
const FALL_DIFFUSION = 0.0001;
/** A storm at the lowest echo has this many times the usual wind. */
const STORM = { factor: 4, cost: 3 };
/** Only so many of the best hypotheses may jump, since a jump from any other lands in much the same place. */
const JUMPERS = 3;

const { noEchoYet, clearAir, precipitation } = REGIME;
/** More takers than there are hypotheses. */
const ALL = 1000;
const NO_FALL: Drift = [0, 0, 0];

function afresh(deviation: number, mean = 0): Drift {
  return [0, mean, deviation * deviation];
}

const NEW_DRAUGHT = afresh(VERTICAL_MOTION.draught);
const FALLS = (["rain", "snow"] as const).map((kind) => ({
  kind,
  fall: afresh(FALL_SPEED[kind].deviation, FALL_SPEED[kind].mean),
}));

/** The fall speeds that may be met, each with the cost of its kind's being rare. */
type Kinds = readonly { readonly fall: Drift; readonly rarity: number }[];

function relaxing(rise: number, depth: number, mean: number, deviation: number): Drift {
  const memory = Math.exp(-rise / depth);
  return [memory, mean, (1 - memory * memory) * deviation * deviation];
}

/** The ways in which the lowest echo may begin with the wind `u`, `v`. */
function begin(search: PathSearch, cost: number, u: Drift, v: Drift, w: Drift, kinds: Kinds): void {
  search.addTransition(noEchoYet, clearAir, cost, ALL, u, v, w, NO_FALL);
  search.addTransition(noEchoYet, clearAir, cost + DRAUGHT_COST, ALL, u, v, NEW_DRAUGHT, NO_FALL);
  for (const { fall, rarity } of kinds)
    search.addTransition(noEchoYet, precipitation, cost + PRECIPITATION_COST + rarity, ALL, u, v, w, fall);
}

/** The ways to stay in a regime: as usual, through a shear layer, and into a draught. */
function goOn(search: PathSearch, regime: number, wind: Drift, w: Drift, fall: Drift): void {
  const sheared: Drift = [1, 0, SHEAR_LAYER.factor * wind[2]];
  search.addTransition(regime, regime, 0, ALL, wind, wind, w, fall);
  search.addTransition(regime, regime, SHEAR_LAYER.cost, JUMPERS, sheared, sheared, w, fall);
  search.addTransition(regime, regime, DRAUGHT_COST, JUMPERS, wind, wind, [w[0], 0, NEW_DRAUGHT[2]], fall);
}

/** Adds the ways into the search's newest layer. */
export function addTransitions(search: PathSearch, { height, rise, expected, separatesRain, presence }: Step): void {
  // Without rain separation, anything may move at any vertical speed.
  const deviation = separatesRain ? VERTICAL_MOTION.deviation : FALL_SPEED.rain.mean;
  const kinds = FALLS.map(({ kind, fall }) => ({ fall, rarity: -presence[kind] })).filter(
    ({ rarity }) => separatesRain && Number.isFinite(rarity),
  );

  const firstW = afresh(deviation);
  const usual = afresh(usualWind(height));
  const storm = afresh(STORM.factor * usualWind(height));
  search.addTransition(noEchoYet, noEchoYet, 0, ALL, NO_FALL, NO_FALL, NO_FALL, NO_FALL);
  begin(search, 0, usual, usual, firstW, kinds);
  begin(search, STORM.cost, storm, storm, firstW, kinds);
  // A storm has so many aliases that the right one may be dropped before the prior has had its say.
  if (expected && hypot(expected.u, expected.v) > 2 * usualWind(height)) {
    const spread = Math.sqrt(expected.variance);
    begin(search, STORM.cost, afresh(spread, expected.u), afresh(spread, expected.v), firstW, kinds);
  }

  const wind: Drift = [1, 0, WIND_DIFFUSION * rise];
  const w = relaxing(rise, VERTICAL_MOTION.depth, 0, deviation);
  goOn(search, clearAir, wind, w, NO_FALL);
  search.addTransition(precipitation, clearAir, CHANGE_COST.exit, ALL, wind, wind, w, NO_FALL);
  if (kinds.length > 0) goOn(search, precipitation, wind, w, [1, 0, FALL_DIFFUSION * rise]);
  for (const { fall, rarity } of kinds)
    search.addTransition(
      clearAir | precipitation,
      precipitation,
      CHANGE_COST.entry + rarity,
      JUMPERS,
      wind,
      wind,
      w,
      fall,
    );
}

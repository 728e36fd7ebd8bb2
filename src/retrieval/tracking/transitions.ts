// What the atmosphere may do between one layer and the next. A cost is minus the logarithm of a probability.
// These guide the choice among echoes and aliases; the reported wind comes from the chosen echoes alone.
import { type Drift, REGIME, type Transition } from "../../kernel/tracker.ts";
import { FALL_SPEED, HIGHEST_PRECIPITATION, usualWind, VERTICAL_MOTION, WIND_DIFFUSION } from "../atmosphere.ts";
import type { ExpectedWind } from "../types.ts";

/** What the transitions into a layer depend on. */
export interface Step {
  readonly height: number;
  /** Metres above the layer before. */
  readonly rise: number;
  readonly expected: ExpectedWind | undefined;
  readonly separatesRain: boolean;
  readonly seesSnow: boolean;
}

/** A shear layer or a front's slope: six times the usual change of the wind, at about one level in fifty. */
const SHEAR_LAYER = { factor: 36, cost: 4 };
/** A convective cell or a mountain wave: m/s of w. */
const DRAUGHT = { deviation: 2, cost: 5 };
/** Of finding precipitation at the lowest echo, of meeting it or another kind of it higher up, and of leaving it. */
const PRECIPITATION_COST = { lowest: 2, entry: 3, exit: 2 };
/** m²/s² by which the fall speed wanders in a metre, away from the melting layer: 0.3 m/s in a kilometre. */
const FALL_DIFFUSION = 0.0001;
/** A storm at the lowest echo has this many times the usual wind. */
const STORM = { factor: 4, cost: 3 };
/** Only so many of the best hypotheses may jump, since a jump from any other lands in much the same place. */
const JUMPERS = 3;

const { noEchoYet, clearAir, precipitation } = REGIME;
const ALL = Number.POSITIVE_INFINITY;
const NO_FALL: Drift = [0, 0, 0];

type Wind = readonly [u: Drift, v: Drift];

function alike(drift: Drift): Wind {
  return [drift, drift];
}

function afresh({ mean = 0, deviation }: { mean?: number; deviation: number }): Drift {
  return [0, mean, deviation ** 2];
}

function relaxing(rise: number, depth: number, mean: number, deviation: number): Drift {
  const memory = Math.exp(-rise / depth);
  return [memory, mean, (1 - memory * memory) * deviation * deviation];
}

export function transitionsInto({ height, rise, expected, separatesRain, seesSnow }: Step): Transition[] {
  const { rain, snow } = FALL_SPEED;
  // Without rain separation, anything may move at any vertical speed.
  const deviation = separatesRain ? VERTICAL_MOTION.deviation : rain.mean;
  const wind = alike([1, 0, WIND_DIFFUSION * rise]);
  const sheared = alike([1, 0, SHEAR_LAYER.factor * WIND_DIFFUSION * rise]);
  const w = relaxing(rise, VERTICAL_MOTION.depth, 0, deviation);
  const draught: Drift = [w[0], 0, DRAUGHT.deviation ** 2];
  const kinds = !separatesRain || height > HIGHEST_PRECIPITATION ? [] : seesSnow ? [rain, snow] : [rain];

  const all: Transition[] = [];
  const add = (from: number, to: number, cost: number, takers: number, [u, v]: Wind, w: Drift, fall: Drift): void => {
    all.push({ from, to, cost, takers, u, v, w, fall });
  };
  const goOn = (regime: number, fall: Drift): void => {
    add(regime, regime, 0, ALL, wind, w, fall);
    add(regime, regime, SHEAR_LAYER.cost, JUMPERS, sheared, w, fall);
    add(regime, regime, DRAUGHT.cost, JUMPERS, wind, draught, fall);
  };
  const begin = (cost: number, first: Wind): void => {
    add(noEchoYet, clearAir, cost, ALL, first, afresh({ deviation }), NO_FALL);
    add(noEchoYet, clearAir, cost + DRAUGHT.cost, ALL, first, afresh(DRAUGHT), NO_FALL);
    for (const kind of kinds)
      add(noEchoYet, precipitation, cost + PRECIPITATION_COST.lowest, ALL, first, afresh({ deviation }), afresh(kind));
  };

  add(noEchoYet, noEchoYet, 0, ALL, alike(NO_FALL), NO_FALL, NO_FALL);
  begin(0, alike(afresh({ deviation: usualWind(height) })));
  begin(STORM.cost, alike(afresh({ deviation: STORM.factor * usualWind(height) })));
  // A storm has so many aliases that the right one may be dropped before the prior has had its say.
  if (expected && Math.hypot(expected.u, expected.v) > 2 * usualWind(height)) {
    const spread = Math.sqrt(expected.variance);
    begin(STORM.cost, [
      afresh({ mean: expected.u, deviation: spread }),
      afresh({ mean: expected.v, deviation: spread }),
    ]);
  }
  goOn(clearAir, NO_FALL);
  add(precipitation, clearAir, PRECIPITATION_COST.exit, ALL, wind, w, NO_FALL);
  if (kinds.length > 0) goOn(precipitation, [1, 0, FALL_DIFFUSION * rise]);
  for (const kind of kinds)
    add(clearAir | precipitation, precipitation, PRECIPITATION_COST.entry, JUMPERS, wind, w, afresh(kind));
  return all;
}

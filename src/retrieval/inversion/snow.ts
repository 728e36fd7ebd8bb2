// Snow lies above rain, and falls so slowly that its echo merges with the air's. The merged echo drifts with the wind
// but sinks, by anything up to the snow's speed, and nothing in it tells that from sinking air.
import { FALL_SPEED, VERTICAL_MOTION } from "../../atmosphere.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import type { WindSolution } from "../types.ts";
import type { SolvedLevel } from "./solve.ts";

/** Metres below the last trace of rain down to which snow may be left: a melting layer, seen through a long pulse. */
const MELTING_DEPTH = 1000;
/** m/s. Snow may also hide a rise of the air of about this. */
const HIDDEN_RISE = 0.15;

/** m/s at which a level's precipitation falls; NaN if it has none. Too few beams may show it to give its own wind. */
function fallOf({ samples, wind }: WindSolution, air: WindSolution): number {
  const [u, v] = [air.wind.u || wind.u || 0, air.wind.v || wind.v || 0];
  const falls = samples.map(({ velocity, bragg }) => (bragg[0] * u + bragg[1] * v - velocity) / bragg[2]);
  return falls.reduce((sum, fall) => sum + fall, 0) / falls.length;
}

/** The `air` levels, with an error of w that covers the snow. Where w then says nothing, it is flagged. */
export function allowForSnow(air: readonly SolvedLevel[], falling: readonly WindSolution[]): readonly SolvedLevel[] {
  const falls = falling.map((level, i) => fallOf(level, air[i]));
  const top = falling.findLast((_, i) => falls[i] > FALL_SPEED.slowestRain);
  if (!top) return air;
  return air.map((level, i) => {
    const { wind, height } = level;
    const isApart = falls[i] <= FALL_SPEED.slowestRain;
    if (height < top.height - MELTING_DEPTH || isApart || Number.isNaN(wind.w)) return level;
    const error = Math.max(-wind.w, HIDDEN_RISE);
    const flags = level.flags | (error > VERTICAL_MOTION.deviation ? FLAG_BITS["w-uncertain"] : 0);
    return { ...level, wind: { ...wind, wVariance: wind.wVariance + error ** 2 }, flags, isAboveRain: true };
  });
}

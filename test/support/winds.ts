// Retrieves winds, and holds them against the truth.
import { retrieveWinds } from "../../src/mod.ts";
import { simulate } from "../../src/simulate/mod.ts";
import { rms } from "./radars.ts";

export const levelsOf = async (observation, options?) => (await retrieveWinds(observation, options))[0].levels;
export const goodOf = (levels) => levels.filter(({ quality }) => quality === "good");
export const heightsOf = (levels) => levels.map(({ height }) => Math.round(height));
export const flagged = (levels, flag) => levels.filter(({ flags }) => flags.includes(flag));

/** m/s between a level's horizontal wind and `[u, v]`; infinite if it has none. */
export const missOf = ({ u, v }, wind) =>
  u === null || v === null ? Number.POSITIVE_INFINITY : Math.hypot(u - wind[0], v - wind[1]);

/** The largest miss among levels. `wind` is `[u, v]`, or a function of height. */
export const worstMiss = (levels, wind) =>
  Math.max(0, ...levels.map((level) => missOf(level, typeof wind === "function" ? wind(level.height) : wind)));

/** Simulates and retrieves. The misses are those of the good levels: in m/s, and in stated errors of the vector. */
export async function scene(layout, simulation, retrieval = {}) {
  const { observation, trueWind } = simulate(layout, { cycles: 8, bins: 64, averages: 16, ...simulation });
  const profiles = await retrieveWinds(observation, retrieval);
  const levels = profiles.flatMap((profile) =>
    profile.levels.map((level) => {
      const truth = trueWind(level.height, profile);
      const miss = missOf(level, [truth.u, truth.v]);
      return { ...level, truth, miss, sigmas: miss / Math.hypot(level.uError, level.vError) };
    }),
  );
  const good = goodOf(levels);
  return {
    profiles,
    levels,
    good,
    coverage: good.length / levels.length,
    worst: Math.max(0, ...good.map(({ miss }) => miss)),
    worstSigmas: Math.max(0, ...good.map(({ sigmas }) => sigmas)),
    rmsSigmas: rms(good.map(({ sigmas }) => sigmas)),
  };
}

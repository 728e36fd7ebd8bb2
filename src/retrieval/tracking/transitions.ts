// What the atmosphere is expected to do between one height and the next. This guides the choice among echoes and
// aliases; the reported wind comes from the chosen echoes, not from the track.
// A cost is the negative logarithm of a probability.
import { Track } from "../../wind/track.ts";

/** m²/s² that u and v each wander per metre: 1 m/s in 100 m, a usual shear. */
export const WIND_DIFFUSION = 0.01;
/** The air's w in m/s, and the metres over which it is forgotten. */
const AIR = { mean: 0, deviation: 0.5, depth: 1000 };
/** m²/s² that this makes w wander per metre. */
export const W_DIFFUSION: number = (2 * AIR.deviation ** 2) / AIR.depth;
/** A shear layer or a front's slope: six times that change, at about one level in fifty. */
const SHEAR_LAYER = { factor: 36, cost: 4 };

/** A convective cell or a mountain wave. */
const DRAUGHT = { deviation: 2, memory: 0.7, cost: 5 };
/** Between snow at 1 m/s and heavy rain at 9. */
const PRECIPITATION = { mean: -5, deviation: 2.5, depth: 5000 };
/** Per layer, so that the air's echo is followed wherever it shows. */
const PRECIPITATION_COST = 2;
/** Of changing between the air's echo and the precipitation's. */
const SWITCH_COST = 3;
export const CHEAPEST_JUMP: number = Math.min(SHEAR_LAYER.cost, DRAUGHT.cost, SWITCH_COST);
/** Each of u and v at the lowest echo, in m/s: it grows from the ground to the jet stream. */
const FIRST_WIND = { atGround: 7, perMetre: 1 / 900, most: 18 };
/** A storm there: this many times the usual wind. */
const STORM = { factor: 2.5, cost: 3 };

/** Without rain separation, anything may move at any vertical speed. */
function vertical(track: Track, separatesRain: boolean): { mean: number; deviation: number; depth: number } {
  if (!separatesRain) return { ...PRECIPITATION, mean: 0, deviation: -PRECIPITATION.mean };
  return track.isPrecipitation ? PRECIPITATION : AIR;
}

function switched(track: Track, cost: number): Track {
  const next = track.branch(cost + (track.isPrecipitation ? 0 : PRECIPITATION_COST));
  next.isPrecipitation = !track.isPrecipitation;
  const { mean, deviation } = vertical(next, true);
  return next.relaxW(0, mean, deviation);
}

/** The hypotheses at the lowest echo, which has nothing below to go by. */
export function firstTracks(height: number, separatesRain: boolean): Track[] {
  const usual = Math.min(FIRST_WIND.atGround + Math.max(height, 0) * FIRST_WIND.perMetre, FIRST_WIND.most);
  const still = new Track();
  still.relaxW(0, 0, vertical(still, separatesRain).deviation);
  const motions = [still.branch(0), still.branch(DRAUGHT.cost).relaxW(0, 0, DRAUGHT.deviation)];
  if (separatesRain) motions.push(switched(still, 0));
  return motions.flatMap((track) => [
    track.branch(0).loosenWind(usual ** 2),
    track.branch(STORM.cost).loosenWind((STORM.factor * usual) ** 2),
  ]);
}

/** `track`, `rise` metres higher and `cost` less likely, with its wind loosened `factor` times as much as usual. */
function drift(track: Track, rise: number, separatesRain: boolean, cost: number, factor: number): Track {
  const { mean, deviation, depth } = vertical(track, separatesRain);
  const next = track.branch(cost + (track.isPrecipitation ? PRECIPITATION_COST : 0));
  return next.loosenWind(factor * WIND_DIFFUSION * rise).relaxW(Math.exp(-rise / depth), mean, deviation);
}

export function goOnSmoothly(track: Track, rise: number, separatesRain: boolean): Track {
  return drift(track, rise, separatesRain, 0, 1);
}

/** The abrupt ways to go on: through a shear layer, into a draught, and between air and precipitation. */
export function jumpsFrom(track: Track, rise: number, separatesRain: boolean): Track[] {
  const { mean, deviation } = vertical(track, separatesRain);
  const jumps = [
    drift(track, rise, separatesRain, SHEAR_LAYER.cost, SHEAR_LAYER.factor),
    drift(track, rise, separatesRain, DRAUGHT.cost, 1).relaxW(
      DRAUGHT.memory,
      mean,
      Math.max(deviation, DRAUGHT.deviation),
    ),
  ];
  if (separatesRain) jumps.push(switched(track, SWITCH_COST).loosenWind(WIND_DIFFUSION * rise));
  return jumps;
}

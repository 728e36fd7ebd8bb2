// How precipitation changes with height: rain, and above a melting layer snow.
import { clamp, fromDecibels } from "../statistics.ts";

/** `fallSpeed` and `width` are in m/s. `gain` is the reflectivity against that of the rain. */
export interface Precipitation {
  readonly fallSpeed: number;
  readonly width: number;
  readonly gain: number;
}

/** Metres in which snow turns to rain. */
export const MELTING_DEPTH = 400;
/** Dry snow: m/s, and dB against the rain that it becomes. Most of its width is turbulence and beam broadening. */
const SNOW = { fallSpeed: 1, width: 0.5, overRain: -5 };
/** dB by which wet flakes in the middle of the layer outshine the rain: the bright band. */
const BRIGHT_BAND = 8;

/** `meltingLayer` is the height of the layer's middle, where the bright band peaks and the fall speed changes most. */
export function precipitationAt(
  height: number,
  rain: Omit<Precipitation, "gain">,
  meltingLayer: number = Number.POSITIVE_INFINITY,
): Precipitation {
  const place = clamp((height - meltingLayer) / (MELTING_DEPTH / 2), -1, 1);
  if (place === -1) return { ...rain, gain: 1 };
  const frozen = (1 + Math.sin((Math.PI * place) / 2)) / 2;
  const outside = place > 0 ? SNOW.overRain : 0;
  return {
    fallSpeed: rain.fallSpeed + frozen * (SNOW.fallSpeed - rain.fallSpeed),
    width: rain.width + frozen * (SNOW.width - rain.width),
    gain: fromDecibels(outside + (BRIGHT_BAND - outside) * Math.cos((Math.PI * place) / 2) ** 2),
  };
}

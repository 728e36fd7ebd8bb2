// What the air and precipitation usually do. Every stage takes its expectations from here.

/** m²/s² by which u and v each wander in a metre of height: 1 m/s in 100 m, a usual shear. */
export const WIND_DIFFUSION = 0.01;
/** m²/s² by which they wander in a second: 1.3 m/s in half an hour, and 3 m/s in three hours. */
export const WIND_AGEING = 3 / 3600;
/** 1/s: the horizontal gradients of the wind on the mesoscale, such as divergence. */
export const HORIZONTAL_GRADIENT = 2e-4;
/**
 * The air's mean w over a period: its standard deviation in m/s, the metres over which it is forgotten, and its standard
 * deviation in a convective cell or a mountain wave.
 */
export const VERTICAL_MOTION = { deviation: 0.5, depth: 1000, draught: 2 };
/** m²/s² by which that makes w wander in a metre. */
export const W_DIFFUSION: number = (2 * VERTICAL_MOTION.deviation ** 2) / VERTICAL_MOTION.depth;
/** Metres: the usual length of a lee wave. */
export const LEE_WAVE_LENGTH = 15_000;
/** m/s by which a radial velocity varies from dwell to dwell in stable air. */
export const USUAL_GUST = 0.15;
/** The correlation of gusts between neighbouring gates. */
export const GATE_CORRELATION = 0.5;
/** m/s: the spectral width of the air's echo in moderate turbulence. */
export const USUAL_WIDTH = 0.5;
/** Eddies larger than the volume move an echo by about this share of the width that the smaller ones give it. */
export const GUST_PER_WIDTH = 0.45;
/** m/s of horizontal wind. Two winds that differ by more are different winds: between them lies a front or a mistake. */
export const DIFFERENT_WIND = 3;
/** m/s. Jet streams reach about 130, so a faster wind comes from a fill value or a wrong unit. */
export const FASTEST_WIND = 150;

/** Terminal speeds in m/s. The largest raindrops fall at 9 near the ground (Gunn and Kinzer 1949), and faster aloft. */
export const FALL_SPEED = {
  slowest: 0.6,
  /** Slower drops are drizzle, whose echo is as weak as that of snow. */
  slowestRain: 2,
  fastest: 11,
  snow: { mean: 1.2, deviation: 0.4 },
  rain: { mean: 5.5, deviation: 2.5 },
};
/** Metres above the site. Nothing falls above the highest tropopause, and no bird flies above the highest mountains. */
export const HIGHEST = { precipitation: 17_000, birds: 9000 };
/** Where it begins, in metres, and its fastest wind in m/s: tides and waves near 100 km reach about 200. */
export const MESOSPHERE = { base: 50_000, fastestWind: 300 };
/** Metres of wavelength. Beyond this, at VHF, the air outshines snow and light rain, and stable air reflects. */
export const VHF_WAVELENGTH = 1;
/** Metres. Shorter waves are a lidar's, which aerosols scatter. */
export const SHORTEST_RADIO_WAVELENGTH = 0.001;

/** The standard deviation of u and of v in m/s, with no other knowledge. It grows from the ground to the jet stream. */
export function usualWind(height: number): number {
  return Math.min(7 + Math.max(height, 0) / 900, 18);
}

import { exampleLayout } from "../../src/design/mod.ts";
import { retrieveWinds } from "../../src/mod.ts";
import { simulate } from "../../src/simulate/mod.ts";
import { RADIANS, rms } from "../support/radars.ts";

const oblique = (elevation, ...azimuths) => azimuths.map((azimuth) => ({ azimuth, elevation }));
const VERTICAL = { azimuth: 0, elevation: 90 };

export const BEAMS = {
  three: [VERTICAL, ...oblique(74, 20, 110)],
  "three oblique": oblique(72, 0, 120, 240),
  "four oblique": oblique(75, 10, 100, 190, 280),
  five: [VERTICAL, ...oblique(75, 0, 90, 180, 270)],
  six: [VERTICAL, ...oblique(70, 0, 72, 144, 216, 288)],
};

/** Retrieves from a simulated beam-swinging radar whose echo fades into the noise, and holds that against the truth. */
export async function trial({ frequency = 915e6, beams = "five", retrieval = {}, ...options }) {
  const layout = {
    ...exampleLayout("profiler"),
    frequency,
    links: BEAMS[beams],
    heights: { from: 200, to: 3100, step: 100 },
    // Twice the farthest gate's delay. It is stated so that the seeded radars do not change with the planner's choices.
    sampling: { pulsePeriod: (4 * 3100) / Math.sin(BEAMS[beams].at(-1).elevation * RADIANS) / 299_792_458 },
  };
  const settings = {
    cycles: 10,
    bins: 128,
    averages: 16,
    width: 0.5,
    nyquistVelocity: 11,
    commonRanges: true,
    snr: (height) => 18 - height / 60,
    ...options,
  };
  const { observation, trueWind } = simulate(layout, settings);
  const [profile] = await retrieveWinds(observation, { average: 1440, ...retrieval });
  const levels = profile.levels.map((level) => {
    const truth = trueWind(level.height, profile);
    return { ...level, truth, miss: Math.hypot(level.u - truth.u, level.v - truth.v) };
  });
  const good = levels.filter(({ quality }) => quality === "good");
  // Every radar of the sweeps can see an echo of -5 dB.
  const strong = levels.filter(({ height }) => settings.snr(height) >= -5);
  return {
    levels,
    good,
    wrong: good.filter(({ miss }) => miss > 3),
    coverage: strong.filter(({ quality }) => quality === "good").length / strong.length,
    sigmas: good.flatMap(({ u, v, truth, uError, vError }) => [(u - truth.u) / uError, (v - truth.v) / vError]),
    wError: rms(good.filter(({ w }) => w !== null).map(({ w, truth }) => w - truth.w)),
    has: (flag) => levels.filter(({ flags }) => flags.includes(flag)),
  };
}

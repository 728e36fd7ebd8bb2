// Radial velocities and SNR of a radar with one faulty beam, from first principles.
import { FIVE_BEAMS, observationOf, RADIANS, radialOf, randomNumbers, steps, timeAt } from "./radars.ts";

export const veering = (height) => {
  const [speed, toward] = [10 + height / 300, (60 + height / 100) * RADIANS];
  return [speed * Math.sin(toward), speed * Math.cos(toward), 0];
};

/** dB, with layers. */
const layered = (height) => 15 - height / 200 + 3 * Math.sin(height / 130);

const CYCLES = 10;
const HEIGHTS = steps(200, 100, 30);

/**
 * Periods of half an hour. `fault` is of the beam with the index `beam`, from the period `from` until `to`: where it is
 * really `pointing`, the `sign` of its velocities, or that it `isDead`. `wind` takes a height and a period.
 */
export function faultyRadar({
  beams = FIVE_BEAMS,
  wind = veering,
  snr = layered,
  periods = 1,
  seed = 1,
  deepGusts = 0,
  fault = {},
} = {}) {
  const { normal } = randomNumbers(seed);
  const { beam: faulty = 2, from = 0, to = periods } = fault;
  const dwells = steps(0, 1, periods * CYCLES).flatMap((cycle) =>
    beams.map(([azimuth, elevation], beam) => {
      const period = Math.floor(cycle / CYCLES);
      const {
        pointing = [azimuth, elevation],
        sign = 1,
        isDead,
      } = beam === faulty && period >= from && period < to ? fault : {};
      const ranges = HEIGHTS.map((height) => height / Math.sin(elevation * RADIANS));
      const heights = ranges.map((range) => range * Math.sin(pointing[1] * RADIANS));
      const gust = deepGusts * normal();
      return {
        time: timeAt(180 * cycle + 20 * beam),
        duration: 20,
        azimuth,
        elevation,
        ranges,
        velocities: heights.map((height) =>
          isDead ? null : sign * radialOf(pointing, wind(height, period)) + gust + 0.2 * normal(),
        ),
        snr: heights.map((height) => (isDead ? null : snr(height) + normal())),
      };
    }),
  );
  return observationOf(dwells, { name: "Test" });
}

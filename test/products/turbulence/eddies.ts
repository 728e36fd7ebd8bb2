// Spectra of eddies with a known stress, from first principles. Each gate has eddies of its own, and so is one trial.
import {
  AXIS,
  FIVE_BEAMS,
  observationOf,
  RADIANS,
  radialOf,
  randomNumbers,
  spectrumOf,
  steps,
  timeAt,
} from "../../support/radars.ts";

/** The gusts are this lower triangle times three independent numbers of unit variance. */
const MIXING = [
  [1.1, 0, 0],
  [0.3, 0.85, 0],
  [-0.3, 0.25, 0.55],
];
const moment = (i, j) => MIXING[i].reduce((sum, part, k) => sum + part * MIXING[j][k], 0);
export const STRESS = {
  uVariance: moment(0, 0),
  vVariance: moment(1, 1),
  wVariance: moment(2, 2),
  uvCovariance: moment(0, 1),
  uwCovariance: moment(0, 2),
  vwCovariance: moment(1, 2),
  tke: (moment(0, 0) + moment(1, 1) + moment(2, 2)) / 2,
};
export const HEIGHTS = steps(700, 100, 12);
const SECONDS = 1800;

/** One vertical beam, heard at its foot and by two remote receivers. */
export const HYBRID = [
  [0, 0],
  [1200, 0],
  [0, 1200],
].map(([east, north]) => ({
  turn: 0,
  header: {
    azimuth: 0,
    elevation: 90,
    receiver: { east, north, up: 0 },
    ranges: HEIGHTS.map((height) => (height + Math.hypot(east, north, height)) / 2),
  },
  radial: ([u, v, w], height) => (w + (height * w - east * u - north * v) / Math.hypot(east, north, height)) / 2,
}));

export const swingingBeams = (beams = FIVE_BEAMS) =>
  beams.map(([azimuth, elevation], turn) => ({
    turn,
    header: { azimuth, elevation, ranges: HEIGHTS.map((height) => height / Math.sin(elevation * RADIANS)) },
    radial: (wind) => radialOf([azimuth, elevation], wind),
  }));

/**
 * Half an hour of `links`, in dwells of `dwell` seconds. The gusts forget their past in `memory` seconds. `shape` turns
 * three Gaussian numbers into a gust, and `echoes(velocity, { step, gate, link })` lists what a spectrum holds.
 */
export function eddyRadar(
  links,
  {
    seed = 1,
    dwell = 15,
    memory = 20,
    wind = () => [8, -4, 0],
    shape = (numbers) => MIXING.map((row) => row.reduce((sum, part, k) => sum + part * numbers[k], 0)),
    snr = -5,
    echoes = (velocity) => [{ velocity, snr }],
    header = {},
  } = {},
) {
  const random = randomNumbers(seed);
  const kept = Math.exp(-dwell / memory);
  const turns = links.at(-1).turn + 1;
  const noises = steps(0, 0, 4093).map(() => random.averaged(16));
  const scatter = () => noises[Math.floor(noises.length * random.uniform())];
  let state = HEIGHTS.map(() => steps(0, 0, 3).map(random.normal));
  const dwells = steps(0, 1, SECONDS / dwell).flatMap((step) => {
    state = state.map((numbers) => numbers.map((x) => kept * x + Math.sqrt(1 - kept * kept) * random.normal()));
    const winds = state.map((numbers) => shape(numbers).map((gust, axis) => gust + wind(step * dwell)[axis]));
    return links.flatMap(({ turn, header: own, radial }, link) =>
      turn !== step % turns
        ? []
        : {
            time: timeAt(step * dwell),
            duration: dwell,
            ...AXIS,
            averages: 16,
            window: "rectangular",
            ...own,
            ...header,
            spectra: HEIGHTS.map((height, gate) =>
              spectrumOf(echoes(radial(winds[gate], height), { step, gate, link }), { scatter }),
            ),
          },
    );
  });
  return observationOf(dwells);
}

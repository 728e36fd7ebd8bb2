// The errors that a planned radar will have: of one radial velocity, and of a period's mean wind.
import { add, dot, scale, type Vector } from "../geometry/vector.ts";
import { plusOuter, type Symmetric } from "../geometry/volume.ts";
import type { PlannedSampling } from "./sampling.ts";

/** A Gaussian line in a spectrum: its power against the whole noise, and its standard deviation in m/s. */
export interface Line {
  readonly snr: number;
  readonly width: number;
}

/** What one link measures at one height, once in each cycle of dwells. */
export interface Channel {
  readonly bragg: Vector;
  /** Of the estimate alone, in m²/s². */
  readonly variance: number;
  /** Channels with the same turn see the same gust. */
  readonly turn: number;
}

/** Bins to one independent value: under a Hann window, powers one and two bins apart correlate by 4/9 and 1/36. */
const HANN_CORRELATION_LENGTH = 35 / 18;
/** Far enough below any real weight to change nothing, and far enough above rounding error to allow a solution. */
const RIDGE = 1e-12;
/** A component counts as measured if its estimate takes up under about 1% of the other two. */
const GREATEST_LEAK = 1e-4;

/** The least linear SNR that one can tell from noise in so many periodograms, with 0.1% false alarms (Riddle). */
export function detectionThreshold(bins: number, averages: number): number {
  // The fitted term under the root turns negative for one or two long periodograms, so it is kept at 1 or more.
  return (25 * Math.sqrt(Math.max(averages - 2.3125 + 170 / bins, 1))) / (bins * averages);
}

/** A line's standard deviation in m/s as a spectrum shows it: a Hann window adds a third of a squared bin. */
export function windowedWidth(width: number, { bins, nyquistVelocity }: PlannedSampling): number {
  const step = (2 * nyquistVelocity) / bins;
  return Math.sqrt(width * width + (step * step) / 3);
}

/**
 * The variance of one spectrum's mean velocity, in m²/s². Each bin's power varies by its own mean over √averages,
 * which gives three terms for a Gaussian echo: its own fading, echo times noise, and noise alone. The first two are
 * those of the first moment. The last is that of weights shaped like the echo, which take in no more noise than needed.
 */
export function radialVariance({ snr, width }: Line, sampling: PlannedSampling): number {
  const { bins, averages, nyquistVelocity } = sampling;
  const step = (2 * nyquistVelocity) / bins;
  const sigma = windowedWidth(width, sampling);
  const noise = 1 / (snr * bins);
  const span = (4 * Math.sqrt(Math.PI) * sigma) / step;
  return ((HANN_CORRELATION_LENGTH * sigma * sigma) / averages) * (1 / span + 2 * noise + span * noise * noise);
}

/** Solves m x = b by elimination, which stays stable where m is nearly singular. */
function solve([xx, yy, zz, xy, xz, yz]: Symmetric, b: Vector): Vector {
  const [yFactor, zFactor] = [xy / xx, xz / xx];
  const [yPivot, coupling, yRest] = [yy - yFactor * xy, yz - yFactor * xz, b[1] - yFactor * b[0]];
  const lastFactor = coupling / yPivot;
  const z = (b[2] - zFactor * b[0] - lastFactor * yRest) / (zz - zFactor * xz - lastFactor * coupling);
  const y = (yRest - coupling * z) / yPivot;
  return [(b[0] - xy * y - xz * z) / xx, y, z];
}

/** Of two channels' radial velocities in one dwell: a channel's own noise, and the gust that those of one turn share. */
export function covarianceOf(a: Channel, b: Channel, gusts: Vector): number {
  let sum = a === b ? a.variance : 0;
  if (a.turn === b.turn) for (let axis = 0; axis < 3; axis++) sum += gusts[axis] ** 2 * a.bragg[axis] * b.bragg[axis];
  return sum;
}

/** The lower Cholesky factor of the channels' covariance. */
function factorOf(channels: readonly Channel[], gusts: Vector): number[][] {
  const factor: number[][] = [];
  channels.forEach((channel, i) => {
    const row: number[] = [];
    factor.push(row);
    for (let j = 0; j <= i; j++) {
      let rest = covarianceOf(channel, channels[j], gusts);
      if (channels[j].turn === channel.turn) for (let k = 0; k < j; k++) rest -= row[k] * factor[j][k];
      // Rounding must not take a strong channel's own noise away.
      row.push(j === i ? Math.sqrt(Math.max(rest, channel.variance)) : rest / factor[j][j]);
    }
  });
  return factor;
}

/** The wind that the best linear estimate gets for 1 m/s of each channel's radial velocity. A further channel never raises its error. */
export function gainsOf(channels: readonly Channel[], gusts: Vector): Vector[] {
  const factor = factorOf(channels, gusts);
  const rows: Vector[] = [];
  let normal: Symmetric = [0, 0, 0, 0, 0, 0];
  channels.forEach(({ bragg }, i) => {
    let rest = bragg;
    for (let j = 0; j < i; j++) if (factor[i][j]) rest = add(rest, scale(rows[j], -factor[i][j]));
    rows.push(scale(rest, 1 / factor[i][i]));
    normal = plusOuter(normal, rows[i], 1, RIDGE * dot(rows[i], rows[i]));
  });
  const gains = rows.map((row) => solve(normal, row));
  for (let i = gains.length - 1; i >= 0; i--) {
    gains[i] = scale(gains[i], 1 / factor[i][i]);
    for (let j = 0; j < i; j++) if (factor[i][j]) gains[j] = add(gains[j], scale(gains[i], -factor[i][j]));
  }
  return gains;
}

function gustVariance(response: Vector, gusts: Vector): number {
  return (response[0] * gusts[0]) ** 2 + (response[1] * gusts[1]) ** 2 + (response[2] * gusts[2]) ** 2;
}

/**
 * The variances of u, v and w from one cycle of dwells; infinite for a component that the channels do not give.
 * A gust that all channels share is retrieved as it is. One that they see in turn is magnified like noise.
 *
 * @param gusts Standard deviations of u, v and w from one turn to the next, in m/s.
 */
export function windVariances(
  channels: readonly Channel[],
  gusts: Vector,
  gains: readonly Vector[] = gainsOf(channels, gusts),
): Vector {
  const varianceOf = (component: number): number => {
    const responses: Vector[] = [];
    let variance = 0;
    channels.forEach(({ bragg, turn, variance: noise }, i) => {
      const gain = gains[i][component];
      variance += gain * gain * noise;
      responses[turn] = add(responses[turn] ?? [0, 0, 0], scale(bragg, gain));
    });
    const captured = responses.reduce((sum, response) => sum + response[component], 0);
    if (!(Math.abs(captured - 1) < GREATEST_LEAK)) return Number.POSITIVE_INFINITY;
    return responses.reduce((sum, response) => sum + gustVariance(response, gusts), variance);
  };
  return [varianceOf(0), varianceOf(1), varianceOf(2)];
}

/** The variances of u, v and w for a unit error on each of these Bragg vectors. */
export function geometricVariances(braggs: readonly Vector[]): Vector {
  return windVariances(
    braggs.map((bragg) => ({ bragg, variance: 1, turn: 0 })),
    [0, 0, 0],
  );
}

// The error of a period's mean wind at one height, cause by cause.
import { FEWEST_DWELLS } from "../geometry/stress.ts";
import { add, type Vector } from "../geometry/vector.ts";
import type { LevelLimit } from "./evaluation.ts";
import { fluxErrorOf } from "./flux-error.ts";
import type { Plan, PlannedGate, PlannedLink } from "./plan.ts";
import { type Channel, detectionThreshold, gainsOf, radialVariance, windVariances } from "./precision.ts";

/** 3 dB over what one dwell shows, since the flux needs an echo in nearly every one. */
const FADE_MARGIN = 2;

export type ErrorCause = keyof NonNullable<LevelLimit["causes"]>;

export interface ErrorBudget {
  /** Of u, v and w in m²/s²; infinite for a component that is not measured. */
  readonly variances: Vector;
  /** What each cause alone gives to the variance of the horizontal wind. */
  readonly causes: Readonly<Record<ErrorCause, number>>;
  /** The share by which the speed comes out too high, on average over the wind's directions. */
  readonly speedBias: number;
}

/** The factor on the variance of a gate's radial velocity. A gate with an infinite one is left out. */
export type Penalty = (gate: PlannedGate) => number;

/** The least linear SNR that all the spectra of a period show together. */
export function periodThreshold({ sampling }: Plan): number {
  return detectionThreshold(sampling.bins, sampling.averages * sampling.cycles);
}

export function isVisible(gate: PlannedGate): boolean {
  return !gate.isBelowHorizon && !gate.isInDirectPulse;
}

/** Leaves out the gates that give no velocity. */
export function detectableOnly(plan: Plan): Penalty {
  const threshold = periodThreshold(plan);
  return (gate) => (isVisible(gate) && gate.totalSnr * gate.clearShare >= threshold ? 1 : Number.POSITIVE_INFINITY);
}

interface LinkChannel extends Channel {
  readonly link: PlannedLink;
  readonly gate: PlannedGate;
}

function channelsAt({ links, sampling }: Plan, level: number, penalty: Penalty): LinkChannel[] {
  const channels: LinkChannel[] = [];
  // Whole periodograms would make the error a sawtooth in the pulse period, and a search would stop in one of its teeth.
  const smooth = { ...sampling, averages: sampling.dwell / (sampling.bins * sampling.sampleInterval) };
  for (const link of links) {
    const gate = link.gates[level];
    const variance =
      (penalty(gate) * radialVariance({ snr: gate.totalSnr, width: gate.width }, smooth)) / gate.clearShare;
    if (Number.isFinite(variance)) channels.push({ link, gate, variance, bragg: gate.point.bragg, turn: link.turn });
  }
  return channels;
}

/** The false u, v and w that 1 m/s of eastward wind gives, and of northward, if the Bragg vectors are shifted. */
function biasOf(gains: readonly Vector[], shifts: readonly Vector[]): [eastward: Vector, northward: Vector] {
  const along = (axis: number): Vector => {
    let [u, v, w] = [0, 0, 0];
    gains.forEach((gain, i) => {
      u += gain[0] * shifts[i][axis];
      v += gain[1] * shifts[i][axis];
      w += gain[2] * shifts[i][axis];
    });
    return [u, v, w];
  };
  return [along(0), along(1)];
}

/** A bias's mean square in a wind of this speed from any direction. */
function meanSquare([eastward, northward]: readonly Vector[], speed: number): Vector {
  const of = (component: number): number =>
    (speed * speed * (eastward[component] ** 2 + northward[component] ** 2)) / 2;
  return [of(0), of(1), of(2)];
}

/** A receiver's offset is common to all its links, so their gains add before they are squared. */
function oscillatorVariances(channels: readonly LinkChannel[], gains: readonly Vector[]): Vector {
  let variances: Vector = [0, 0, 0];
  channels.forEach(({ link: { receiver, offsetVariance } }, first) => {
    const shares = ({ link }: LinkChannel): boolean => link.receiver === receiver && link.offsetVariance > 0;
    if (offsetVariance === 0 || channels.findIndex(shares) !== first) return;
    const [u, v, w] = gains.filter((_, i) => shares(channels[i])).reduce(add);
    variances = add(variances, [offsetVariance * u * u, offsetVariance * v * v, offsetVariance * w * w]);
  });
  return variances;
}

/** Noise and gusts average down over the period's cycles. The biases and the oscillators' offsets do not. */
export function errorBudget(plan: Plan, level: number, penalty: Penalty = detectableOnly(plan)): ErrorBudget {
  const { air, sampling } = plan;
  const channels = channelsAt(plan, level, penalty);
  const gusts: Vector = [air.gusts, air.gusts, air.verticalGusts];
  const gains = gainsOf(channels, gusts);
  const random = windVariances(channels, gusts, gains);
  const wide = biasOf(
    gains,
    channels.map(({ gate }) => gate.wideVolumeShift),
  );
  const reflected = biasOf(
    gains,
    channels.map(({ gate }) => gate.reflection.shift),
  );
  const bias = [add(wide[0], reflected[0]), add(wide[1], reflected[1])];
  const oscillator = oscillatorVariances(channels, gains);
  const steady = add(meanSquare(bias, air.windSpeed), oscillator);

  let [noise, clutter] = [0, 0];
  channels.forEach(({ variance, gate }, i) => {
    const part = ((gains[i][0] ** 2 + gains[i][1] ** 2) * variance) / sampling.cycles;
    noise += part * gate.clearShare;
    clutter += part * (1 - gate.clearShare);
  });
  const horizontal = ([u, v]: Vector): number => u + v;
  const total = (component: number): number =>
    Number.isFinite(random[component]) ? random[component] / sampling.cycles + steady[component] : Infinity;
  return {
    variances: [total(0), total(1), total(2)],
    causes: {
      noise,
      clutter,
      gusts: Math.max(0, horizontal(random) / sampling.cycles - noise - clutter),
      wideVolume: horizontal(meanSquare(wide, air.windSpeed)),
      reflection: horizontal(meanSquare(reflected, air.windSpeed)),
      oscillator: horizontal(oscillator),
    },
    speedBias: (bias[0][0] + bias[1][1]) / 2,
  };
}

/** m/s; null where the links do not give both u and v. */
export function horizontalErrorOf({ variances: [u, v] }: ErrorBudget): number | null {
  return Number.isFinite(u + v) ? Math.sqrt(u + v) : null;
}

/** m²/s²; null also where a period has too few dwells, or too faint ones, for the retrieval to give the flux. */
export function fluxErrorAt(plan: Plan, level: number): number | null {
  const { air, sampling } = plan;
  if (sampling.cycles < FEWEST_DWELLS) return null;
  const threshold = FADE_MARGIN * detectionThreshold(sampling.bins, sampling.averages);
  const channels = channelsAt(plan, level, detectableOnly(plan)).filter(({ gate }) => gate.totalSnr >= threshold);
  return fluxErrorOf(channels, [air.gusts, air.gusts, air.verticalGusts], sampling.cycles);
}

// One hypothesis: a Kalman filter whose "time" is height. Its state is u, v, w and the fall speed of precipitation,
// which fill one vector.
import { addProduct, four, laneSum } from "../shared/lanes";
import { Transition } from "./records";

// A hypothesis, by offsets in bytes.
export const STATE: usize = 0;
/** Four rows. */
const COVARIANCE: usize = 16;
/** Power and width of the air's last echoes, and then of the precipitation's. */
export const LOOKS: usize = 80;
/** f64: the logarithm of its probability, up to a constant. */
export const SCORE: usize = 96;
/** i32 */
export const REGIME: usize = 104;
/** The address of its last picks in this layer, or 0. */
export const PICKS: usize = 108;
/** The address of what it was on leaving the layer below, or 0. */
export const BELOW: usize = 112;
export const HYPOTHESIS_BYTES: usize = 128;

export function copyHypothesis(target: usize, source: usize): void {
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
  v128.store(target, v128.load(source, 32), 32);
  v128.store(target, v128.load(source, 48), 48);
  v128.store(target, v128.load(source, 64), 64);
  v128.store(target, v128.load(source, 80), 80);
  v128.store(target, v128.load(source, 96), 96);
  v128.store(target, v128.load(source, 112), 112);
}

export function dot(a: v128, b: v128): f32 {
  return laneSum(f32x4.mul(a, b));
}

export function stateOf(hypothesis: usize): v128 {
  return v128.load(hypothesis, STATE);
}

export function scoreOf(hypothesis: usize): f64 {
  return load<f64>(hypothesis, SCORE);
}

/** The mean of the variances of u and v. */
export function windVariance(hypothesis: usize): f32 {
  return (load<f32>(hypothesis, COVARIANCE) + load<f32>(hypothesis, COVARIANCE + 20)) / 2;
}

function rowOfCovariance(hypothesis: usize, row: i32): usize {
  return hypothesis + COVARIANCE + <usize>(row << 4);
}

function lane(values: v128, index: i32): v128 {
  const bytes = i32x4.splat(0x03020100 + 0x04040404 * index);
  return i8x16.swizzle(values, bytes);
}

/** The covariance of the state with `projection · state`. */
export function covarianceWith(hypothesis: usize, projection: v128): v128 {
  const first = f32x4.mul(v128.load(hypothesis, COVARIANCE), lane(projection, 0));
  const second = f32x4.mul(v128.load(hypothesis, COVARIANCE + 16), lane(projection, 1));
  return f32x4.add(
    addProduct(first, v128.load(hypothesis, COVARIANCE + 32), lane(projection, 2)),
    addProduct(second, v128.load(hypothesis, COVARIANCE + 48), lane(projection, 3)),
  );
}

/** Takes in a measurement of `projection · state` that has the given variance. */
export function update(hypothesis: usize, projection: v128, velocity: f32, variance: f32): void {
  const shared = covarianceWith(hypothesis, projection);
  const gain = f32x4.mul(shared, f32x4.splat(1 / (max<f32>(dot(shared, projection), 0) + variance)));
  const state = stateOf(hypothesis);
  v128.store(hypothesis, addProduct(state, gain, f32x4.splat(velocity - dot(state, projection))), STATE);
  for (let row = 0; row < 4; row++) {
    const address = rowOfCovariance(hypothesis, row);
    v128.store(address, f32x4.sub(v128.load(address), f32x4.mul(gain, lane(shared, row))));
  }
}

/** Carries the state into the next layer. */
export function predict(hypothesis: usize, transition: usize): void {
  const memory = four(transition, Transition.Memory);
  const mean = four(transition, Transition.Mean);
  const noise = four(transition, Transition.Noise);
  v128.store(hypothesis, addProduct(mean, memory, f32x4.sub(stateOf(hypothesis), mean)), STATE);
  for (let row = 0; row < 4; row++) {
    const address = rowOfCovariance(hypothesis, row);
    const diagonal = v128.and(noise, i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(row)));
    v128.store(address, addProduct(diagonal, v128.load(address), f32x4.mul(memory, lane(memory, row))));
  }
}

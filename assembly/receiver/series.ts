// A dwell's profiles, f32 [block][point][2], through time. A `phasor` is f32 [block][2].
import { addTo, imaginaryFactor, powerOf, sumOfPair, times, weighFour } from "./lanes";

/** Stores f32 [point][2]: the mean over the blocks of the power, and of its square. `scale` multiplies each value. */
export function sumPowers(profiles: usize, blocks: i32, points: i32, scale: f32, output: usize): void {
  const bytes = <usize>points * 8;
  const share = f32x4.splat(<f32>1 / <f32>blocks);
  memory.fill(output, 0, bytes);
  for (let row = profiles, end = profiles + <usize>blocks * bytes; row < end; row += bytes) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const power = powerOf(f32x4.mul(v128.load(row + at), f32x4.splat(scale)));
      addTo(output + at, f32x4.mul(share, f32x4.shuffle(power, f32x4.mul(power, power), 0, 4, 2, 6)));
    }
  }
}

/** Stores f32 [point][2]: the mean of the profiles, each times its phasor. */
export function meanTurned(profiles: usize, blocks: i32, points: i32, phasors: usize, output: usize): void {
  const bytes = <usize>points * 8;
  memory.fill(output, 0, bytes);
  for (let block: usize = 0; block < <usize>blocks; block++) {
    const re = f32x4.splat(load<f32>(phasors + block * 8) / <f32>blocks);
    const im = imaginaryFactor(load<f32>(phasors + block * 8, 4) / <f32>blocks);
    for (let at: usize = 0; at < bytes; at += 16)
      addTo(output + at, times(v128.load(profiles + block * bytes + at), re, im));
  }
}

/**
 * Stores f32 [gate][block][2]. Gates are two points apart, and each is the sum of 8 points under `weights`, f32 [8][2],
 * from the point `first` on. It is turned by the block's phasor, and its imaginary part is multiplied by `sign`.
 */
export function gateSeries(
  profiles: usize,
  blocks: i32,
  points: i32,
  phasors: usize,
  first: i32,
  weights: usize,
  gates: i32,
  sign: f32,
  output: usize,
): void {
  const signs = f32x4(1, sign, 1, sign);
  for (let block: usize = 0; block < <usize>blocks; block++) {
    const re = f32x4.splat(load<f32>(phasors + block * 8));
    const im = imaginaryFactor(load<f32>(phasors + block * 8, 4));
    const row = profiles + (block * <usize>points + <usize>first) * 8;
    for (let gate: usize = 0; gate < <usize>gates; gate++) {
      const from = row + gate * 16;
      const sum = sumOfPair(f32x4.add(weighFour(from, weights), weighFour(from + 32, weights + 32)));
      const value = f32x4.mul(signs, times(sum, re, im));
      v128.store64_lane(output + (gate * <usize>blocks + block) * 8, value, 0);
    }
  }
}

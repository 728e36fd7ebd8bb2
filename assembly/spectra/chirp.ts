// A transform of any length as a convolution with a chirp (Bluestein, 1970), done by two longer FFTs.
import { splitPasses } from "./fft";
import { Plan, POINT } from "./plan";
import { imaginary, put, putProduct, real } from "./point";
import { powerPass } from "./power";

/** The whole FFT in place, with complex results. */
function transform(plan: Plan, data: usize): void {
  splitPasses(plan, data, plan.size, 2);
  if ((ctz(plan.size) & 1) === 0) return;
  for (let a = data; a < data + <usize>plan.size * POINT; a += 2 * POINT) {
    const b = a + POINT;
    const re = f32x4.sub(real(a), real(b));
    const im = f32x4.sub(imaginary(a), imaginary(b));
    put(a, f32x4.add(real(a), real(b)), f32x4.add(imaginary(a), imaginary(b)));
    put(b, re, im);
  }
}

/** Fills `plan.chirpSpectrum`, with the inverse transform's factor of 1 / size included. */
export function prepareChirp(plan: Plan): void {
  const scale = f32x4.splat(<f32>1 / <f32>plan.size);
  for (let i: usize = 0; i < <usize>plan.size; i++) {
    const cos = v128.load32_splat(plan.chirp + 8 * i);
    const sin = v128.load32_splat(plan.chirp + 8 * i, 4);
    put(plan.chirpSpectrum + i * POINT, f32x4.mul(cos, scale), f32x4.mul(sin, scale));
  }
  transform(plan, plan.chirpSpectrum);
}

/** One periodogram. The chirp that would follow the convolution changes only phases, so it is left out. */
export function chirpPeriodogram(plan: Plan, segment: usize, row: usize): void {
  const bins = <usize>plan.bins;
  const size = <usize>plan.size;
  const work = plan.work;
  for (let i: usize = 0; i < bins; i++) {
    const weight = load<f32>(plan.window + 4 * i);
    const cos = f32x4.splat(weight * load<f32>(plan.chirp + 8 * i));
    const sin = f32x4.splat(-weight * load<f32>(plan.chirp + 8 * i, 4));
    putProduct(work + i * POINT, real(segment + i * POINT), imaginary(segment + i * POINT), cos, sin);
  }
  memory.fill(work + bins * POINT, 0, (size - bins) * POINT);
  transform(plan, work);

  for (let i: usize = 0; i < size; i++) {
    const point = work + i * POINT;
    const factor = plan.chirpSpectrum + i * POINT;
    // A forward transform of the reversed sequence is the inverse transform.
    const to = plan.product + (<usize>-load<i32>(plan.frequencies + 4 * i) & (size - 1)) * POINT;
    putProduct(to, real(point), imaginary(point), real(factor), imaginary(factor));
  }
  splitPasses(plan, plan.product, plan.size, 8);
  powerPass(plan, plan.product, row);
}

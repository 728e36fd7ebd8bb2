// The FFT, by decimation in frequency (Gentleman and Sande, 1966): radix-4 passes in place, which leave the
// frequencies in digit-reversed order. The window is part of the first pass and the power of the last.
import { CELL, Plan, POINT } from "./plan";
import { imaginary, put, putProduct, real } from "./point";

/** Bytes of one butterfly's three twiddle factors. */
const TWIDDLES: usize = 3 * POINT;

/**
 * The 4-point transform of a, b, c and d, stored `step` bytes apart.
 * `turns` is false, and known to be when this is inlined, where the twiddle factors are all 1.
 */
// biome-ignore format: one point a line
function butterfly(
  aRe: v128, aIm: v128,
  bRe: v128, bIm: v128,
  cRe: v128, cIm: v128,
  dRe: v128, dIm: v128,
  to: usize, step: usize, twiddles: usize, turns: bool,
): void {
  const acSumRe = f32x4.add(aRe, cRe);
  const acDifRe = f32x4.sub(aRe, cRe);
  const acSumIm = f32x4.add(aIm, cIm);
  const acDifIm = f32x4.sub(aIm, cIm);
  const bdSumRe = f32x4.add(bRe, dRe);
  const bdDifRe = f32x4.sub(bRe, dRe);
  const bdSumIm = f32x4.add(bIm, dIm);
  const bdDifIm = f32x4.sub(bIm, dIm);
  put(to, f32x4.add(acSumRe, bdSumRe), f32x4.add(acSumIm, bdSumIm));
  if (!turns) {
    put(to + 2 * step, f32x4.sub(acSumRe, bdSumRe), f32x4.sub(acSumIm, bdSumIm));
    put(to + step, f32x4.add(acDifRe, bdDifIm), f32x4.sub(acDifIm, bdDifRe));
    put(to + 3 * step, f32x4.sub(acDifRe, bdDifIm), f32x4.add(acDifIm, bdDifRe));
    return;
  }
  putProduct(to + 2 * step, f32x4.sub(acSumRe, bdSumRe), f32x4.sub(acSumIm, bdSumIm),
    v128.load(twiddles, 2 * CELL), v128.load(twiddles, 3 * CELL));
  putProduct(to + step, f32x4.add(acDifRe, bdDifIm), f32x4.sub(acDifIm, bdDifRe),
    v128.load(twiddles), v128.load(twiddles, CELL));
  putProduct(to + 3 * step, f32x4.sub(acDifRe, bdDifIm), f32x4.add(acDifIm, bdDifRe),
    v128.load(twiddles, 4 * CELL), v128.load(twiddles, 5 * CELL));
}

/** The first pass, from a segment of `plan.size` points through the window into `plan.work`. */
export function windowedPass(plan: Plan, segment: usize): void {
  const windowStep = <usize>plan.size;
  const step = (<usize>plan.size * POINT) >> 2;
  let window = plan.window;
  let twiddles = plan.twiddles;
  let to = plan.work;
  for (let a = segment; a < segment + step; a += POINT) {
    const b = a + step;
    const c = b + step;
    const d = c + step;
    const aWeight = v128.load32_splat(window);
    const bWeight = v128.load32_splat(window + windowStep);
    const cWeight = v128.load32_splat(window + 2 * windowStep);
    const dWeight = v128.load32_splat(window + 3 * windowStep);
    // biome-ignore format: one point a line
    butterfly(
      f32x4.mul(real(a), aWeight), f32x4.mul(imaginary(a), aWeight),
      f32x4.mul(real(b), bWeight), f32x4.mul(imaginary(b), bWeight),
      f32x4.mul(real(c), cWeight), f32x4.mul(imaginary(c), cWeight),
      f32x4.mul(real(d), dWeight), f32x4.mul(imaginary(d), dWeight),
      to, step, twiddles, true,
    );
    window += 4;
    twiddles += TWIDDLES;
    to += POINT;
  }
}

function butterflyInPlace(a: usize, step: usize, twiddles: usize, turns: bool): void {
  const b = a + step;
  const c = b + step;
  const d = c + step;
  // biome-ignore format: one point a line
  butterfly(
    real(a), imaginary(a),
    real(b), imaginary(b),
    real(c), imaginary(c),
    real(d), imaginary(d),
    a, step, twiddles, turns,
  );
}

/** Splits transforms of `longest` points in `data` into ones of at most `shortest` points, pass by pass. */
export function splitPasses(plan: Plan, data: usize, longest: i32, shortest: i32): void {
  const end = data + <usize>plan.size * POINT;
  // The passes before have used size/4 + size/16 + ... butterflies of the table.
  let table = plan.twiddles + <usize>((plan.size - longest) / 3) * TWIDDLES;
  for (let length = longest; length > shortest; length >>= 2) {
    const step = (<usize>length * POINT) >> 2;
    for (let block = data; block < end; block += 4 * step) {
      butterflyInPlace(block, step, table, false);
      let twiddles = table;
      for (let a = block + POINT; a < block + step; a += POINT) {
        twiddles += TWIDDLES;
        butterflyInPlace(a, step, twiddles, true);
      }
    }
    table += <usize>(length >> 2) * TWIDDLES;
  }
}

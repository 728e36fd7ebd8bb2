// The FFT's last pass, of radix 4 or 8. It needs no twiddle factors, and stores only the power.
import { Plan, POINT } from "./plan";
import { imaginary, real } from "./point";

function putPower(row: usize, column: usize, re: v128, im: v128): void {
  v128.store(row + <usize>load<i32>(column), f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)));
}

/** The powers of the 4-point transform of a, b, c and d. Their places in `row` are listed `step` bytes apart. */
// biome-ignore format: one point a line
function putPowers(
  aRe: v128, aIm: v128,
  bRe: v128, bIm: v128,
  cRe: v128, cIm: v128,
  dRe: v128, dIm: v128,
  row: usize, columns: usize, step: usize,
): void {
  const acSumRe = f32x4.add(aRe, cRe);
  const acDifRe = f32x4.sub(aRe, cRe);
  const acSumIm = f32x4.add(aIm, cIm);
  const acDifIm = f32x4.sub(aIm, cIm);
  const bdSumRe = f32x4.add(bRe, dRe);
  const bdDifRe = f32x4.sub(bRe, dRe);
  const bdSumIm = f32x4.add(bIm, dIm);
  const bdDifIm = f32x4.sub(bIm, dIm);
  putPower(row, columns, f32x4.add(acSumRe, bdSumRe), f32x4.add(acSumIm, bdSumIm));
  putPower(row, columns + 2 * step, f32x4.sub(acSumRe, bdSumRe), f32x4.sub(acSumIm, bdSumIm));
  putPower(row, columns + step, f32x4.add(acDifRe, bdDifIm), f32x4.sub(acDifIm, bdDifRe));
  putPower(row, columns + 3 * step, f32x4.sub(acDifRe, bdDifIm), f32x4.add(acDifIm, bdDifRe));
}

function powersOfFour(at: usize, row: usize, columns: usize): void {
  // biome-ignore format: one point a line
  putPowers(
    real(at), imaginary(at),
    real(at + POINT), imaginary(at + POINT),
    real(at + 2 * POINT), imaginary(at + 2 * POINT),
    real(at + 3 * POINT), imaginary(at + 3 * POINT),
    row, columns, 4,
  );
}

/** The sum of a cell and its partner four points on. */
function sum(cell: usize): v128 {
  return f32x4.add(v128.load(cell), v128.load(cell, 4 * POINT));
}

function difference(cell: usize): v128 {
  return f32x4.sub(v128.load(cell), v128.load(cell, 4 * POINT));
}

/** The even frequencies come from the halves' sums, and the odd ones from their differences turned by eighths. */
function powersOfEight(at: usize, row: usize, columns: usize): void {
  // biome-ignore format: one point a line
  putPowers(
    sum(at), sum(at + 16),
    sum(at + 32), sum(at + 48),
    sum(at + 64), sum(at + 80),
    sum(at + 96), sum(at + 112),
    row, columns, 8,
  );
  const root = f32x4.splat(<f32>Math.SQRT1_2);
  const bRe = difference(at + 32);
  const bIm = difference(at + 48);
  const dRe = difference(at + 96);
  const dIm = difference(at + 112);
  // biome-ignore format: one point a line
  putPowers(
    difference(at), difference(at + 16),
    f32x4.mul(f32x4.add(bRe, bIm), root), f32x4.mul(f32x4.sub(bIm, bRe), root),
    difference(at + 80), f32x4.neg(difference(at + 64)),
    f32x4.mul(f32x4.sub(dIm, dRe), root), f32x4.mul(f32x4.add(dRe, dIm), f32x4.neg(root)),
    row, columns + 4, 8,
  );
}

/** Finishes the transforms of 4 or 8 points that `splitPasses` left in `data`, and writes one periodogram. */
export function powerPass(plan: Plan, data: usize, row: usize): void {
  const end = data + <usize>plan.size * POINT;
  let columns = plan.columns;
  if (ctz(plan.size) & 1) {
    for (let at = data; at < end; at += 8 * POINT, columns += 32) powersOfEight(at, row, columns);
  } else {
    for (let at = data; at < end; at += 4 * POINT, columns += 16) powersOfFour(at, row, columns);
  }
}

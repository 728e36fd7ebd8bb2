// Complex arithmetic on points in memory.
import { CELL } from "./plan";

export function real(point: usize): v128 {
  return v128.load(point);
}

export function imaginary(point: usize): v128 {
  return v128.load(point, CELL);
}

export function put(point: usize, re: v128, im: v128): void {
  v128.store(point, re);
  v128.store(point, im, CELL);
}

/** Stores (re + i im) (cos + i sin). */
export function putProduct(point: usize, re: v128, im: v128, cos: v128, sin: v128): void {
  v128.store(point, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)));
  v128.store(point, f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos)), CELL);
}

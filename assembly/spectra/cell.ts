// Arithmetic on cells, and the way round a spectrogram.
import { CELL, Plan } from "./plan";

export function times(cell: v128, factor: f32): v128 {
  return f32x4.mul(cell, f32x4.splat(factor));
}

export function over(cell: v128, count: i32): v128 {
  return f32x4.div(cell, f32x4.splat(<f32>count));
}

/** A mask of the lanes in which `cell` is more than `factor` times `level`. */
export function exceeds(cell: v128, factor: f32, level: v128): v128 {
  return f32x4.gt(cell, times(level, factor));
}

export function addTo(cell: usize, value: v128): void {
  v128.store(cell, f32x4.add(v128.load(cell), value));
}

/** A spectrogram's cell is marked as part of a transient by its sign bit. */
export function powerAt(cell: usize): v128 {
  return f32x4.abs(v128.load(cell));
}

/** A mask of the lanes whose sign bit is set. */
export function isMarked(cell: v128): v128 {
  return i32x4.shr_s(cell, 31);
}

/** The periodogram of one of a block's `rows` segments, or zeros before and after the block. */
export function rowAt(plan: Plan, rows: i32, row: i32): usize {
  return row >= 0 && row < rows ? plan.spectrogram + <usize>row * plan.rowBytes : plan.blank;
}

/** The offset of the next bin up. The spectrum is a circle of `rowBytes`. */
export function binAbove(at: usize, rowBytes: usize): usize {
  return at + CELL === rowBytes ? 0 : at + CELL;
}

export function binBelow(at: usize, rowBytes: usize): usize {
  return (at === 0 ? rowBytes : at) - CELL;
}

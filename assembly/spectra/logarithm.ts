// A float's bits, read as an integer, are its base-2 logarithm to within 0.09 (Mitchell, 1962).
// That is close enough to weigh powers by, and `roughPower` undoes it.

/** Low bits dropped, so that 1024 logarithms add up within an int32. */
const DROPPED_BITS = 10;
/** The change in `logBits` for a factor of e. */
const NEPER: f64 = <f64>(1 << (23 - DROPPED_BITS)) * Math.LOG2E;

/** An integer that grows as the logarithm of a positive power. */
export function logBits(power: v128): v128 {
  return i32x4.shr_u(power, DROPPED_BITS);
}

/** `logBits` as a float, for averaging. */
export function roughLog(power: v128): v128 {
  return f32x4.convert_i32x4_s(logBits(power));
}

export function roughPower(log: v128): v128 {
  return i32x4.shl(i32x4.trunc_sat_f32x4_s(log), DROPPED_BITS);
}

/** A difference of natural logarithms, in the units of `roughLog`. */
export function nepers(difference: f64): f32 {
  return <f32>(difference * NEPER);
}

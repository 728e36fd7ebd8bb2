// Small helpers on rows of f32 and on vectors of four.

export function at(row: usize, index: i32): f32 {
  return load<f32>(row + <usize>(index << 2));
}

export function put(row: usize, index: i32, value: f32): void {
  store<f32>(row + <usize>(index << 2), value);
}

export function four(row: usize, index: i32): v128 {
  return v128.load(row + <usize>(index << 2));
}

export function putFour(row: usize, index: i32, values: v128): void {
  v128.store(row + <usize>(index << 2), values);
}

/** The address of row `index` in an array of rows that are `length` floats apart. */
export function rowOf(rows: usize, index: i32, length: i32): usize {
  return rows + <usize>index * <usize>(length << 2);
}

export function fill(row: usize, length: i32, value: f32): void {
  const values = f32x4.splat(value);
  for (let k = 0; k < length; k += 4) putFour(row, k, values);
}

/** sum + a b */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

export function laneSum(values: v128): f32 {
  const pairs = f32x4.add(values, f32x4.shuffle(values, values, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** The largest lane, in every lane. */
export function laneMax(values: v128): v128 {
  const pairs = f32x4.pmax(values, f32x4.shuffle(values, values, 2, 3, 0, 1));
  return f32x4.pmax(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2));
}

/** The number of true lanes in all the masks that were subtracted from zero to make `counts`. */
export function laneCount(counts: v128): f32 {
  return laneSum(f32x4.convert_i32x4_s(counts));
}

/** first, first + 1, first + 2, first + 3 */
export function ramp(first: f32): v128 {
  return f32x4.add(f32x4.splat(first), f32x4(0, 1, 2, 3));
}

export function fourthRoot(values: v128): v128 {
  return f32x4.sqrt(f32x4.sqrt(values));
}

export function square(value: f32): f32 {
  return value * value;
}

export function clamp(value: f32, least: f32, most: f32): f32 {
  return value > most ? most : value > least ? value : least;
}

/** e to the power of each lane, to 1 part in 10⁴, for exponents within ±80. */
export function exponential(exponents: v128): v128 {
  const powerOfTwo = f32x4.mul(exponents, f32x4.splat(Mathf.LOG2E));
  const whole = f32x4.nearest(powerOfTwo);
  const rest = f32x4.mul(f32x4.sub(powerOfTwo, whole), f32x4.splat(Mathf.LN2));
  let series = addProduct(f32x4.splat(1.0 / 6), rest, f32x4.splat(1.0 / 24));
  series = addProduct(f32x4.splat(0.5), rest, series);
  series = addProduct(f32x4.splat(1), rest, series);
  series = addProduct(f32x4.splat(1), rest, series);
  // Adding 2²³ + 127 leaves the biased exponent in the low bits of the mantissa.
  return f32x4.mul(series, i32x4.shl(f32x4.add(whole, f32x4.splat(8388735)), 23));
}

/** The natural logarithm of a positive, normal number, to 1 part in 10⁶. It takes a third of the library's time. */
export function logarithm(value: f32): f32 {
  // Splits off the power of two that leaves the rest between √½ and √2.
  const bits = reinterpret<i32>(value);
  const whole = (bits - 0x3f3504f3) >> 23;
  const rest = reinterpret<f32>(bits - (whole << 23));
  const ratio = (rest - 1) / (rest + 1);
  const squared = ratio * ratio;
  return <f32>whole * Mathf.LN2 + ratio * (2 + squared * (<f32>(2.0 / 3) + squared * 0.41));
}

/** Four values of a circular row, from an index that is less than one turn outside it. */
export function around4(row: usize, index: i32, length: i32): v128 {
  const start = index < 0 ? index + length : index >= length ? index - length : index;
  const values = four(row, start);
  if (start + 4 <= length) return values;
  const isInside = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(length - start));
  return v128.bitselect(values, four(row, start - length), isInside);
}

export function addScaled(sum: usize, row: usize, length: i32, factor: f32): void {
  const factors = f32x4.splat(factor);
  for (let k = 0; k < length; k += 4) putFour(sum, k, addProduct(four(sum, k), four(row, k), factors));
}

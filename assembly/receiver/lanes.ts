// Two complex numbers side by side in a vector: real, imaginary, real, imaginary.

export function swapParts(pair: v128): v128 {
  return f32x4.shuffle(pair, pair, 1, 0, 3, 2);
}

/** The factor by which `times` multiplies the swapped parts. */
export function imaginaryFactor(im: f32): v128 {
  return f32x4.mul(f32x4.splat(im), f32x4(-1, 1, -1, 1));
}

export function times(pair: v128, re: v128, im: v128): v128 {
  return f32x4.add(f32x4.mul(pair, re), f32x4.mul(swapParts(pair), im));
}

/** Each number's power, in both of its lanes. */
export function powerOf(pair: v128): v128 {
  const squares = f32x4.mul(pair, pair);
  return f32x4.add(squares, swapParts(squares));
}

/** The sum of the two numbers, in both halves. */
export function sumOfPair(pair: v128): v128 {
  return f32x4.add(pair, f32x4.shuffle(pair, pair, 2, 3, 0, 1));
}

export function addTo(place: usize, value: v128): void {
  v128.store(place, f32x4.add(v128.load(place), value));
}

/** Four complex numbers times as many weights, each of which is given twice. The two halves are yet to be added. */
export function weighFour(values: usize, weights: usize): v128 {
  return f32x4.add(
    f32x4.mul(v128.load(values), v128.load(weights)),
    f32x4.mul(v128.load(values, 16), v128.load(weights, 16)),
  );
}

/** `memory.fill` calls out of WebAssembly, which costs more than this for a short run. */
export function clear(start: usize, bytes: usize): void {
  for (let at = start, end = start + bytes; at < end; at += 16) v128.store(at, f32x4.splat(0));
}

// Complex correlations of time series, four samples at a time.

/** Bytes that are summed in float32 before the sum moves to float64, so that a long series keeps its precision. */
const RUN_BYTES: usize = 4096;

function sumOfLanes(lanes: v128): f64 {
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return <f64>f32x4.extract_lane(pairs, 0) + <f64>f32x4.extract_lane(pairs, 1);
}

/** Stores the mean of `later` times the conjugate of `earlier`. Each Q lies `plane` bytes after its I. */
function storeMeanProduct(later: usize, earlier: usize, plane: usize, count: i32, output: usize): void {
  const bytes = <usize>count * 4;
  const whole = bytes & ~15;
  let re: f64 = 0;
  let im: f64 = 0;
  let at: usize = 0;
  while (at < whole) {
    let runRe = f32x4.splat(0);
    let runIm = f32x4.splat(0);
    for (const end = min(whole, at + RUN_BYTES); at < end; at += 16) {
      const laterI = v128.load(later + at);
      const laterQ = v128.load(later + plane + at);
      const earlierI = v128.load(earlier + at);
      const earlierQ = v128.load(earlier + plane + at);
      runRe = f32x4.add(runRe, f32x4.add(f32x4.mul(laterI, earlierI), f32x4.mul(laterQ, earlierQ)));
      runIm = f32x4.add(runIm, f32x4.sub(f32x4.mul(laterQ, earlierI), f32x4.mul(laterI, earlierQ)));
    }
    re += sumOfLanes(runRe);
    im += sumOfLanes(runIm);
  }
  for (; at < bytes; at += 4) {
    const laterI = load<f32>(later + at);
    const laterQ = load<f32>(later + plane + at);
    const earlierI = load<f32>(earlier + at);
    const earlierQ = load<f32>(earlier + plane + at);
    re += laterI * earlierI + laterQ * earlierQ;
    im += laterQ * earlierI - laterI * earlierQ;
  }
  store<f64>(output, re / count);
  store<f64>(output + 8, im / count);
}

/**
 * For each term, the mean of second(t + lag) times the conjugate of first(t), in `blocks` equal parts of the overlap.
 *
 * `series` is f32 [series][I or Q][sample]. `terms` is i32 [term][first, second, lag], where the lag may be negative
 * and leaves at least `blocks` samples. `output` is f64 [block][term][real or imaginary].
 */
export function meanLagProducts(
  series: usize,
  samples: i32,
  terms: usize,
  termCount: i32,
  blocks: i32,
  output: usize,
): void {
  const plane = <usize>samples * 4;
  for (let block = 0; block < blocks; block++) {
    for (let term = 0; term < termCount; term++) {
      const entry = terms + <usize>term * 12;
      const lag = load<i32>(entry + 8);
      const overlap = <i64>(samples - abs(lag));
      const start = <i32>((overlap * block) / blocks);
      const end = <i32>((overlap * (block + 1)) / blocks);
      const first = series + <usize>load<i32>(entry) * 2 * plane + <usize>(start + max(0, -lag)) * 4;
      const second = series + <usize>load<i32>(entry + 4) * 2 * plane + <usize>(start + max(0, lag)) * 4;
      storeMeanProduct(second, first, plane, end - start, output + <usize>(block * termCount + term) * 16);
    }
  }
}

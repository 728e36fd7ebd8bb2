// Four gates are worked side by side, one per SIMD lane, so that no step after staging needs a shuffle.

export const LANES = 4;
/** Bytes of one real number for four gates. */
export const CELL: usize = 16;
/** Bytes of one complex number for four gates: the real cell, then the imaginary one. */
export const POINT: usize = 32;

/** The sizes, tables and scratch blocks of one call. src/kernel/periodogram.ts fills in the fields in this order. */
export class Plan {
  /** Bytes of one I or Q value: 2 for int16, 4 for float32, 8 for float64. */
  valueBytes: i32;
  gates: i32;
  samples: i32;
  bins: i32;
  /** Samples from one segment's start to the next one's. */
  hop: i32;
  segments: i32;
  /** Length of the FFT, a power of two from 16 up. It differs from `bins` where a chirp transform is needed. */
  size: i32;
  removesMean: i32;
  /** Samples that `staged` holds. */
  stagedSamples: i32;
  /** Segments that `spectrogram` holds: all of them if transients are to be removed. */
  rows: i32;

  /** f32 [bin], scaled to unit energy. */
  window: usize;
  /** f32 [pass][butterfly][3][2] */
  twiddles: usize;
  /** i32 [size]: the frequency that each of the FFT's outputs holds. */
  frequencies: usize;
  /** i32 [size]: the byte offset of each output in a row of `spectrogram`. Unwanted ones go just past the row. */
  columns: usize;
  /** f32 [size][2]: exp(iπn²/bins), for n either side of 0. */
  chirp: usize;

  /** point [stagedSamples] */
  staged: usize;
  /** point [size] */
  work: usize;
  /** point [size], twice: the chirp's transform, and a segment's product with it. */
  chirpSpectrum: usize;
  product: usize;
  /** cell [rows][bin] */
  spectrogram: usize;
  /** cell [bin]: the sum of the periodograms. */
  total: usize;
  /** cell [3]: each gate's mean I and mean Q after scaling, and the scale. */
  levels: usize;
}

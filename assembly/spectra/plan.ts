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
  samples: i32;
  bins: i32;
  /** Samples from one segment's start to the next one's. */
  hop: i32;
  segments: i32;
  /** Length of the FFT, a power of two from 16 up. It differs from `bins` where a chirp transform is needed. */
  size: i32;
  removesMean: i32;
  removesTransients: i32;
  /** Samples that `staged` holds. */
  stagedSamples: i32;
  /** The segments are summed and filtered in this many blocks of equal length, which bounds the memory. */
  blocks: i32;
  /** m/s from one bin to the next. */
  velocityStep: f32;

  /** f32 [bin], scaled to unit energy. */
  window: usize;
  /** point [pass][butterfly][3], alike in every lane. */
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
  /** cell [segment][bin]: the periodograms of a block, or only the latest four if nothing is filtered. */
  spectrogram: usize;
  /** cell [bin]: the sum of a block's periodograms, and of their `logBits`. */
  total: usize;
  logTotal: usize;
  /** cell [bin] each: zeros, and the transient filter's scratch. */
  blank: usize;
  background: usize;
  envelope: usize;
  keptLog: usize;
  keptShare: usize;
  pooledLog: usize;
  pooledWeight: usize;
  /** cell [3]: each gate's mean I and mean Q after scaling, and the scale. */
  levels: usize;

  /** Bytes of one gate's series. */
  get gateBytes(): usize {
    return <usize>this.samples * 2 * <usize>this.valueBytes;
  }

  /** Bytes of one periodogram. */
  get rowBytes(): usize {
    return <usize>this.bins * CELL;
  }

  /** Where zero Doppler lies in a periodogram, in bytes. */
  get zeroOffset(): usize {
    return <usize>(this.bins >> 1) * CELL;
  }

  /** Segments this many apart overlap by about half at most, so their powers are nearly independent. */
  get independentLag(): i32 {
    return ((this.bins >> 1) + this.hop - 1) / this.hop;
  }
}

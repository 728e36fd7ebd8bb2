// The constant tables of the FFT kernel. assembly/spectra/plan.ts gives their layouts.
import { rememberRecent } from "./periodogram-cache.ts";

/** Gates that the kernel works on side by side. */
export const LANES = 4;
/** Bytes of one float32 in every lane. */
export const CELL_BYTES: number = 4 * LANES;
/** The kernel's first and last passes must be different ones. */
const SHORTEST_FFT = 16;

export interface TransformTables {
  readonly bins: number;
  /** Length of the FFT: `bins`, or a power of two with room for the convolution that gives any other length. */
  readonly size: number;
  readonly twiddles: Float32Array;
  readonly frequencies: Int32Array;
  readonly columns: Int32Array;
  readonly chirp: Float32Array;
}

function sizeFor(bins: number): number {
  const isDirect = bins >= SHORTEST_FFT && (bins & (bins - 1)) === 0;
  return isDirect ? bins : Math.max(SHORTEST_FFT, 2 ** Math.ceil(Math.log2(2 * bins - 1)));
}

function twiddlesFor(size: number): Float32Array {
  // The passes have size/4 + size/16 + ... butterflies, so fewer than `size` factors in all.
  const twiddles = new Float32Array(2 * LANES * size);
  let at = 0;
  for (let length = size; length >= 4; length /= 4) {
    for (let butterfly = 0; butterfly < length / 4; butterfly++) {
      for (let output = 1; output < 4; output++, at += 2 * LANES) {
        const angle = (-2 * Math.PI * butterfly * output) / length;
        twiddles.fill(Math.cos(angle), at, at + LANES).fill(Math.sin(angle), at + LANES, at + 2 * LANES);
      }
    }
  }
  return twiddles;
}

/** The frequency at a position, after radix-4 passes down to transforms of at most `last` points. */
function frequencyAt(position: number, length: number, last: number): number {
  if (length <= last) return position;
  const quarter = length / 4;
  return Math.floor(position / quarter) + 4 * frequencyAt(position % quarter, quarter, last);
}

function chirpFor(bins: number, size: number): Float32Array {
  const chirp = new Float32Array(2 * size);
  for (let n = 1 - bins; n < bins; n++) {
    const angle = (Math.PI * ((n * n) % (2 * bins))) / bins;
    chirp.set([Math.cos(angle), Math.sin(angle)], 2 * (n & (size - 1)));
  }
  return chirp;
}

function makeTables(bins: number): TransformTables {
  const size = sizeFor(bins);
  const chirpSize = size === bins ? 0 : size;
  const columns = new Int32Array(size).map((_, position) => {
    const frequency = frequencyAt(position, size, 8);
    return CELL_BYTES * (frequency < bins ? (frequency + Math.floor(bins / 2)) % bins : bins);
  });
  return {
    bins,
    size,
    twiddles: twiddlesFor(size),
    frequencies: new Int32Array(chirpSize).map((_, position) => frequencyAt(position, size, 2)),
    columns,
    chirp: chirpSize ? chirpFor(bins, size) : new Float32Array(0),
  };
}

export const transformTables: (bins: number) => TransformTables = rememberRecent(makeTables);

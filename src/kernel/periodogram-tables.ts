// The constant tables of the FFT kernel. assembly/spectra/plan.ts gives their layouts.

/** Bytes of one power for four gates. */
export const CELL_BYTES = 16;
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
  const twiddles: number[] = [];
  for (let length = size; length >= 4; length /= 4) {
    for (let butterfly = 0; butterfly < length / 4; butterfly++) {
      for (let output = 1; output < 4; output++) {
        const angle = (-2 * Math.PI * butterfly * output) / length;
        twiddles.push(Math.cos(angle), Math.sin(angle));
      }
    }
  }
  return Float32Array.from(twiddles);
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

/** A radar has a few modes, whose dwells may alternate. */
const KEPT_TABLES = 4;
let kept: readonly TransformTables[] = [];

export function transformTables(bins: number): TransformTables {
  const known = kept.find((tables) => tables.bins === bins);
  if (known) return known;
  kept = [makeTables(bins), ...kept].slice(0, KEPT_TABLES);
  return kept[0];
}

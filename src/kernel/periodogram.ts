import type { NumericArray } from "../observation/model.ts";
import type { Kernels } from "./load.ts";
import { CELL_BYTES, LANES, transformTables } from "./periodogram-tables.ts";
import type { Pointer, Workspace } from "./workspace.ts";

interface PeriodogramExports {
  preparePlan(plan: Pointer): void;
  averagePeriodograms(
    plan: Pointer,
    iq: Pointer,
    gates: number,
    spectra: Pointer,
    scales: Pointer,
    findings: Pointer,
  ): void;
}

/** How each series is cut up and transformed. */
export interface PeriodogramJob {
  /** [bin], scaled so that its squares add up to 1. */
  readonly window: Float32Array;
  /** Samples from one segment's start to the next one's. */
  readonly hop: number;
  readonly segments: number;
  readonly removesMean: boolean;
  readonly removesTransients: boolean;
  /** m/s from one bin to the next. */
  readonly velocityStep: number;
}

export interface Periodograms {
  /** [gate][bin], with zero frequency at floor(bins / 2). */
  readonly spectra: Float32Array;
  /** [gate]: the power of two by which the amplitudes were multiplied, or NaN where a sample is not finite. */
  readonly scales: Float64Array;
  /** [gate]: bits of `FINDINGS`. */
  readonly findings: Int32Array;
}

/** What the transient filter made of a gate. */
export const FINDINGS = {
  /** A transient was removed. */
  filtered: 1,
  /** Some bin's power is less steady than an echo's. */
  uneven: 2,
} as const;

const POINT_BYTES = 2 * CELL_BYTES;
/** Samples are staged this many segments at a time: few enough to stay in the first-level cache. */
const STAGED_SEGMENTS = 4;
/** Staging moves four samples at a time, so it may overrun by three. */
const STAGING_OVERRUN = 3;
/** The kernel adds this many periodograms at once. */
const ROWS_A_BATCH = 4;
/** Segments in a block: more would overflow the kernel's sum of logarithms. */
const MOST_ROWS = 1024;
/** Segments times bins in a block, which keeps the transient filter within 16 MB. */
const MOST_CELLS = 2 ** 20;

const float32Bits = (value: number): number => new Int32Array(Float32Array.of(value).buffer)[0];

/** Lays out the class Plan of assembly/spectra/plan.ts, field by field. */
function writePlan(workspace: Workspace<unknown>, iq: NumericArray, job: PeriodogramJob): Pointer {
  const [, samples] = iq.shape;
  const { bins, size, twiddles, frequencies, columns, chirp } = transformTables(job.window.length);
  const stagedSamples = Math.min(samples, bins + (STAGED_SEGMENTS - 1) * job.hop);
  const blocks = Math.ceil(job.segments / Math.min(MOST_ROWS, Math.floor(MOST_CELLS / bins)));
  const rows = job.removesTransients ? Math.ceil(job.segments / blocks) : ROWS_A_BATCH;
  const rowBytes = bins * CELL_BYTES;
  const chirpBytes = size === bins ? 0 : size * POINT_BYTES;
  const plan = {
    valueBytes: iq.data.BYTES_PER_ELEMENT,
    samples,
    bins,
    hop: job.hop,
    segments: job.segments,
    size,
    removesMean: Number(job.removesMean),
    removesTransients: Number(job.removesTransients),
    stagedSamples,
    blocks,
    velocityStep: float32Bits(job.velocityStep),
    window: workspace.copyIn(job.window),
    twiddles: workspace.copyIn(twiddles),
    frequencies: workspace.copyIn(frequencies),
    columns: workspace.copyIn(columns),
    chirp: workspace.copyIn(chirp),
    staged: workspace.reserve((stagedSamples + STAGING_OVERRUN) * POINT_BYTES),
    work: workspace.reserve(size * POINT_BYTES),
    chirpSpectrum: workspace.reserve(chirpBytes),
    product: workspace.reserve(chirpBytes),
    spectrogram: workspace.reserve(rows * rowBytes),
    total: workspace.reserve(rowBytes),
    logTotal: workspace.reserve(rowBytes),
    blank: workspace.reserveZeroed(rowBytes),
    background: workspace.reserve(rowBytes),
    envelope: workspace.reserve(rowBytes),
    keptLog: workspace.reserve(rowBytes),
    keptShare: workspace.reserve(rowBytes),
    pooledLog: workspace.reserve(rowBytes),
    pooledWeight: workspace.reserve(rowBytes),
    levels: workspace.reserveZeroed(3 * CELL_BYTES),
  };
  return workspace.copyIn(new Int32Array(Object.values(plan)));
}

/** The mean periodogram of every gate of `iq`, which is [gate][sample][2]. */
export function averagePeriodograms(kernels: Kernels, iq: NumericArray, job: PeriodogramJob): Periodograms {
  // Float32 cannot hold every int32, and a large offset would cost the signal its low bits.
  const data = iq.data[Symbol.toStringTag] === "Int32Array" ? new Float64Array(iq.data) : iq.data;
  const [gates, samples] = iq.shape;
  const bins = job.window.length;
  const gateBytes = 2 * samples * data.BYTES_PER_ELEMENT;
  return kernels.run((workspace: Workspace<PeriodogramExports>) => {
    const plan = writePlan(workspace, { shape: iq.shape, data }, job);
    const spectra = workspace.reserveZeroed(Math.ceil(gates / LANES) * bins * CELL_BYTES);
    const scales = workspace.reserve(8 * gates);
    const findings = workspace.reserve(4 * gates);
    const series = workspace.reserve(Math.min(LANES, gates) * gateBytes);
    const target = workspace.bytes(series, Math.min(LANES, gates) * gateBytes);
    const { preparePlan, averagePeriodograms: average } = workspace.kernels;
    preparePlan(plan);
    // Four gates at a time are still in the cache when the kernel reads them. A whole dwell would not be.
    for (let first = 0; first < gates; first += LANES) {
      const count = Math.min(LANES, gates - first);
      target.set(new Uint8Array(data.buffer, data.byteOffset + first * gateBytes, count * gateBytes));
      average(plan, series, count, spectra + 4 * first * bins, scales + 8 * first, findings + 4 * first);
    }
    return {
      spectra: workspace.float32(spectra, gates * bins).slice(),
      scales: workspace.float64(scales, gates).slice(),
      findings: workspace.int32(findings, gates).slice(),
    };
  });
}

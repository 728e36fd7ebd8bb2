import type { Kernels } from "./load.ts";
import type { Pointer, Workspace } from "./workspace.ts";

interface CorrelationExports {
  meanLagProducts(
    series: Pointer,
    samples: number,
    terms: Pointer,
    termCount: number,
    blocks: number,
    output: Pointer,
  ): void;
}

/** A complex time series: all of its I, then all of its Q. */
export type Series = Float32Array;

/** The mean of `second` at a later time, by `lag` samples, times the conjugate of `first`. Both index the series. */
export interface LagTerm {
  readonly first: number;
  readonly second: number;
  readonly lag: number;
}

/** Every term in each of `blocks` consecutive parts of series of one length, as [block][term][real or imaginary]. */
export function meanLagProducts(
  kernels: Kernels,
  series: readonly Series[],
  terms: readonly LagTerm[],
  blocks: number,
): Float64Array {
  const size = series[0].length;
  const table = new Int32Array(3 * terms.length);
  terms.forEach(({ first, second, lag }, term) => {
    if (series[first]?.length !== size || series[second]?.length !== size || !(Math.abs(lag) <= size / 2 - blocks)) {
      throw new RangeError(`The lag ${lag} of series ${first} and ${second} lies outside the data.`);
    }
    table[3 * term] = first;
    table[3 * term + 1] = second;
    table[3 * term + 2] = lag;
  });
  return kernels.run((workspace: Workspace<CorrelationExports>) => {
    const input = workspace.reserve(4 * size * series.length);
    for (const [index, one] of series.entries()) workspace.float32(input + 4 * size * index, size).set(one);
    const output = workspace.reserve(16 * blocks * terms.length);
    workspace.kernels.meanLagProducts(input, size / 2, workspace.copyIn(table), terms.length, blocks, output);
    return workspace.float64(output, 2 * blocks * terms.length).slice();
  });
}

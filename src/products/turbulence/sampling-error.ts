// The sampling error of a statistic of a period, from how far each block of time pulls it.
//
// This needs no model of the eddies: what the beams share, and what lasts from dwell to dwell, is in the blocks' sums.
import { clamp } from "../../statistics.ts";

/** Each block's pull. They add up to zero. */
export type Blocks = readonly number[];

/** There are at most so many blocks. A negative zero makes the engine hold them as doubles from the start. */
const NO_PULLS = Array.from(new Float64Array(30).fill(-0));
/** Fewer independent values than this cannot show how few they are. */
const FEWEST_INDEPENDENT = 5;

/** The period, in milliseconds. */
export interface Timing {
  readonly start: number;
  readonly length: number;
}

/** Empty blocks for a series of so many dwells. */
export function blocksFor(dwells: number): number[] {
  return NO_PULLS.slice(0, dwells);
}

export function blockAt(time: number, { start, length }: Timing, blocks: Blocks): number {
  return Math.min(Math.floor((blocks.length * (time - start)) / length), blocks.length - 1);
}

/**
 * How many independent values a series about zero is worth, if its correlation falls off geometrically. NaN is a gap.
 * Each of the `fitted` parameters that were taken out of it has lowered that correlation.
 */
export function independentCountOf(series: readonly number[], fitted: number): number {
  let count = 0;
  let squares = 0;
  let neighbours = 0;
  for (let i = 0; i < series.length; i++) {
    if (Number.isNaN(series[i])) continue;
    count++;
    squares += series[i] * series[i];
    if (i > 0) neighbours += series[i] * series[i - 1] || 0;
  }
  const correlation = clamp(neighbours / squares + fitted / count || 0, 0, 1);
  return Math.max((count * (1 - correlation)) / (1 + correlation), FEWEST_INDEPENDENT);
}

export function varianceOfSum(blocks: Blocks): number {
  let squares = 0;
  for (let i = 0; i < blocks.length; i++) squares += blocks[i] * blocks[i];
  // One degree of freedom went to the sum.
  return (squares * blocks.length) / (independentCountOf(blocks, 1) - 1);
}

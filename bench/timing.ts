// Timing that withstands a busy machine: contenders take turns, and each one's quickest run counts.

/** Runs a few times, and gives its quickest run in milliseconds. */
export type Contender = () => number | Promise<number>;

/** Long enough for caches to warm, and short enough that every contender meets the same quiet spells. */
export const TURN_MILLISECONDS = 25;
const RUNS_A_TURN = 2;

export function inProcess(work: () => unknown): Contender {
  return async () => {
    let quickest = Number.POSITIVE_INFINITY;
    const end = performance.now() + TURN_MILLISECONDS;
    for (let run = 0; run < RUNS_A_TURN || performance.now() < end; run++) {
      const start = performance.now();
      await work();
      quickest = Math.min(quickest, performance.now() - start);
    }
    return quickest;
  };
}

/** Each contender's quickest time over all the turns. */
export async function race(contenders: readonly Contender[], turns: number): Promise<number[]> {
  const quickest = contenders.map(() => Number.POSITIVE_INFINITY);
  for (let turn = 0; turn < turns; turn++) {
    for (const [i, contender] of contenders.entries()) quickest[i] = Math.min(quickest[i], await contender());
  }
  return quickest;
}

/** Speeds are compared only between results that agree. */
export function checkAgreement(
  peer: string,
  ours: ArrayLike<number>,
  theirs: ArrayLike<number>,
  tolerance: number,
): void {
  if (ours.length !== theirs.length) throw new Error(`${peer} gave ${theirs.length} values, not ${ours.length}.`);
  for (let i = 0; i < ours.length; i++) {
    if (!(Math.abs(ours[i] - theirs[i]) <= tolerance * (1 + Math.abs(theirs[i])))) {
      throw new Error(`${peer} disagrees at value ${i}: ${theirs[i]} against our ${ours[i]}.`);
    }
  }
}

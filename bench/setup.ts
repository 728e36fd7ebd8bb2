/** What every part of the benchmark is given. */
export interface Setup {
  /** A folder that is removed afterwards. */
  readonly scratch: string;
  /** Turns that each contender gets. A busy machine needs more. */
  readonly turns: number;
  /** Of the segments, in the comparison of FFT libraries. */
  readonly overlap: number;
}

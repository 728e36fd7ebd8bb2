// The records that the monitor keeps of each beam.
import type { Link } from "../../observation/model.ts";
import type { BeamPeriod, BeamStatus } from "../../profile/health.ts";

export type Fault = Exclude<BeamStatus, "ok">;

/** What a fault was seen by. */
export type Sign =
  | "no-echo"
  | "silence"
  | "not-recorded"
  | "noise-of-others"
  | "noise-of-past"
  | "misfit"
  | "repeats-vertical"
  | "sudden-change";

export interface Finding {
  readonly fault: Fault;
  readonly sign: Sign;
  /** That the fault is this beam's and not another's. */
  readonly probability: number;
  /** dB of noise above the usual. */
  readonly excess?: number;
}

export interface BeamRecord extends Omit<BeamPeriod, "status"> {
  readonly finding?: Finding;
  /** Whether other beams gave enough to check this one's velocities against. */
  readonly isChecked: boolean;
  /** Whether a tilted beam's velocities were the vertical one's, where no other beam could check them. */
  readonly repeatsVertical: boolean;
  /** dB by which its echoes were weaker than those of the beams like it. */
  readonly weakness: number | null;
}

export interface BeamHistory {
  readonly mode: string | null;
  readonly link: Link;
  /** In order of time. */
  readonly records: BeamRecord[];
  /** On a three-beam radar: what its last periods were like. */
  watch?: Watch;
}

/** [gate]: a tilted beam's radial velocity without the part of w, in m/s, and that of the other tilted beam. */
export interface Snapshot {
  /** Milliseconds since 1970. */
  readonly end: number;
  readonly own: readonly number[];
  readonly other: readonly number[];
  readonly isReversed: boolean;
}

/** Periods in a row in which a beam repeated the vertical one. */
export interface Repetition {
  readonly start: number;
  /** That its gates lie at the heights of a vertical beam's. */
  readonly heightOdds: number;
  /** m/s: the least and the greatest radial velocity of the other tilted beam. */
  readonly least: number;
  readonly most: number;
  readonly sign?: Sign;
}

export interface Watch {
  /** The latest first. */
  readonly snapshots: readonly Snapshot[];
  readonly repetition?: Repetition;
}

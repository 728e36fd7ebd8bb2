import type { BeamHealth, Site } from "../../../src/mod.ts";

/** From the best to the worst. */
export const STATES = ["ok", "warning", "alarm"] as const;
export type StationState = (typeof STATES)[number];

export const REASON_KINDS = [
  "stopped",
  "no-data",
  "stale-data",
  "clock-ahead",
  "no-echoes",
  "faulty-beam",
  "low-reach",
  "output-fails",
  "bad-input",
] as const;

/** Why a station is not ok. */
export interface Reason {
  readonly kind: (typeof REASON_KINDS)[number];
  readonly state: Exclude<StationState, "ok">;
  readonly message: string;
}

/** The reply of a station's `GET /v1/status`. */
export interface LiveStatus {
  /** That of its station file, in a network. */
  readonly name?: string;
  readonly site: Site;
  readonly state: StationState;
  readonly reasons: readonly Reason[];
  /** The end of the newest dwell, and the seconds since then. Null until there is one. */
  readonly newestData: string | null;
  readonly age: number | null;
  /** Seconds after which the radar is taken to have stopped. */
  readonly timeout: number;
  /** Metres: the highest echo in the newest period, and its median over the last day. */
  readonly reach: number | null;
  readonly usualReach: number | null;
  /** Changes whenever a profile does. */
  readonly revision: string;
  /** As they are now. A fault is confirmed once it has lasted. The measures are over the last day. */
  readonly beams: readonly (Omit<BeamHealth, "periods"> & { readonly name: string; readonly isConfirmed: boolean })[];
  /** Those that are not over, the newest first. */
  readonly problems: readonly { readonly time: string; readonly message: string }[];
}

/** The reply of a network's `GET /v1/status`. */
export interface NetworkStatus {
  readonly state: StationState;
  /** The worst first. */
  readonly stations: readonly LiveStatus[];
}

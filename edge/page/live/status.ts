import type { BeamHealth, Site } from "../../../src/internal.ts";

/** The reply of a station's `GET /v1/status`. */
export interface LiveStatus {
  readonly site: Site;
  /** The end of the newest dwell, and the seconds since then. Null until there is one. */
  readonly newestData: string | null;
  readonly age: number | null;
  /** Seconds after which the radar is taken to have stopped. */
  readonly timeout: number;
  /** Changes whenever a profile does. */
  readonly revision: string;
  /** Judged over the last day. */
  readonly beams: readonly Omit<BeamHealth, "periods">[];
  /** The last day's bad files and failed writes, the newest first. */
  readonly problems: readonly { readonly time: string; readonly message: string }[];
}

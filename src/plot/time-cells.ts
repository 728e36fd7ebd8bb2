// The stretch of time that each profile fills in an image.
import { median } from "d3-array";
import type { WindProfile } from "../profile/model.ts";
import { usualSpacing } from "./thinning.ts";

/** Times are in milliseconds since 1970. */
export interface TimeCell {
  readonly profile: WindProfile;
  readonly from: number;
  readonly to: number;
  /** Whether it begins where the last one ends. Otherwise a gap lies before it. */
  readonly isJoined: boolean;
}

/** Milliseconds. However seldom short profiles come, each stands for no longer than this. */
const LONGEST_CADENCE = 3_600_000;
/** Milliseconds, for a lone profile that has no length. */
const LEAST_LENGTH = 60_000;
/** In usual steps between profiles: 1 for neighbours, and 2 where one is absent. */
const GAP_FROM = 1.5;

/**
 * The cells of one mode's profiles, in order of time. A radar may be idle for a part of every period, or its periods
 * may overlap, so neighbours meet halfway. Only an absent period leaves a gap.
 */
export function timeCellsOf(profiles: readonly WindProfile[]): TimeCell[] {
  const periods = profiles
    .map((profile) => ({ profile, start: Date.parse(profile.start), end: Date.parse(profile.end) }))
    .map((period) => ({ ...period, middle: (period.start + period.end) / 2 }))
    .sort((a, b) => a.middle - b.middle);
  const length = median(periods, ({ start, end }) => end - start) ?? 0;
  const spacing = periods.length > 1 ? usualSpacing(periods.map(({ middle }) => middle)) : length || LEAST_LENGTH;
  const cadence = Math.min(spacing, Math.max(LONGEST_CADENCE, GAP_FROM * length));
  const idle = Math.max(0, cadence - length);
  // [i] is where period i meets the one before it.
  const meetings = periods.map((next, i) => {
    const last = periods[i - 1];
    if (!last || (next.start > last.end && next.middle - last.middle > GAP_FROM * cadence)) return undefined;
    return Math.max(last.middle, Math.min(next.middle, (last.end + next.start) / 2));
  });
  return periods.map(({ profile, start, end }, i) => ({
    profile,
    from: meetings[i] ?? start - idle / 2,
    to: meetings[i + 1] ?? end + idle / 2,
    isJoined: meetings[i] !== undefined,
  }));
}

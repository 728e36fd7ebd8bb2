// The one rule for stored profiles: none is dropped, and none is replaced by one made from less of its period.
import type { Schedule } from "../../observation/periods.ts";
import type { WindProfile } from "../../profile/model.ts";

/** All that tells one version of a profile from another. */
export interface Version extends Pick<WindProfile, "start" | "end" | "mode"> {
  readonly dwellCount?: number;
}

export function versionOf({ start, end, mode, radar }: WindProfile): Version {
  return { start, end, mode, dwellCount: radar?.dwellCount };
}

export function isSameVersion(a: Version, b: Version): boolean {
  return (
    JSON.stringify([a.start, a.end, a.mode, a.dwellCount]) === JSON.stringify([b.start, b.end, b.mode, b.dwellCount])
  );
}

/** A corrected sample interval moves the end of the very same dwells. Earlier releases stored no count. */
function isFromAsMuch(fresh: Version, stored: Version): boolean {
  if (fresh.start === stored.start && fresh.dwellCount === stored.dwellCount) return true;
  const covers = Date.parse(fresh.start) <= Date.parse(stored.start) && Date.parse(fresh.end) >= Date.parse(stored.end);
  return covers && !(Number(fresh.dwellCount) < Number(stored.dwellCount));
}

/** The start of a profile's period on the clock. `like` says whether a profile without a record was a block. */
export function clockOf({ start, radar }: WindProfile, schedule: Schedule, like?: WindProfile): number {
  return schedule.clocksOf({ time: start, averaged: (radar ?? like?.radar)?.averaged })[0] ?? Date.parse(start);
}

/** Both lists as one, in order. `spared` are the stored profiles that a fresh one could not replace. */
export function combine(
  stored: readonly WindProfile[],
  fresh: readonly WindProfile[],
  schedule: Schedule,
): { profiles: WindProfile[]; spared: WindProfile[] } {
  const placed = (profile: WindProfile): { profile: WindProfile; clock: number; key: string } => {
    const clock = clockOf(profile, schedule, fresh[0]);
    return { profile, clock, key: `${clock} ${profile.mode}` };
  };
  const byKey = new Map(fresh.map(placed).map((each) => [each.key, each]));
  const spared: WindProfile[] = [];
  const kept = stored.map(placed).filter(({ profile, key }) => {
    const rival = byKey.get(key)?.profile;
    if (rival && isFromAsMuch(versionOf(rival), versionOf(profile))) return false;
    if (byKey.delete(key)) spared.push(profile);
    return true;
  });
  const modeOf = ({ profile }: { profile: WindProfile }): string => profile.mode ?? "";
  const all = [...kept, ...byKey.values()].sort(
    (a, b) => a.clock - b.clock || Number(modeOf(a) > modeOf(b)) - Number(modeOf(a) < modeOf(b)),
  );
  return { profiles: all.map(({ profile }) => profile), spared };
}

/** Milliseconds since 1970. */
export type Span = readonly [start: number, end: number];

export function spanOf({ start, end }: Pick<Version, "start" | "end">): Span {
  return [Date.parse(start), Date.parse(end)];
}

/** For profiles that cannot be merged: whether both ends of each stored one lie within fresh ones. */
export function coversAll(fresh: readonly Span[], stored: readonly Span[], margin: number): boolean {
  const isCovered = (time: number): boolean =>
    fresh.some(([start, end]) => time >= start - margin && time <= end + margin);
  return stored.every(([start, end]) => isCovered(start) && isCovered(end));
}

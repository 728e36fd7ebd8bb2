// Tells apart the operating modes that a file does not name.
import { isSameLink } from "../geometry/beams.ts";
import type { Dwell } from "./model.ts";

/** Two modes' pulses or gates differ by more than this factor. One mode's beams may differ by less, with their tilts. */
const DISTINCT = 1.2;

export interface ModeDwells {
  readonly mode: string | null;
  readonly dwells: readonly Dwell[];
}

interface Setting {
  /** NaN where a dwell does not have it. */
  readonly read: (dwell: Dwell) => number;
  readonly name: (value: number) => string;
}

const SETTINGS: readonly Setting[] = [
  { read: ({ pulseWidth }) => pulseWidth ?? Number.NaN, name: (seconds) => `${Math.round(1e9 * seconds)}ns` },
  { read: ({ ranges }) => Math.abs(ranges[1] - ranges[0]), name: (metres) => `${Math.round(metres)}m` },
];

/** The dwells by the value of a setting, if each value is used on a beam that another value is used on too. */
function splitBy(dwells: readonly Dwell[], { read, name }: Setting): ModeDwells[] | undefined {
  const groups: { value: number; dwells: Dwell[] }[] = [];
  for (const dwell of dwells) {
    const value = read(dwell);
    if (!(value > 0)) return undefined;
    const group = groups.find((other) => Math.max(other.value / value, value / other.value) < DISTINCT);
    if (group) group.dwells.push(dwell);
    else groups.push({ value, dwells: [dwell] });
  }
  const [first, ...others] = groups;
  const sharesBeam = (other: Dwell): boolean => first.dwells.some((dwell) => isSameLink(dwell, other));
  if (others.length === 0 || !others.every((group) => group.dwells.some(sharesBeam))) return undefined;
  return groups.map((group) => ({
    mode: name(group.dwells.reduce((least, dwell) => Math.min(least, read(dwell)), group.value)),
    dwells: group.dwells,
  }));
}

/** One period's unnamed dwells as modes, named for their pulse (`400ns`) or else for their gates' spacing (`60m`). */
export function unnamedModes(dwells: readonly Dwell[]): ModeDwells[] {
  return splitBy(dwells, SETTINGS[0]) ?? splitBy(dwells, SETTINGS[1]) ?? [{ mode: null, dwells }];
}

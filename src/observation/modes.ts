// Tells apart the operating modes that a file does not name.
import { isSameLink } from "./beams.ts";
import { wavelengthOf } from "./dwell.ts";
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

const WAVELENGTH: Setting = {
  // A detection's wavelength stands for its Bragg vector, which differs from echo to echo.
  read: (dwell) => ("detectionHeight" in dwell ? Number.NaN : wavelengthOf(dwell)),
  name: (metres) => (metres < 1e-4 ? `${Math.round(1e9 * metres)}nm` : `${Math.round(1e3 * metres)}mm`),
};

/** The dwells by the value of a setting, or undefined unless all have it and it takes several values. */
function splitBy(dwells: readonly Dwell[], { read, name }: Setting): ModeDwells[] | undefined {
  const groups: { value: number; dwells: Dwell[] }[] = [];
  for (const dwell of dwells) {
    const value = read(dwell);
    if (!(value > 0)) return undefined;
    const group = groups.find((other) => Math.max(other.value / value, value / other.value) < DISTINCT);
    if (group) group.dwells.push(dwell);
    else groups.push({ value, dwells: [dwell] });
  }
  if (groups.length < 2) return undefined;
  return groups.map((group) => ({
    mode: name(group.dwells.reduce((least, dwell) => Math.min(least, read(dwell)), group.value)),
    dwells: group.dwells,
  }));
}

/** One instrument's modes are used on the same beams. Settings that differ from beam to beam are one mode. */
function modesOfInstrument(dwells: readonly Dwell[]): ModeDwells[] {
  const sharesBeam = (a: ModeDwells, b: ModeDwells): boolean =>
    a.dwells.some((dwell) => b.dwells.some((other) => isSameLink(dwell, other)));
  for (const setting of SETTINGS) {
    const modes = splitBy(dwells, setting);
    if (modes?.slice(1).every((mode) => sharesBeam(modes[0], mode))) return modes;
  }
  return [{ mode: null, dwells }];
}

/**
 * One period's unnamed dwells as modes, named for their wavelength (`328mm`) where instruments differ, and for their
 * pulse (`400ns`) or else their gates' spacing (`60m`).
 */
export function unnamedModes(dwells: readonly Dwell[]): ModeDwells[] {
  const [stated, unstated] = [true, false].map((has) => dwells.filter((dwell) => WAVELENGTH.read(dwell) > 0 === has));
  const bands = splitBy(stated, WAVELENGTH);
  if (!bands) return modesOfInstrument(dwells);
  const named = bands.flatMap((band) =>
    modesOfInstrument(band.dwells).map(({ mode, dwells }) => ({
      mode: mode ? `${band.mode}-${mode}` : band.mode,
      dwells,
    })),
  );
  return unstated.length > 0 ? [...named, ...modesOfInstrument(unstated)] : named;
}

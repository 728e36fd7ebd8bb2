// Sorts the gates of all beams into layers, so that beams can be held against each other at one height.
import type { BeamPeaks } from "./types.ts";

export interface LayerGate {
  /** Its beam's place in the period's list. */
  readonly beam: number;
  readonly gate: number;
}

/** Gates of different beams at about one height, the steepest beam first. */
export interface Layer {
  readonly height: number;
  readonly gates: readonly LayerGate[];
}

/** Heights and tilts closer than this are equal, so that rounding does not decide the order of gates. */
const TIE = 1e-6;

/** From the lowest up. A layer has at most one gate of a beam, and only gates that have a peak. */
export function layersOf(beams: readonly BeamPeaks[]): Layer[] {
  const all: (LayerGate & { height: number; steepness: number })[] = [];
  beams.forEach(({ points, peaks }, beam) => {
    for (let gate = 0; gate < points.length; gate++) {
      const { height, bragg } = points[gate];
      if (peaks[gate].length > 0) all.push({ beam, gate, height, steepness: Math.round(Math.abs(bragg[2]) / TIE) });
    }
  });
  all.sort((a, b) => Math.round((a.height - b.height) / TIE));
  const groups: (typeof all)[] = [];
  const lastGroupOf = new Int32Array(beams.length).fill(-1);
  for (const member of all) {
    const { beam, gate, height } = member;
    const group = groups.at(-1);
    const { points } = beams[beam];
    const spacing = Math.abs((points[gate > 0 ? gate - 1 : 1]?.height ?? Number.POSITIVE_INFINITY) - height);
    // Less than the spacing by a margin, lest rounding part the gates of beams that sample the same height.
    if (group && lastGroupOf[beam] < groups.length - 1 && height - group[0].height < 0.9 * spacing) group.push(member);
    else groups.push([member]);
    lastGroupOf[beam] = groups.length - 1;
  }
  return groups.map((gates) => ({
    height: gates.reduce((sum, { height }) => sum + height, 0) / gates.length,
    gates: gates.sort((a, b) => b.steepness - a.steepness),
  }));
}

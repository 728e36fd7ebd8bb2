// Sorts the gates of all beams into layers, so that beams can be held against each other at one height.
import type { ScatterPoint } from "../geometry/link.ts";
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

/** The gates that have a peak, from the lowest up. */
function risingGates(beams: readonly BeamPeaks[]): (LayerGate & { point: ScatterPoint })[] {
  const all = [];
  for (let beam = 0; beam < beams.length; beam++) {
    const { points, peaks } = beams[beam];
    for (let gate = 0; gate < points.length; gate++)
      if (peaks[gate].length > 0) all.push({ beam, gate, point: points[gate] });
  }
  return all.sort((a, b) =>
    Math.abs(a.point.height - b.point.height) < TIE ? 0 : a.point.height < b.point.height ? -1 : 1,
  );
}

/** From the lowest up. A layer has at most one gate of a beam, and only gates that have a peak. */
export function layersOf(beams: readonly BeamPeaks[]): Layer[] {
  const layers: { height: number; gates: ReturnType<typeof risingGates> }[] = [];
  const lastLayerOf = beams.map(() => -1);
  let lowest = Number.NEGATIVE_INFINITY;
  for (const member of risingGates(beams)) {
    const { beam, gate, point } = member;
    const { points } = beams[beam];
    const spacing = Math.abs((points[gate > 0 ? gate - 1 : 1]?.height ?? Number.POSITIVE_INFINITY) - point.height);
    // Less than the spacing by a margin, lest rounding part the gates of beams that sample the same height.
    if (!(lastLayerOf[beam] < layers.length - 1 && point.height - lowest < 0.9 * spacing)) {
      lowest = point.height;
      layers.push({ height: lowest, gates: [] });
    }
    lastLayerOf[beam] = layers.length - 1;
    const layer = layers[layers.length - 1];
    const { gates } = layer;
    let place = gates.length;
    for (; place > 0 && Math.abs(gates[place - 1].point.bragg[2]) < Math.abs(point.bragg[2]) - TIE; place--)
      gates[place] = gates[place - 1];
    gates[place] = member;
    layer.height += (point.height - layer.height) / gates.length;
  }
  return layers;
}

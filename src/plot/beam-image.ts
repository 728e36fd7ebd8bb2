// One beam's spectra, pooled to the resolution that a panel can show.
import { range } from "d3-array";
import type { BeamSpectra } from "../profile/model.ts";
import { edgesOf } from "./raster.ts";

export interface BeamImage {
  /** The columns' edges, in m/s. */
  readonly velocityEdges: readonly number[];
  /** The rows' edges, in metres. */
  readonly heightEdges: readonly number[];
  /** [row][column], the strongest of the pooled bins, so that a narrow peak is not lost; NaN without data. */
  readonly power: Float32Array;
  /** [row][column], the marks of all the pooled bins. */
  readonly marks: Uint8Array;
}

/** Metres of height for a beam that has a single gate. */
const LONE_GATE = 100;

export function heightEdgesOf({ heights }: BeamSpectra): number[] {
  return edgesOf(heights, LONE_GATE);
}

/** From one end of the Nyquist interval to the other. */
export function velocityEdgesOf({ velocities }: BeamSpectra): number[] {
  return edgesOf(velocities, 1);
}

function everyNth(edges: readonly number[], stride: number): number[] {
  return [...range(0, edges.length - 1, stride), edges.length - 1].map((index) => edges[index]);
}

export function imageOf(beam: BeamSpectra, mostRows: number, mostColumns: number): BeamImage {
  const [gates, bins] = [beam.heights.length, beam.velocities.length];
  const [gatesPerRow, binsPerColumn] = [Math.ceil(gates / mostRows), Math.ceil(bins / mostColumns)];
  const columns = Math.ceil(bins / binsPerColumn);
  const power = new Float32Array(Math.ceil(gates / gatesPerRow) * columns).fill(Number.NaN);
  const marks = new Uint8Array(power.length);
  for (let gate = 0; gate < gates; gate++) {
    for (let bin = 0; bin < bins; bin++) {
      const index = Math.floor(gate / gatesPerRow) * columns + Math.floor(bin / binsPerColumn);
      const value = beam.power[gate * bins + bin];
      if (value > power[index] || Number.isNaN(power[index])) power[index] = value;
      marks[index] |= beam.marks[gate * bins + bin];
    }
  }
  return {
    velocityEdges: everyNth(velocityEdgesOf(beam), binsPerColumn),
    heightEdges: everyNth(heightEdgesOf(beam), gatesPerRow),
    power,
    marks,
  };
}

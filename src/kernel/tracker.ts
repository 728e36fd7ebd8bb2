// Hands a search over echoes to assembly/tracking, whose records.ts describes each field.
import type { Vector } from "../geometry/vector.ts";
import type { Kernels } from "./load.ts";
import type { Pointer, Workspace } from "./workspace.ts";

interface TrackerExports {
  searchBytes(layers: number, gates: number, most: number): number;
  searchPath(
    model: Pointer,
    layers: Pointer,
    layerCount: number,
    transitions: Pointer,
    gates: Pointer,
    peaks: Pointer,
    most: number,
    space: Pointer,
    picks: Pointer,
    rivals: Pointer,
  ): void;
}

export const REGIME = { noEchoYet: 1, clearAir: 2, precipitation: 4 } as const;
export const PICK = { peak: 0, folds: 1, gain: 2, size: 3 } as const;
/** Values in the record of a layer, a gate or a peak. */
const RECORD = 8;
const USUAL_TRANSITIONS = 18;

/** The most hypotheses alive at once. A scan with very many gates gets fewer, which bounds its memory to 32 MB. */
const HYPOTHESES = { most: 24, fewest: 4, timesGates: 1e6 };

/** How u, v, w or the fall speed goes on: it keeps the share `memory` of its departure from `mean`, and gains `noise`. */
export type Drift = readonly [memory: number, mean: number, noise: number];

export interface SearchModel {
  readonly unlikeCost: number;
  readonly missedEchoCost: number;
  readonly missedAirCost: number;
  readonly slowestFall: number;
  readonly fastestFall: number;
  readonly rivalWind: number;
}

export interface SearchResult {
  /** [gate][air, precipitation][PICK.size]. Peaks are numbered through all gates. */
  readonly picks: Float32Array;
  /** [layer]: the logarithm of the odds for the best path against the best with another wind. */
  readonly rivals: Float32Array;
}

/** Records of f32 that grow at the end. */
class Records {
  values: Float32Array;
  length = 0;

  /** `expected` is the number of values that there will probably be. */
  constructor(expected: number) {
    this.values = new Float32Array(expected);
  }

  add(a: number, b: number, c: number, d: number): void {
    const at = this.length;
    if (at + 4 > this.values.length) this.#grow();
    const { values } = this;
    values[at] = a;
    values[at + 1] = b;
    values[at + 2] = c;
    values[at + 3] = d;
    this.length = at + 4;
  }

  #grow(): void {
    const larger = new Float32Array(2 * this.length + 4);
    larger.set(this.values);
    this.values = larger;
  }
}

/** A search, built from the lowest layer up: a layer, then its transitions and its gates, each gate followed by its peaks. */
export class PathSearch {
  readonly #layers: Records;
  readonly #transitions: Records;
  readonly #gates: Records;
  readonly #peaks: Records;

  /** The expected numbers of layers and gates only save time. */
  constructor(layers = 0, gates = 0) {
    this.#layers = new Records(RECORD * layers);
    this.#transitions = new Records(2 * RECORD * USUAL_TRANSITIONS * layers);
    this.#gates = new Records(RECORD * gates);
    this.#peaks = new Records(2 * RECORD * gates);
  }

  /** `weight` is 0 where there is no prior. */
  addLayer(u: number, v: number, variance: number, weight: number): void {
    this.#layers.add(0, 0, u, v);
    this.#layers.add(variance, weight, 0, 0);
  }

  /** A way into the layer. `from` is a sum of `REGIME`s, and only the best `takers` of those hypotheses take it. */
  addTransition(
    from: number,
    to: number,
    cost: number,
    takers: number,
    u: Drift,
    v: Drift,
    w: Drift,
    fall: Drift,
  ): void {
    this.#layers.values[this.#layers.length - RECORD + 1]++;
    this.#transitions.add(from, to, cost, takers);
    for (let i = 0; i < 3; i++) this.#transitions.add(u[i], v[i], w[i], fall[i]);
  }

  addGate(bragg: Vector, span: number): void {
    this.#layers.values[this.#layers.length - RECORD]++;
    this.#gates.add(bragg[0], bragg[1], bragg[2], span);
    this.#gates.add(this.#peaks.length / RECORD, 0, 0, 0);
  }

  addPeak(
    velocity: number,
    variance: number,
    air: number,
    precipitation: number,
    power: number,
    width: number,
    weighted: number,
    mostLoss: number,
  ): void {
    this.#gates.values[this.#gates.length - 3]++;
    this.#peaks.add(velocity, variance, air, precipitation);
    this.#peaks.add(power, width, weighted, mostLoss);
  }

  run(kernels: Kernels, model: SearchModel): SearchResult {
    const layers = this.#layers.length / RECORD;
    const gates = this.#gates.length / RECORD;
    const length = 2 * PICK.size * gates;
    if (layers === 0) return { picks: new Float32Array(0), rivals: new Float32Array(0) };
    const most = Math.max(HYPOTHESES.fewest, Math.min(HYPOTHESES.most, Math.floor(HYPOTHESES.timesGates / gates)));
    return kernels.run((workspace: Workspace<TrackerExports>) => {
      const copy = ({ values, length }: Records): Pointer => workspace.copyIn(values.subarray(0, length));
      const { unlikeCost, missedEchoCost, missedAirCost, slowestFall, fastestFall, rivalWind } = model;
      const [picks, rivals] = [workspace.reserve(4 * length), workspace.reserve(4 * layers)];
      workspace.float32(picks, length).fill(-1);
      workspace.kernels.searchPath(
        workspace.copyIn(
          Float32Array.of(unlikeCost, missedEchoCost, missedAirCost, slowestFall, fastestFall, rivalWind),
        ),
        copy(this.#layers),
        layers,
        copy(this.#transitions),
        copy(this.#gates),
        copy(this.#peaks),
        most,
        workspace.reserve(workspace.kernels.searchBytes(layers, gates, most)),
        picks,
        rivals,
      );
      return { picks: workspace.float32(picks, length).slice(), rivals: workspace.float32(rivals, layers).slice() };
    });
  }
}

// Finds the pulses in a stream, with no knowledge of where the codes begin or of the oscillator's error.
//
// Short looks are decoded at every delay in the cycle of codes. The delay with the most power is the strongest path, and
// its turn from look to look is the carrier's offset.
import type { Fold, PulseFolder } from "../kernel/pulse-folder.ts";
import { sortedMedian } from "../statistics.ts";
import { MOST_CLOCK_ERROR, type Plan, samplesFor } from "./plan.ts";

/** Standard deviations by which a path's power stands above the usual, and its line's power over the noise in a bin. */
const THRESHOLD = { power: 5, line: 15 };
/** The share of the looks' unambiguous band that one trial of the carrier covers. */
const TRIAL_BAND = 0.7;

export interface Found {
  /** Samples from where the search began to a window that holds the path at its anchor. */
  readonly delay: number;
  /** Of the carrier, in radians a sample. */
  readonly turn: number;
}

interface Candidate extends Found {
  readonly power: number;
  readonly usual: number;
  /** [look][2], at the path and at a point without one. */
  readonly series: Float64Array;
  readonly empty: Float64Array;
}

/** What `search` must have after its start, and the block after it. */
export function samplesToSearch(plan: Plan, interval: number, looks: number): number {
  return samplesFor(plan, interval, Math.max(looks * plan.lookPulses, plan.blockPulses) + 2 * plan.codes.length + 1);
}

/** Where a parabola through three values peaks, in steps from the middle one. */
export function vertexOf(before: number, middle: number, after: number): number {
  const vertex = (before - after) / (2 * (before - 2 * middle + after));
  return Math.abs(vertex) <= 1 ? vertex : 0;
}

function powerAt(series: Float64Array, turn: number): number {
  const [stepRe, stepIm] = [Math.cos(turn), Math.sin(turn)];
  let re = 0;
  let im = 0;
  for (let i = 0; i < series.length; i += 2) {
    const turned = re * stepRe - im * stepIm + series[i];
    im = re * stepIm + im * stepRe + series[i + 1];
    re = turned;
  }
  return (re * re + im * im) / (series.length / 2);
}

/** In radians a look. A carrier is in the empty point too, and is not taken. */
function strongestLine({ series, empty, usual }: Candidate): number | undefined {
  const step = Math.PI / (series.length / 2);
  let [best, most] = [0, THRESHOLD.line * usual];
  for (let turn = -Math.PI; turn < Math.PI; turn += step) {
    const power = powerAt(series, turn);
    if (power > most && power > 4 * powerAt(empty, turn)) [best, most] = [turn, power];
  }
  if (most === THRESHOLD.line * usual) return undefined;
  const [before, after] = [-1, 1].map((side) => Math.sqrt(powerAt(series, best + side * step)));
  return best + step * vertexOf(before, Math.sqrt(most), after);
}

function strongestPath(folder: PulseFolder, plan: Plan, start: Fold, looks: number): Candidate {
  const { lookPulses, points, anchor, pointSpacing } = plan;
  const slot = plan.dwellBlocks + 1;
  const fold = { ...start };
  for (let look = 0; look < looks; look++) {
    folder.fold(fold, lookPulses, 1 / (look + 1), slot + look);
    fold.position += lookPulses * fold.interval;
    fold.phase += lookPulses * fold.interval * fold.turn;
  }
  const moments = folder.powers(slot, looks, 1);
  const powers = new Float64Array(points).map((_, point) => moments[2 * point]);
  let [top, least] = [1, 1];
  for (let point = 1; point < points - 1; point++) {
    if (powers[point] > powers[top]) top = point;
    if (powers[point] < powers[least]) least = point;
  }
  const seriesAt = (point: number): Float64Array =>
    new Float64Array(2 * looks).map((_, i) => folder.profiles[2 * ((slot + (i >> 1)) * points + point) + (i & 1)]);
  const peak = top + vertexOf(Math.sqrt(powers[top - 1]), Math.sqrt(powers[top]), Math.sqrt(powers[top + 1]));
  const [power, series, empty] = [powers[top], seriesAt(top), seriesAt(least)];
  return { delay: (peak - anchor) * pointSpacing, turn: start.turn, power, series, empty, usual: sortedMedian(powers) };
}

/** `start` has the turn and the interval of a perfect oscillator. */
export function search(folder: PulseFolder, plan: Plan, start: Fold, looks: number): Found | undefined {
  const [cycle, look] = [plan.codes.length * start.interval, plan.lookPulses * start.interval];
  const band = (4 * Math.PI * MOST_CLOCK_ERROR * plan.transmitter.frequency) / plan.sampleRate;
  const trials = Math.ceil(band / ((2 * Math.PI * TRIAL_BAND) / look));
  let best: Candidate | undefined;
  for (let trial = 0; trial < trials; trial++) {
    const turn = start.turn + band * ((trial + 0.5) / trials - 0.5);
    for (let offset = 0; offset < cycle; offset += (plan.points - 3) * plan.pointSpacing) {
      const path = strongestPath(folder, plan, { ...start, position: start.position + offset, turn }, looks);
      if (!(best && best.power >= path.power)) best = { ...path, delay: path.delay + offset };
    }
  }
  if (!best || !(best.power > best.usual * (1 + THRESHOLD.power / Math.sqrt(looks)))) return undefined;
  const line = strongestLine(best);
  return line === undefined ? undefined : { delay: (best.delay + cycle) % cycle, turn: best.turn + line / look };
}

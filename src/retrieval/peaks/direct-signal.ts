// Finds the transmitter's pulse as it reaches a remote receiver by the straight path. It lies at half the baseline and
// at zero Doppler, so where it seems to lie gives the receiver's errors of time and frequency.
//
// It is a line as narrow as the window allows, which the air's echo is not. It ends with the pulse, as a carrier and
// ground clutter do not. And it is the first arrival: a reflection can be stronger, but no echo is earlier.
import type { Kernels } from "../../kernel/load.ts";
import type { Beam } from "../../observation/beams.ts";
import { gateDepthOf, RANGE_DEVIATION, velocityAxisOf } from "../../observation/dwell.ts";
import type { Dwell, SpectraDwell, VelocityDwell } from "../../observation/model.ts";
import type { SpectraSettings } from "../../options/retrieval.ts";
import { estimateSpectra } from "../../spectra/estimate.ts";
import { windowResponse } from "../../spectra/window.ts";
import { fromDecibels, median, wrapBin } from "../../statistics.ts";

/** The direct signal in one dwell. */
export interface Arrival {
  /** Its seeming radial velocity, and the variance of that. */
  readonly velocity: number;
  readonly variance: number;
  /** Metres at which it seems to lie; NaN if the gates show too little of it to tell. */
  readonly range: number;
  /** Metres: what the pulse's unknown shape leaves in doubt. */
  readonly rangeError: number;
}

/** One dwell's strongest narrow line. Its lists are by gate, from the nearest. */
interface Line extends Pick<Arrival, "velocity" | "variance"> {
  /** Its power over the floor beside it; 0 where it does not show. */
  readonly powers: readonly number[];
  /** Its power in units of that floor. */
  readonly contrasts: readonly number[];
}

type Measured = SpectraDwell | VelocityDwell;

/** 20 dB: by how much the line stands above the bins beside it, and above itself just after the pulse. */
const CONTRAST = 100;
/** A path before the strongest counts if it has this share of its power, and stands so far above the floor. */
const EARLIER_PATH = { share: 0.01, contrast: 10 };
/** Pulse depths from its centre within which a path shows, and by which it must have ended. */
const PATH = { reach: 1.5, end: 3 };
/** Bins on each side that hold a tone's main lobe under every window. */
const LOBE = 3;
/** Bins² that an oscillator's noise may add to a line's variance, and the most that a tone has without a window. */
const BROADENING = 0.2;
const UNWINDOWED_VARIANCE = 0.8;
/** m/s: the greatest spectral width of a tone in an instrument's moments, and the error of its velocity there. */
const MOMENT = { width: 0.3, error: 0.01 };
/** In pulse depths: the error of a range when gates lie on both sides of the pulse, and on one. */
const RANGE_ERROR = { inside: 0.05, atEdge: 0.15 };
/** Echoes before a path are the air's if they have this share of the power of those after it. */
const AIR_BEFORE = 0.25;

function lineInSpectra(dwell: SpectraDwell, gates: readonly number[]): Line | undefined {
  const { bins, zeroBin, step } = velocityAxisOf(dwell);
  const { data } = dwell.spectra;
  const at = (gate: number, bin: number): number => data[gate * bins + wrapBin(bin, bins)];
  const floorOf = (gate: number, bin: number): number => (at(gate, bin - LOBE - 1) + at(gate, bin + LOBE + 1)) / 2;
  // A carrier is as strong in the farthest gate.
  const far = bins * gates[gates.length - 1];
  let [top, bin, most] = [gates[0], 0, 0];
  for (const gate of gates) {
    for (let k = 0; k < bins; k++) {
      const power = data[gate * bins + k];
      // Nearly every bin fails against one side of its floor alone.
      if (k > LOBE && 2 * power <= CONTRAST * data[gate * bins + k - LOBE - 1]) continue;
      const own = power - 2 * (data[far + k] || 0);
      if (own > most && power > CONTRAST * floorOf(gate, k)) [top, bin, most] = [gate, k, own];
    }
  }
  let [sum, moment, square] = [0, 0, 0];
  for (let offset = -LOBE; offset <= LOBE; offset++) {
    const power = at(top, bin + offset) - floorOf(top, bin);
    [sum, moment, square] = [sum + power, moment + offset * power, square + offset * offset * power];
  }
  const { window = "hann" } = dwell;
  const widest = window === "rectangular" ? UNWINDOWED_VARIANCE : windowResponse(window).variance + BROADENING;
  if (!(most > 0 && square / sum - (moment / sum) ** 2 < widest)) return undefined;
  const contrasts = gates.map((gate) => at(gate, bin) / floorOf(gate, bin));
  return {
    velocity: (zeroBin - bin - moment / sum) * step,
    variance: (step * step * floorOf(top, bin)) / (sum * (dwell.averages ?? 1)),
    powers: gates.map((gate, i) => (contrasts[i] > 3 ? at(gate, bin) - floorOf(gate, bin) : 0)),
    contrasts,
  };
}

function snrsOf({ snr }: VelocityDwell, gates: readonly number[]): number[] {
  return gates.map((gate) => fromDecibels(snr?.data[gate] ?? Number.NaN) || 0);
}

function lineInVelocities(dwell: VelocityDwell, gates: readonly number[]): Line | undefined {
  const snrs = snrsOf(dwell, gates);
  const top = gates[snrs.indexOf(Math.max(...snrs))];
  const velocity = dwell.velocities.data[top];
  if (!(Math.max(...snrs) > CONTRAST && Number.isFinite(velocity)) || Number(dwell.width?.data[top]) > MOMENT.width)
    return undefined;
  const isOfLine = (gate: number): boolean => Math.abs(dwell.velocities.data[gate] - velocity) < MOMENT.width;
  return {
    velocity,
    variance: MOMENT.error ** 2,
    powers: snrs,
    contrasts: snrs.map((snr, i) => (isOfLine(gates[i]) ? snr : 0)),
  };
}

/**
 * The centre of the amplitudes about the gate `top`, which holds for a pulse of any symmetric shape. Where the gates
 * begin within the pulse, it is the centre of a Gaussian through the first two.
 */
function placeOf(
  ranges: readonly number[],
  powers: readonly number[],
  top: number,
  depth: number,
): Pick<Arrival, "range" | "rangeError"> {
  if (top === 0) {
    const shift = ((RANGE_DEVIATION * depth) ** 2 * Math.log(powers[1] / powers[0])) / (ranges[1] - ranges[0]);
    const range = (ranges[0] + ranges[1]) / 2 + shift;
    return Number.isFinite(range)
      ? { range, rangeError: RANGE_ERROR.atEdge * depth }
      : { range: Number.NaN, rangeError: depth / 2 };
  }
  let [sum, moment] = [0, 0];
  for (const [gate, range] of ranges.entries()) {
    const amplitude = Math.abs(range - ranges[top]) < PATH.reach * depth ? Math.sqrt(powers[gate]) : 0;
    [sum, moment] = [sum + amplitude, moment + amplitude * range];
  }
  return { range: moment / sum, rangeError: RANGE_ERROR.inside * depth };
}

/** With the index of its strongest gate. */
function firstArrival(
  line: Line,
  ranges: readonly number[],
  depth: number,
  contrast: number,
): (Arrival & { gate: number }) | undefined {
  const { velocity, variance, powers, contrasts } = line;
  const strongest = powers.indexOf(Math.max(...powers));
  const after = ranges.findIndex((range) => range > ranges[strongest] + PATH.reach * depth);
  const isQuiet = (range: number, gate: number): boolean =>
    after > 0 &&
    gate >= after &&
    (gate === after || range <= ranges[strongest] + PATH.end * depth) &&
    powers[strongest] > contrast * powers[gate];
  if (!(contrasts[strongest] > contrast && ranges.some(isQuiet))) return undefined;
  const gate = powers.findIndex(
    (power, i) =>
      power >= EARLIER_PATH.share * powers[strongest] &&
      contrasts[i] > EARLIER_PATH.contrast &&
      !(powers[i + 1] > power),
  );
  return { velocity, variance, gate, ...placeOf(ranges, powers, gate, depth) };
}

/** By gate: the power of echoes that are broader than a line, over the period. 0 where noise could explain it. */
function broadPowers(dwells: readonly Measured[], gates: readonly number[]): number[] {
  const [first] = dwells;
  if ("velocities" in first) {
    const snrs = dwells.map((dwell) => snrsOf(dwell as VelocityDwell, gates));
    return gates.map((_, i) => median(snrs.map((own) => own[i]))).map((snr) => (snr > 0.1 ? snr : 0));
  }
  const bins = first.spectra.shape[1];
  const scatter = 4 / Math.sqrt(dwells.length * (first.averages ?? 1));
  return gates.map((gate) => {
    const sum = new Float64Array(bins);
    for (const { spectra } of dwells as SpectraDwell[])
      for (let k = 0; k < bins; k++) sum[k] += spectra.data[gate * bins + k] || 0;
    sum.sort();
    // The highest bins that a line cannot fill.
    const excess = sum[Math.max(bins - 2 * (LOBE + 1), bins >> 1)] / sum[bins >> 1] - 1;
    return excess > scatter ? excess : 0;
  });
}

/** For each dwell, or undefined unless a third of them show it. */
export function findDirectSignal(
  kernels: Kernels,
  { header, dwells }: Beam,
  baseline: number,
  settings: SpectraSettings,
): (Arrival | undefined)[] | undefined {
  const depth = gateDepthOf(header);
  const gates = [...header.ranges.keys()].sort((a, b) => header.ranges[a] - header.ranges[b]);
  const ranges = gates.map((gate) => header.ranges[gate]);
  if (gates.length < 2) return undefined;
  // Without an offset the direct signal is the series' mean, so that must stay.
  const plain = { ...settings, dcRemoval: false, transientFilter: false };
  const measured = dwells.map(
    (dwell: Dwell): Measured => ("iq" in dwell ? estimateSpectra(kernels, dwell, plain).dwell : dwell),
  );
  // Gates that begin well after the baseline were not placed to see it, and a patch of clutter in them looks much the same.
  const contrast = ranges[0] < baseline / 2 + depth ? CONTRAST : CONTRAST ** 2;
  const arrivals = measured.map((dwell) => {
    const line = "spectra" in dwell ? lineInSpectra(dwell, gates) : lineInVelocities(dwell, gates);
    return line && firstArrival(line, ranges, depth, contrast);
  });
  const seen = arrivals.flatMap((arrival) => (arrival ? ranges[arrival.gate] : []));
  if (3 * seen.length < dwells.length) return undefined;
  const [earliest, latest] = [Math.min(...seen) - PATH.reach * depth, Math.max(...seen) + PATH.reach * depth];
  const broad = broadPowers(measured, gates);
  const [before, after] = [(range: number) => range < earliest, (range: number) => range > latest].map((isThere) =>
    Math.max(0, ...broad.filter((_, i) => isThere(ranges[i]))),
  );
  return before > AIR_BEFORE * after ? undefined : arrivals;
}

// Finds the transmitter's pulse as it reaches a remote receiver by the straight path. It lies at half the baseline and
// at zero Doppler, so where it seems to lie gives the receiver's errors of time and frequency.

import type { Kernels } from "../../kernel/load.ts";
import type { Beam } from "../../observation/beams.ts";
import { gateDepthOf, RANGE_DEVIATION, velocityAxisOf } from "../../observation/dwell.ts";
import type { Dwell, SpectraDwell } from "../../observation/model.ts";
import type { SpectraSettings } from "../../options/retrieval.ts";
import { estimateSpectra } from "../../spectra/estimate.ts";
import { fromDecibels, sortedMedian, wrapBin } from "../../statistics.ts";

export interface DirectSignal {
  /** [dwell]: its seeming radial velocity. */
  readonly velocities: readonly number[];
  /** Metres at which it seems to lie; NaN if the gates show too little of it to tell. */
  readonly range: number;
}

/** One dwell's strongest narrow line near the baseline. */
interface Line {
  readonly velocity: number;
  /** [gate searched]: its power over the floor beside it; 0 where it does not show. */
  readonly powers: readonly number[];
}

/** Metres about half the baseline that are searched: a clock that is 3 µs off. */
const SEARCHED = 450;
/** 20 dB: by how much the line stands above the bins beside it, and above itself two pulse lengths later. */
const CONTRAST = 100;
/** Bins on each side that hold a tone's main lobe under every window. */
const LOBE = 3;

function lineInSpectra(dwell: SpectraDwell, gates: readonly number[], contrast: number): Line | undefined {
  const { bins, zeroBin, step } = velocityAxisOf(dwell);
  const at = (gate: number, bin: number): number => dwell.spectra.data[gate * bins + wrapBin(bin, bins)];
  const floorOf = (gate: number, bin: number): number => (at(gate, bin - LOBE - 1) + at(gate, bin + LOBE + 1)) / 2;
  let [top, bin] = [gates[0], 0];
  for (const gate of gates) for (let k = 0; k < bins; k++) if (at(gate, k) > at(top, bin)) [top, bin] = [gate, k];
  if (!(at(top, bin) > contrast * floorOf(top, bin))) return undefined;
  let [sum, moment] = [0, 0];
  for (let offset = -LOBE; offset <= LOBE; offset++) {
    sum += at(top, bin + offset);
    moment += offset * at(top, bin + offset);
  }
  const powers = gates.map((gate) => (at(gate, bin) > 3 * floorOf(gate, bin) ? at(gate, bin) - floorOf(gate, bin) : 0));
  return { velocity: (zeroBin - bin - moment / sum) * step, powers };
}

function lineIn(
  kernels: Kernels,
  dwell: Dwell,
  gates: readonly number[],
  contrast: number,
  settings: SpectraSettings,
): Line | undefined {
  if ("spectra" in dwell) return lineInSpectra(dwell, gates, contrast);
  if ("velocities" in dwell) {
    const powers = gates.map((gate) => fromDecibels(dwell.snr?.data[gate] ?? Number.NaN) || 0);
    const velocity = dwell.velocities.data[gates[powers.indexOf(Math.max(...powers))]];
    return Math.max(...powers) > contrast && Number.isFinite(velocity) ? { velocity, powers } : undefined;
  }
  // Without an offset the direct signal is the series' mean, so that must stay.
  const [first, end] = [Math.min(...gates), Math.max(...gates) + 1];
  const size = 2 * dwell.iq.shape[1];
  const iq = {
    shape: [end - first, ...dwell.iq.shape.slice(1)],
    data: dwell.iq.data.subarray(first * size, end * size),
  };
  const plain = { ...settings, dcRemoval: false, transientFilter: false };
  return lineInSpectra(
    estimateSpectra(kernels, { ...dwell, iq }, plain).dwell,
    gates.map((gate) => gate - first),
    contrast,
  );
}

/** The centre of a Gaussian of `variance` m² through the strongest gate and the stronger one beside it. */
function centreOf(ranges: readonly number[], powers: readonly number[], top: number, variance: number): number {
  const side = (powers[top - 1] ?? 0) > (powers[top + 1] ?? 0) ? top - 1 : top + 1;
  if (!(powers[side] > 0)) return top > 0 ? ranges[top] : Number.NaN;
  return (
    (ranges[top] + ranges[side]) / 2 + (variance * Math.log(powers[side] / powers[top])) / (ranges[side] - ranges[top])
  );
}

/** Undefined unless most dwells show a strong narrow line near the baseline that ends with the pulse, as clutter does not. */
export function findDirectSignal(
  kernels: Kernels,
  { header, dwells }: Beam,
  baseline: number,
  settings: SpectraSettings,
): DirectSignal | undefined {
  const depth = gateDepthOf(header);
  const gates = [...header.ranges.keys()]
    .filter((gate) => Math.abs(header.ranges[gate] - baseline / 2 - depth) < SEARCHED + depth)
    .sort((a, b) => header.ranges[a] - header.ranges[b]);
  if (gates.length < 2) return undefined;
  // Gates that begin well after the baseline were not placed to see it, and a patch of clutter in them looks much the same.
  const contrast = header.ranges[gates[0]] < baseline / 2 + depth ? CONTRAST : CONTRAST ** 2;
  const lines = dwells.map((dwell) => lineIn(kernels, dwell, gates, contrast, settings));
  const seen = lines.filter((line) => line !== undefined);
  if (2 * seen.length <= lines.length) return undefined;

  const ranges = gates.map((gate) => header.ranges[gate]);
  const powers = gates.map((_, i) => sortedMedian(Float64Array.from(seen, (line) => line.powers[i])));
  const top = powers.indexOf(Math.max(...powers));
  const later = ranges.findIndex((range) => range > ranges[top] + 1.5 * depth);
  if (!(powers[top] > contrast * powers[later])) return undefined;

  // A dwell without the line keeps the last offset that was measured.
  let last = seen[0].velocity;
  const velocities = lines.map((line) => {
    last = line?.velocity ?? last;
    return last;
  });
  return { velocities, range: centreOf(ranges, powers, top, (RANGE_DEVIATION * depth) ** 2) };
}

// The sampling of a planned radar: what its layout states, and what an engineer would choose for the rest.
//
// No choice depends on the listed heights or on where a receiver stands, so that one radar has one reach.
import { dataError } from "../errors.ts";
import { pointing } from "../geometry/vector.ts";
import type { Layout, Sampling } from "./layout.ts";
import { endsOf } from "./placement.ts";

/** The sampling that all links of a plan share. */
export interface PlannedSampling extends Required<Sampling> {
  readonly coherentIntegrations: number;
  /** Seconds between samples, after coherent integration. */
  readonly sampleInterval: number;
  /** Periodograms in each spectrum. */
  readonly averages: number;
  /** Dwell times in one cycle through all links. */
  readonly turns: number;
  /** Dwells of each link in one averaging period. */
  readonly cycles: number;
}

/** Seconds, and minutes. */
export const DEFAULT_DWELL = 30;
export const DEFAULT_AVERAGE = 30;
/** m/s. The default Nyquist velocity holds this much horizontal and vertical motion on every link. */
const DESIGN_WIND = { horizontal: 40, vertical: 5 };
/** m/s. It holds rain on a vertical beam, and is half of what a remote receiver of that beam needs. */
const LEAST_NYQUIST = 12.5;
/** Two bins to a standard deviation resolve an echo well. */
const BINS_PER_WIDTH = 2;
const DEFAULT_BINS = { least: 64, most: 1024 };

/** For each link, its place in the cycle of dwells. Links with the same turn record together. */
export function turnsOf(layout: Layout): number[] {
  const beams = layout.links.map((link, index) => {
    if (layout.recording) return layout.recording === "together" ? 0 : index;
    const [transmitter, receiver] = endsOf(layout, link);
    const isReceiverSteered = link.beamOrigin === "receiver" && receiver !== transmitter;
    const azimuth = link.elevation === 90 ? 0 : ((link.azimuth % 360) + 360) % 360;
    return isReceiverSteered ? index : `${azimuth} ${link.elevation} ${transmitter.name}`;
  });
  const distinct = [...new Set(beams)];
  return beams.map((beam) => distinct.indexOf(beam));
}

/** Whether `recording` says something other than the default, which is what a radar's parts allow. */
export function overridesTurns(layout: Layout): boolean {
  return turnsOf(layout).join() !== turnsOf({ ...layout, recording: undefined }).join();
}

/** A remote receiver sees at most twice the velocities that the beams' own does. With twice the bins, they keep their width. */
function defaultIntegrations(layout: Layout, pulsePeriod: number, wavelength: number): number {
  const speeds = layout.links.map(({ elevation }) => {
    const [, level, up] = pointing(0, elevation);
    return DESIGN_WIND.horizontal * level + DESIGN_WIND.vertical * Math.abs(up);
  });
  const half = Math.floor(wavelength / (8 * Math.max(LEAST_NYQUIST, ...speeds) * pulsePeriod));
  return layout.links.some((link) => new Set(endsOf(layout, link)).size > 1) ? half : 2 * half;
}

function defaultBins(wanted: number, samples: number): number {
  const resolving = Math.min(2 ** Math.ceil(Math.log2(wanted)), 2 ** Math.floor(Math.log2(samples)));
  return Math.min(Math.max(resolving, DEFAULT_BINS.least), DEFAULT_BINS.most);
}

/** `turbulence`, in m/s, sets the narrowest echo that the spectra must resolve. */
export function samplingOf(
  layout: Layout,
  pulsePeriod: number,
  wavelength: number,
  turbulence: number,
): PlannedSampling {
  const { dwell = DEFAULT_DWELL, average = DEFAULT_AVERAGE, nyquistVelocity: stated } = layout.sampling ?? {};
  if (pulsePeriod <= layout.pulseWidth) {
    const pulse = Number((layout.pulseWidth * 1e6).toPrecision(6));
    throw dataError("sampling.pulsePeriod", `must be longer than the pulse, ${pulse} µs`);
  }
  const coherentIntegrations = Math.max(
    1,
    stated ? Math.floor(wavelength / (4 * stated * pulsePeriod)) : defaultIntegrations(layout, pulsePeriod, wavelength),
  );
  const sampleInterval = coherentIntegrations * pulsePeriod;
  const nyquistVelocity = wavelength / (4 * sampleInterval);
  const samples = dwell / sampleInterval;
  const bins = layout.sampling?.bins ?? defaultBins((2 * nyquistVelocity * BINS_PER_WIDTH) / turbulence, samples);
  const averages = Math.floor(samples / bins);
  if (averages < 1) {
    const needed = (bins * sampleInterval).toPrecision(3);
    throw dataError("sampling.dwell", `${dwell} s is less than the ${needed} s that ${bins} bins take`);
  }
  const turns = Math.max(...turnsOf(layout)) + 1;
  const cycles = (60 * average) / (turns * dwell);
  if (cycles < 1) {
    const problem = `${average} minutes is less than one cycle of the beams, ${turns * dwell} s`;
    throw dataError("sampling.average", problem);
  }
  return {
    dwell,
    average,
    pulsePeriod,
    nyquistVelocity,
    bins,
    coherentIntegrations,
    sampleInterval,
    averages,
    turns,
    cycles,
  };
}

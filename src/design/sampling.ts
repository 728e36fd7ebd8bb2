// The sampling of a planned radar: what its layout states, and what an engineer would choose for the rest.
import { dataError } from "../errors.ts";
import { length } from "../geometry/vector.ts";
import { LIGHT_SPEED } from "../observation/dwell.ts";
import type { Layout, Sampling } from "./layout.ts";
import { endsOf, type PlacedLink } from "./placement.ts";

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
/** A pulse period of twice the longest delay leaves second-trip echoes weak. */
const PERIOD_PER_DELAY = 2;
/** About the most that a profiler's transmitter stands. */
const GREATEST_DUTY = 0.1;
/** m/s. The default Nyquist velocity holds this much horizontal and vertical motion on every link. */
const DESIGN_WIND = { horizontal: 40, vertical: 5 };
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

function extremesOf(links: readonly PlacedLink[]): { range: number; velocity: number; bragg: number } {
  let [range, velocity, bragg] = [0, 0, 1];
  for (const point of links.flatMap((link) => link.points)) {
    const [east, north, up] = point.bragg;
    const fastest = DESIGN_WIND.horizontal * Math.hypot(east, north) + DESIGN_WIND.vertical * Math.abs(up);
    range = Math.max(range, point.range);
    velocity = Math.max(velocity, fastest);
    bragg = Math.min(bragg, length(point.bragg));
  }
  return { range, velocity, bragg };
}

function defaultBins(wanted: number, samples: number): number {
  const resolving = Math.min(2 ** Math.ceil(Math.log2(wanted)), 2 ** Math.floor(Math.log2(samples)));
  return Math.min(Math.max(resolving, DEFAULT_BINS.least), DEFAULT_BINS.most);
}

/** `turbulence`, in m/s, sets the narrowest echo that the spectra must resolve. */
export function samplingOf(
  layout: Layout,
  links: readonly PlacedLink[],
  wavelength: number,
  turbulence: number,
): PlannedSampling {
  const extremes = extremesOf(links);
  const {
    dwell = DEFAULT_DWELL,
    average = DEFAULT_AVERAGE,
    pulsePeriod = Math.max((PERIOD_PER_DELAY * 2 * extremes.range) / LIGHT_SPEED, layout.pulseWidth / GREATEST_DUTY),
    nyquistVelocity: wanted = extremes.velocity,
  } = layout.sampling ?? {};
  if (pulsePeriod <= layout.pulseWidth) {
    const pulse = Number((layout.pulseWidth * 1e6).toPrecision(6));
    throw dataError("sampling.pulsePeriod", `must be longer than the pulse, ${pulse} µs`);
  }
  const coherentIntegrations = Math.max(1, Math.floor(wavelength / (4 * wanted * pulsePeriod)));
  const sampleInterval = coherentIntegrations * pulsePeriod;
  const nyquistVelocity = wavelength / (4 * sampleInterval);
  const samples = dwell / sampleInterval;
  const bins =
    layout.sampling?.bins ??
    defaultBins((2 * nyquistVelocity * BINS_PER_WIDTH) / (turbulence * extremes.bragg), samples);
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

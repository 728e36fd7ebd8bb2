// Simulates one averaging period of a planned radar, and retrieves its winds.
import { DEFAULT_AIR, endsOf } from "../../../src/design/internal.ts";
import { evaluateLayout, type FreeOscillator, type Layout, type LayoutSite } from "../../../src/design/mod.ts";
import { pointing, scale } from "../../../src/internal.ts";
import { BraggwindError, retrieveWinds } from "../../../src/mod.ts";
import type { TrialLevel } from "../../../src/plot/internal.ts";
import { type Simulation, type SimulationOptions, simulate, type WindField } from "../../../src/simulate/mod.ts";

export interface Trial {
  /** Minutes. */
  readonly average: number;
  readonly levels: readonly TrialLevel[];
  /** The parts of the layout that the simulator does not make, in words. The planned errors are without them too. */
  readonly leftOut: readonly string[];
}

/** Degrees: where the wind blows to at the ground, and how far it veers up to the highest height. */
const WIND = { heading: 30, veering: 90 };

function isFree(site: LayoutSite): site is LayoutSite & { oscillator: FreeOscillator } {
  return typeof site.oscillator === "object";
}

function hearsDirectly(site: LayoutSite): boolean {
  return isFree(site) && site.oscillator.directSignal !== false;
}

/** The simulator gives the direct signal to all remote receivers or to none. */
function simplified({ clutter, ...layout }: Layout): [Layout, leftOut: string[]] {
  const { specular, ...atmosphere } = layout.atmosphere ?? {};
  const deaf = layout.sites.some(hearsDirectly)
    ? layout.sites.filter((site) => isFree(site) && !hearsDirectly(site))
    : [];
  const sites = layout.sites.map((site) => (deaf.includes(site) ? { ...site, oscillator: undefined } : site));
  const leftOut = [
    ...(specular ? ["specular reflection"] : []),
    ...(clutter ? ["ground clutter"] : []),
    ...deaf.map(({ name }) => `the oscillator of ${name}`),
  ];
  return [{ ...layout, atmosphere, sites }, leftOut];
}

/** Each free oscillator is off by its rms difference, to one side or the other as the seed's bits have it. */
function oscillatorOptions(layout: Layout, frequency: number, seed: number): SimulationOptions {
  const ends = layout.links.map((link) => endsOf(layout, link));
  const remote = [...new Set(ends.flatMap(([transmitter, receiver]) => (receiver === transmitter ? [] : receiver)))];
  if (!remote.some(isFree)) return {};
  const frequencyOffset = remote.map((site, i) =>
    isFree(site) ? site.oscillator.stability * frequency * (-1) ** (seed >> i) : 0,
  );
  return { frequencyOffset, directSignal: remote.some(hearsDirectly) };
}

/** The simulator's own advice names options that the page does not have. */
function simulateWithinLimits(layout: Layout, options: SimulationOptions): Simulation {
  try {
    return simulate(layout, options);
  } catch (cause) {
    if (!(cause instanceof BraggwindError && cause.code === "limit-exceeded")) throw cause;
    const advice = "Shorten the averaging, or use fewer heights or spectral bins.";
    throw new BraggwindError(cause.code, `One period holds too many spectra to simulate. ${advice}`, { cause });
  }
}

/** The wind has the plan's typical speed at every height, since the planned errors are for that speed. */
export async function tryLayout(given: Layout, seed: number, target?: number): Promise<Trial> {
  const { pulsePeriod } = evaluateLayout(given, { target }).radar;
  const [layout, leftOut] = simplified({ ...given, sampling: { ...given.sampling, pulsePeriod } });
  const { levels: planned, radar } = evaluateLayout(layout);
  const heights = planned.map(({ height }) => height);
  const speed = layout.atmosphere?.windSpeed ?? DEFAULT_AIR.windSpeed;
  const wind: WindField = (height) =>
    scale(pointing(WIND.heading + (WIND.veering * height) / heights[heights.length - 1], 0), speed);
  const options = { seed, wind, wideVolume: true, ...oscillatorOptions(layout, radar.frequency, seed) };
  const { observation, trueWind } = simulateWithinLimits(layout, options);
  const [profile] = await retrieveWinds(observation, { average: radar.average, heights });
  const levels = planned.map(({ height, horizontalError }, i): TrialLevel => {
    const level = profile.levels[i];
    const [u, v, uError, vError] = [level.u, level.v, level.uError, level.vError].map((value) =>
      level.quality === "good" && value !== null ? value : Number.NaN,
    );
    const truth = trueWind(height, profile);
    return {
      height,
      trueU: truth.u,
      trueV: truth.v,
      u,
      v,
      plannedError: horizontalError ?? Number.NaN,
      statedError: Math.hypot(uError, vError),
      actualError: Math.hypot(u - truth.u, v - truth.v),
    };
  });
  return { average: radar.average, levels, leftOut };
}

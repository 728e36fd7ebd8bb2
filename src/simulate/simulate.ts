import { type ExampleName, exampleLayout } from "../design/examples.ts";
import type { Layout } from "../design/layout.ts";
import { validateLayout } from "../design/validate.ts";
import type { Observation, Site } from "../observation/model.ts";
import { splitIntoPeriods } from "../observation/periods.ts";
import { formatTime, parseTime } from "../observation/time.ts";
import { flowOf } from "./flow.ts";
import { defaultLayout } from "./layouts.ts";
import { observe } from "./observe.ts";
import { type SimulationOptions, type SimulationSettings, simulationSettings } from "./options.ts";
import { type Radar, radarOf } from "./radar.ts";
import { checkedWind, meanWind, type TrueProfile, type TrueWind, trueLayers } from "./truth.ts";
import { namedWind } from "./winds.ts";

/** Simulated data, and the truth behind them. Gusts are chance, and no part of the truth. */
export interface Simulation {
  readonly observation: Observation;
  /** One profile for each of the layout's averaging periods. */
  readonly truth: TrueProfile[];
  /** The mean wind above the site at any height in metres, over a period such as a retrieved profile: by default, all dwells'. */
  trueWind(height: number, period?: { readonly start: string; readonly end: string }): TrueWind;
}

/** Where a built-in radar stands, since some output formats need a position: the Great Plains, home of low-level jets. */
export const NOMINAL_SITE: Site = { latitude: 37, longitude: -98, altitude: 400 };

/**
 * Simulates what a radar would record. `layout` may be an example's name; without it, a radar is chosen that suits
 * the technique.
 *
 * @throws {BraggwindError} naming the field of the layout or the option at fault.
 * @example
 * ```ts
 * const { observation, trueWind } = simulate("hybrid", { seed: 7, rain: true });
 * const [profile] = await retrieveWinds(observation);
 * console.log(profile.levels[0].u, trueWind(profile.levels[0].height).u);
 * ```
 */
export function simulate(layout?: Layout | ExampleName, options?: SimulationOptions): Simulation {
  const settings = simulationSettings(options);
  return run(radarOf(layoutOf(layout, settings), settings, typeof layout === "object" ? {} : NOMINAL_SITE), settings);
}

export function layoutOf(layout: Layout | ExampleName | undefined, settings: SimulationSettings): Layout {
  const given = layout ?? defaultLayout(settings.technique);
  return typeof given === "string" ? exampleLayout(given) : validateLayout(given);
}

export function run(radar: Radar, settings: SimulationSettings): Simulation {
  const { heights, sampling } = radar.plan;
  const shape = { ...settings, seconds: radar.seconds, middle: (heights[0] + heights[heights.length - 1]) / 2 };
  const wind = typeof settings.wind === "string" ? namedWind(settings.wind, shape) : checkedWind(settings.wind);
  const flow = flowOf(wind, settings);
  const dwells = observe(radar, flow, settings);

  const periods = splitIntoPeriods(dwells, sampling.average).map(({ start, end }) => ({
    start: formatTime(start),
    end: formatTime(end),
  }));
  const whole = { start: periods[0].start, end: periods[periods.length - 1].end };
  const secondsAt = (time: string): number => (parseTime(time) - settings.start) / 1000;
  const trueWind: Simulation["trueWind"] = (height, { start, end } = whole) =>
    meanWind((up, seconds) => flow([0, 0, up], seconds), height, secondsAt(start), secondsAt(end));
  return {
    observation: {
      format: "braggwind-observation",
      version: 1,
      site: radar.site,
      dwells,
    },
    truth: periods.map((period) => ({
      ...period,
      levels: heights.map((height) => trueWind(height, period)),
      ...trueLayers((secondsAt(period.start) + secondsAt(period.end)) / 2, settings, radar.site.longitude),
    })),
    trueWind,
  };
}

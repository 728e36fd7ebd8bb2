import type { Observation } from "../observation/model.ts";
import { validateObservation } from "../observation/validate.ts";
import { optionsSchema, resolveOptions } from "../options/definition.ts";
import { type StationOption, withStation } from "../options/station.ts";
import { HealthMonitor, withBeams } from "../products/health/monitor.ts";
import { HEALTH_OPTIONS, type HealthOptions } from "../products/health/options.ts";
import type { RadarHealth } from "../profile/health.ts";
import { processObservation } from "./retrieve.ts";
import { processorSettings } from "./settings.ts";

export async function assess(input: Observation, options: HealthOptions & StationOption = {}): Promise<RadarHealth> {
  const chosen = resolveOptions(optionsSchema(HEALTH_OPTIONS), withStation(HEALTH_OPTIONS, options));
  const settings = { ...processorSettings(chosen), exclude: options?.station?.exclude };
  const observation = validateObservation(input);
  const monitor = new HealthMonitor();
  await processObservation(observation, settings, (period) => monitor.add(period));
  return withBeams(monitor.report(observation.site));
}

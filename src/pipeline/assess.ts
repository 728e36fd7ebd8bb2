import type { Observation } from "../observation/model.ts";
import { validateObservation } from "../observation/validate.ts";
import { optionsSchema, resolveOptions } from "../options/definition.ts";
import { HealthMonitor, withBeams } from "../products/health/monitor.ts";
import { HEALTH_OPTIONS, type HealthOptions } from "../products/health/options.ts";
import type { RadarHealth } from "../profile/health.ts";
import { processObservation } from "./retrieve.ts";
import { processorSettings } from "./settings.ts";

export async function assess(input: Observation, options?: HealthOptions): Promise<RadarHealth> {
  const settings = processorSettings(resolveOptions(optionsSchema(HEALTH_OPTIONS), options));
  const observation = validateObservation(input);
  const monitor = new HealthMonitor();
  await processObservation(observation, settings, (period) => monitor.add(period));
  return withBeams(monitor.report(observation.site));
}

import type { Observation } from "../../observation/model.ts";
import { validateObservation } from "../../observation/validate.ts";
import { optionsSchema, resolveOptions } from "../../options/definition.ts";
import { processObservation } from "../../retrieval/retrieve.ts";
import { processorSettings } from "../../retrieval/settings.ts";
import type { RadarHealth } from "./model.ts";
import { HealthMonitor, withBeams } from "./monitor.ts";
import { HEALTH_OPTIONS, type HealthOptions } from "./options.ts";

export async function assess(input: Observation, options?: HealthOptions): Promise<RadarHealth> {
  const settings = processorSettings(resolveOptions(optionsSchema(HEALTH_OPTIONS), options));
  const observation = validateObservation(input);
  const monitor = new HealthMonitor();
  await processObservation(observation, settings, (period) => monitor.add(period));
  return withBeams(monitor.report(observation.site));
}

import type { HealthOptions } from "./options.ts";

export type { BeamHealth, BeamMeasures, BeamPeriod, BeamStatus, RadarHealth } from "../../profile/health.ts";
export type { HealthOptions };

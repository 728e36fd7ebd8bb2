/**
 * Seeded synthetic observations of a planned radar, with the wind that made them.
 *
 * @module
 */
export type {
  AircraftOptions,
  BirdOptions,
  CarrierOptions,
  ClutterOptions,
  ContaminationOptions,
  RainOptions,
} from "./contamination-options.ts";
export type { SimulationOptions } from "./options.ts";
export { type Simulation, simulate } from "./simulate.ts";
export type { TrueProfile, TrueWind } from "./truth.ts";
export type { WindField, WindName } from "./winds.ts";

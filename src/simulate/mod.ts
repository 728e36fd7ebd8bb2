/**
 * Seeded synthetic observations of a planned radar, with the wind that made them.
 *
 * @module
 */

export type { AirOptions, BoundaryLayerOptions, LayerOptions, LeeWaveOptions } from "./air-options.ts";
export type {
  AircraftOptions,
  BirdOptions,
  CarrierOptions,
  ClutterOptions,
  ContaminationOptions,
  RainOptions,
  SecondTripOptions,
} from "./contamination-options.ts";
export type { DirectSignalOptions, FaultName, FaultOptions, HardwareOptions } from "./hardware-options.ts";
export type { SimulationOptions } from "./options.ts";
export { type Simulation, simulate } from "./simulate.ts";
export type { SeaClutterOptions, TrafficOptions, TurbineOptions } from "./surface-options.ts";
export type { TrueProfile, TrueWind } from "./truth.ts";
export type { WindField, WindName } from "./winds.ts";

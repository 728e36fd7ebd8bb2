/**
 * Wind profiles from clear-air Doppler radars: monostatic, bistatic and hybrid alike.
 *
 * @module
 */
export { BraggwindError, type ErrorCode } from "./errors.ts";
export type { Calibration } from "./observation/calibration.ts";
export type { Fringes } from "./observation/fringes.ts";
export { DEFAULT_LIMITS, type Limits } from "./observation/limits.ts";
export type * from "./observation/model.ts";
export { validateObservation } from "./observation/validate.ts";
export type { MomentOptions, SpectraOptions, WindOptions } from "./options/retrieval.ts";
export { FLAG_MEANINGS, type Flag } from "./profile/flags.ts";
export * from "./profile/model.ts";

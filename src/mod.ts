/**
 * Wind profiles from clear-air Doppler radars: monostatic, bistatic and hybrid alike.
 *
 * @module
 */
export { BraggwindError, type ErrorCode } from "./errors.ts";
export * from "./formats/read/mod.ts";
export * from "./formats/reference/mod.ts";
export * from "./formats/stored/mod.ts";
export * from "./formats/write/mod.ts";
export type { Calibration, Polarisation } from "./observation/calibration.ts";
export type { Fringes } from "./observation/fringes.ts";
export { DEFAULT_LIMITS, type Limits } from "./observation/limits.ts";
export type * from "./observation/model.ts";
export { validateObservation } from "./observation/validate.ts";
export * from "./pipeline/mod.ts";
export * from "./products/comparison/mod.ts";
export * from "./products/health/mod.ts";
export { momentsDocument, type Origin, profilesDocument } from "./profile/document.ts";
export { FLAG_MEANINGS, type Flag } from "./profile/flags.ts";
export * from "./profile/model.ts";

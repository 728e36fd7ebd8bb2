// What the endpoint and the page use beyond the public API. The package does not export it.
export { BraggwindError, fieldError, sizeInWords } from "./errors.ts";
export { gunzip, isGzip } from "./formats/read/gzip.ts";
export { READ_OPTIONS, type ReadOptions } from "./formats/read/options.ts";
export { REFERENCE_OPTIONS } from "./formats/reference/options.ts";
export { BUFR_OPTIONS } from "./formats/write/bufr/options.ts";
export { FORMATS, type Format } from "./formats/write/formats.ts";
export {
  CSV_OPTIONS,
  MOMENT_FORMATS,
  MOMENT_WRITE_OPTIONS,
  OBSERVATION_FORMATS,
  PROFILE_FORMATS,
  PROFILE_WRITE_OPTIONS,
  type ProfileWriteOptions,
} from "./formats/write/options.ts";
export {
  confidenceText,
  GATE_QUANTITIES,
  LEVEL_QUANTITIES,
  PROFILE_QUANTITIES,
  type Quantity,
  quantitiesOf,
} from "./formats/write/quantities.ts";
export { COMPARISON_WRITE_OPTIONS, HEALTH_WRITE_OPTIONS } from "./formats/write/report-options.ts";
export { degrees, pointing, scale } from "./geometry/vector.ts";
export { ARRAY_TYPES } from "./observation/array.ts";
export { wavelengthOf } from "./observation/dwell.ts";
export {
  headerSchema,
  iqFieldsSchema,
  siteSchema,
  spectraFieldsSchema,
  velocityFieldsSchema,
} from "./observation/header.ts";
export { DEFAULT_LIMITS, type Limits } from "./observation/limits.ts";
export type { Dwell, Observation, Site } from "./observation/model.ts";
export { restoredSizes } from "./observation/omitted-gates.ts";
export { Schedule, splitIntoPeriods } from "./observation/periods.ts";
export { payloadOf } from "./observation/repeats.ts";
export { stretchesOf } from "./observation/stretches.ts";
export { validateObservation } from "./observation/validate.ts";
export {
  kebabCase,
  type OptionDefinition,
  type OptionDefinitions,
  optionsFromText,
  optionsSchema,
  pickOptions,
  resolveOptions,
} from "./options/definition.ts";
export { MOMENT_OPTIONS, WIND_OPTIONS, windSettings } from "./options/retrieval.ts";
export { explainedModes } from "./pipeline/explain.ts";
export { FileSet, type Gathered } from "./pipeline/file-set.ts";
export { type ModeMemory, Processor } from "./pipeline/processor.ts";
export { processorSettings, type RetrievalOptions } from "./pipeline/settings.ts";
export { COMPARISON_OPTIONS } from "./products/comparison/options.ts";
export { HealthMonitor } from "./products/health/monitor.ts";
export { HEALTH_OPTIONS } from "./products/health/options.ts";
export { advisedOffset, findingsInWords } from "./profile/comparison-words.ts";
export { FLAG_MEANINGS } from "./profile/flags.ts";
export type { BeamHealth } from "./profile/health.ts";
export { beamInWords } from "./profile/health-words.ts";
export type { BoundaryLayerReason, JetReason, MeltingLayerReason } from "./profile/layer-fields.ts";
export type { ProfilesDocument } from "./profile/model.ts";
export { clip } from "./schema.ts";

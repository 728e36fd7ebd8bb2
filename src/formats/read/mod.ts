export type { FileContent, NamedFile, ObservationInput } from "./input.ts";
export type { ReadOptions } from "./options.ts";
export { readObservation } from "./read.ts";

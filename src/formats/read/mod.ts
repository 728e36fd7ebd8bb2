export type { FileContent, NamedFile, ObservationInput } from "./input.ts";
export { READ_OPTIONS, type ReadOptions } from "./options.ts";
export { readObservation } from "./read.ts";

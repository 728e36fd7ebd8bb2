/**
 * Plan a radar before building it: link budgets, expected wind errors, and where to put the receivers.
 *
 * @module
 */
export { type Comparison, compareRadars, type Hardware, type NoiseRatios, type Ratios, type Trade } from "./compare.ts";
export { evaluateLayout } from "./evaluate.ts";
export type * from "./evaluation.ts";
export { EXAMPLE_NAMES, type ExampleName, exampleLayout } from "./examples.ts";
export * from "./layout.ts";
export { mapReceiverError, type ReceiverErrorMap, remoteReceivers } from "./map.ts";
export { type Optimization, optimizeLayout, type PlacedReceiver } from "./optimize.ts";
export type { CompareOptions, EvaluateOptions, HeightRange, MapOptions, OptimizeOptions } from "./options.ts";
export { readLayout } from "./read.ts";
export { monostaticReference } from "./reference.ts";
export { validateLayout } from "./validate.ts";

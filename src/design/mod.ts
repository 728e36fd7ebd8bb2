/**
 * Plan a radar before building it: link budgets, expected wind errors, and where to put the receivers.
 *
 * @module
 */
export { EXAMPLE_NAMES, type ExampleName, exampleLayout } from "./examples.ts";
export * from "./layout.ts";
export { readLayout } from "./read.ts";
export { validateLayout } from "./validate.ts";

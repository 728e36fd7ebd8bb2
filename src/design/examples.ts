import * as v from "valibot";
import hybrid from "../../examples/hybrid.json" with { type: "json" };
import profiler from "../../examples/profiler.json" with { type: "json" };
import twoTerminal from "../../examples/two-terminal.json" with { type: "json" };
import { parseWith } from "../schema.ts";
import type { Layout } from "./layout.ts";
import { validateLayout } from "./validate.ts";

/** A beam-swinging profiler, a bistatic path, or one transmitter with its own receiver and two remote ones. */
export type ExampleName = "profiler" | "two-terminal" | "hybrid";

const FILES: Record<ExampleName, unknown> = { profiler, "two-terminal": twoTerminal, hybrid };

/** The names that `exampleLayout` knows. */
export const EXAMPLE_NAMES: readonly ExampleName[] = Object.keys(FILES) as ExampleName[];

/** A fresh copy of one of the layouts in the package's examples folder. */
export function exampleLayout(name: ExampleName): Layout {
  return validateLayout(FILES[parseWith(v.picklist(EXAMPLE_NAMES), name, "invalid-option", "example")]);
}

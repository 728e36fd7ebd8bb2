// The routes under /v1, and the options that each takes: the same definitions as the command's flags.

import type { Format } from "../src/internal.ts";
import {
  COMPARISON_OPTIONS,
  COMPARISON_WRITE_OPTIONS,
  HEALTH_OPTIONS,
  HEALTH_WRITE_OPTIONS,
  MOMENT_OPTIONS,
  MOMENT_WRITE_OPTIONS,
  type OptionDefinition,
  optionsFromText,
  PROFILE_WRITE_OPTIONS,
  READ_OPTIONS,
  REFERENCE_OPTIONS,
  WIND_OPTIONS,
} from "../src/internal.ts";

export const OPERATION_NAMES = ["winds", "moments", "health", "compare", "design"] as const;
export type OperationName = (typeof OPERATION_NAMES)[number];

export const DESIGN_ACTION_NAMES = ["evaluate", "optimize", "compare"] as const;
export type DesignActionName = (typeof DESIGN_ACTION_NAMES)[number];
export const DEFAULT_ACTION: DesignActionName = "evaluate";

/** A request's options. The stages pick out and check their own. */
export interface Query {
  readonly format?: Format;
  readonly action?: DesignActionName;
  readonly [name: string]: unknown;
}

export type Definitions = { readonly format: OptionDefinition } & Readonly<Record<string, OptionDefinition>>;

const action: OptionDefinition = {
  type: "choice",
  choices: DESIGN_ACTION_NAMES,
  default: DEFAULT_ACTION,
  summary: "Evaluate the layout, place its receivers, or compare bistatic with monostatic (which needs no body).",
};

export async function definitionsOf(operation: OperationName, designAction = DEFAULT_ACTION): Promise<Definitions> {
  if (operation === "winds") return { ...WIND_OPTIONS, ...READ_OPTIONS, ...PROFILE_WRITE_OPTIONS };
  if (operation === "moments") return { ...MOMENT_OPTIONS, ...READ_OPTIONS, ...MOMENT_WRITE_OPTIONS };
  if (operation === "health") return { ...HEALTH_OPTIONS, ...READ_OPTIONS, ...HEALTH_WRITE_OPTIONS };
  if (operation === "compare") return { ...COMPARISON_OPTIONS, ...REFERENCE_OPTIONS, ...COMPARISON_WRITE_OPTIONS };
  const { DESIGN_ACTIONS } = await import("../src/design/run.ts");
  return { action, ...DESIGN_ACTIONS[designAction].options };
}

export function formatsOf({ format }: Definitions): readonly Format[] {
  return (format as { choices: readonly string[] }).choices as readonly Format[];
}

/** Checks a query. It also gives the formats on offer, which for design depend on the action. */
export async function readQuery(
  operation: OperationName,
  parameters: URLSearchParams,
): Promise<{ query: Query; formats: readonly Format[] }> {
  const actions = operation === "design" ? [...parameters].filter(([name]) => name === "action") : [];
  const definitions = await definitionsOf(
    operation,
    optionsFromText<Pick<Query, "action">>({ action }, actions).action,
  );
  return { query: optionsFromText<Record<string, unknown>>(definitions, parameters), formats: formatsOf(definitions) };
}

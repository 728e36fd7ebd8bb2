// The work that the planner hands to the page's worker, which loads the code for it only when asked.
import type { Layout, MapOptions, Optimization, OptimizeOptions, ReceiverErrorMap } from "../../../src/design/mod.ts";
import type { Trial } from "./trial.ts";

async function map({ layout, options }: { layout: Layout; options: MapOptions }): Promise<ReceiverErrorMap> {
  return (await import("../../../src/design/mod.ts")).mapReceiverError(layout, options);
}

async function optimize({ layout, options }: { layout: Layout; options: OptimizeOptions }): Promise<Optimization> {
  return (await import("../../../src/design/mod.ts")).optimizeLayout(layout, options);
}

async function simulatePlan({
  layout,
  seed,
  target,
}: {
  layout: Layout;
  seed: number;
  target: number;
}): Promise<Trial> {
  return (await import("./trial.ts")).tryLayout(layout, seed, target);
}

export const PLANNER_TASKS = { map, optimize, simulatePlan };

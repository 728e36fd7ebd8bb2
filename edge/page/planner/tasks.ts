// The work that the planner hands to the page's worker, which loads the code for it only when asked.
import type { Layout, MapOptions, Optimization, OptimizeOptions, ReceiverErrorMap } from "../../../src/design/mod.ts";
import { retrieveWinds, type WindProfile } from "../../../src/mod.ts";

async function map({ layout, options }: { layout: Layout; options: MapOptions }): Promise<ReceiverErrorMap> {
  return (await import("../../../src/design/mod.ts")).mapReceiverError(layout, options);
}

async function optimize({ layout, options }: { layout: Layout; options: OptimizeOptions }): Promise<Optimization> {
  return (await import("../../../src/design/mod.ts")).optimizeLayout(layout, options);
}

async function simulatePlan(layout: Layout): Promise<WindProfile[]> {
  const { simulate } = await import("../../../src/simulate/mod.ts");
  return retrieveWinds(simulate(layout).observation, { average: layout.sampling?.average });
}

export const PLANNER_TASKS = { map, optimize, simulatePlan };

import { planOf } from "../design/best-period.ts";
import type { Layout } from "../design/layout.ts";
import type { Plan, PlannedLink } from "../design/plan.ts";
import type { Link } from "../observation/model.ts";

export type Beam = Pick<Link, "azimuth" | "elevation">;

/** The layout's link `index`, planned anew at other heights or along another beam, with the same sampling. */
export function replan(layout: Layout, plan: Plan, index: number, heights: number[], beam?: Beam): PlannedLink {
  // A hair less, so that rounding cannot change the number of coherent integrations.
  const sampling = { ...plan.sampling, nyquistVelocity: plan.sampling.nyquistVelocity * (1 - 1e-12) };
  return planOf({ ...layout, links: [{ ...layout.links[index], ...beam }], heights, sampling }).links[0];
}

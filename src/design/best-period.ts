// Chooses the pulse period. More pulses give a stronger echo, but a shorter range before the next pulse leaves.
// So the reach is best where that range just holds it.
import { BraggwindError } from "../errors.ts";
import { length } from "../geometry/vector.ts";
import { LIGHT_SPEED, wavelengthOf } from "../observation/dwell.ts";
import { errorBudget, horizontalErrorOf, isVisible, periodThreshold } from "./error-budget.ts";
import type { Layout } from "./layout.ts";
import { DEFAULT_TARGET } from "./options.ts";
import { type PlacedLink, placeLinks } from "./placement.ts";
import { type Plan, planWith } from "./plan.ts";
import { heightsOf } from "./validate.ts";

/** About the most that a profiler's transmitter stands. */
const GREATEST_DUTY = 0.1;
/** Metres: the heights that are tried from the top down, each a fifth below the last. */
const LADDER = Array.from({ length: 35 }, (_, step) => 100_000 * 0.8 ** step);
/** They narrow a step of the ladder to a thousandth of the height. */
const HALVINGS = 8;

/** No receiver's echo comes longer after the direct pulse than the echo at the beam's own foot does. */
function periodFor({ pulseWidth }: Layout, links: readonly PlacedLink[]): number {
  const distance = Math.max(...links.map(({ points }) => length(points[0].fromNarrowEnd)));
  return Math.max((2 * distance) / LIGHT_SPEED + pulseWidth, pulseWidth / GREATEST_DUTY);
}

/** The period of the greatest height at which the radar `serves`, with a period that just holds that height. */
function longestServing(layout: Layout, serves: (plan: Plan) => boolean): number | undefined {
  const tryAt = (height: number): number | undefined => {
    try {
      const links = placeLinks(layout, [height], wavelengthOf(layout));
      const period = periodFor(layout, links);
      return serves(planWith(layout, [height], links, period)) ? period : undefined;
    } catch (error) {
      if (error instanceof BraggwindError) return undefined;
      throw error;
    }
  };
  const step = LADDER.findIndex(tryAt);
  if (step < 0) return undefined;
  let [low, high] = [LADDER[step], LADDER[Math.max(step - 1, 0)]];
  for (let i = 0; i < HALVINGS; i++) {
    const middle = (low + high) / 2;
    if (tryAt(middle)) low = middle;
    else high = middle;
  }
  return tryAt(low);
}

/** A radar that meets the target at no height gets the period that holds all its echoes. */
function bestPeriod(layout: Layout, target: number): number {
  const isReached = (plan: Plan): boolean => (horizontalErrorOf(errorBudget(plan, 0)) ?? Infinity) <= target;
  const isHeard = (plan: Plan): boolean =>
    plan.links.some(({ gates: [gate] }) => isVisible(gate) && gate.totalSnr >= periodThreshold(plan));
  return longestServing(layout, isReached) ?? longestServing(layout, isHeard) ?? layout.pulseWidth / GREATEST_DUTY;
}

/**
 * The plan of a layout that `validateLayout` has passed, for a horizontal error of `target` m/s. Throws where its
 * geometry or its sampling cannot work.
 */
export function planOf(layout: Layout, target: number = DEFAULT_TARGET): Plan {
  const heights = heightsOf(layout);
  const links = placeLinks(layout, heights, wavelengthOf(layout));
  return planWith(layout, heights, links, layout.sampling?.pulsePeriod ?? bestPeriod(layout, target));
}

// What limits a planned radar at each height.
import { greatest } from "d3-array";
import { type ErrorCause, errorBudget, horizontalErrorOf, type Penalty, periodThreshold } from "./error-budget.ts";
import type { LevelLimit, Limit } from "./evaluation.ts";
import type { Plan, PlannedGate } from "./plan.ts";
import { detectionThreshold, geometricVariances } from "./precision.ts";

/** The horizontal error for a unit error on each link is 3.9 with five beams at 15°, and 7.6 with three. */
const POOR_MAGNIFICATION = 10;

const LIMIT_OF_CAUSE: Readonly<Record<ErrorCause, Limit>> = {
  noise: "signal",
  clutter: "clutter",
  gusts: "gusts",
  wideVolume: "geometry",
  reflection: "reflection",
  oscillator: "oscillator",
};

/** Takes the obstacles in turn, and names the first that loses the wind. */
function whyLost(plan: Plan, level: number): Limit {
  const survives = (isKept: (gate: PlannedGate) => boolean): boolean => {
    const penalty: Penalty = (gate) => (isKept(gate) ? 1 : Number.POSITIVE_INFINITY);
    const links = plan.links.map((link) => ({ ...link, gates: [{ ...link.gates[level], clearShare: 1 }] }));
    return horizontalErrorOf(errorBudget({ ...plan, links }, 0, penalty)) !== null;
  };
  if (!survives((gate) => !gate.isBelowHorizon)) return "geometry";
  return survives((gate) => !gate.isBelowHorizon && gate.totalSnr >= periodThreshold(plan)) ? "clutter" : "signal";
}

/** Whether the Bragg vectors are more to blame for a random error than weak echoes are. */
function isPoorGeometry({ links, sampling }: Plan, level: number, cause: ErrorCause): boolean {
  const gates = links.map((link) => link.gates[level]);
  const [u, v] = geometricVariances(gates.map(({ point }) => point.bragg));
  if (Math.sqrt(u + v) <= POOR_MAGNIFICATION) return false;
  // Gusts are magnified only between links that take turns.
  if (cause === "gusts") return sampling.turns > 1;
  const threshold = detectionThreshold(sampling.bins, sampling.averages);
  return cause === "noise" && gates.every(({ totalSnr }) => totalSnr >= threshold);
}

export function limitAt(plan: Plan, level: number): LevelLimit {
  const budget = errorBudget(plan, level);
  const height = plan.heights[level];
  if (horizontalErrorOf(budget) === null) return { height, limit: whyLost(plan, level), causes: null, speedBias: null };
  const variances = Object.entries(budget.causes) as [ErrorCause, number][];
  const [cause] = greatest(variances, ([, variance]) => variance) ?? variances[0];
  return {
    height,
    limit: isPoorGeometry(plan, level, cause) ? "geometry" : LIMIT_OF_CAUSE[cause],
    causes: Object.fromEntries(
      variances.map(([name, variance]) => [name, Math.sqrt(variance)]),
    ) as LevelLimit["causes"],
    speedBias: budget.speedBias,
  };
}

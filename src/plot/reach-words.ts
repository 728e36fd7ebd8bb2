import type { Reach } from "../design/evaluation.ts";

const metres = (height: number): string => Math.round(height).toLocaleString("en");

/** Such as "Under 1 m/s from 500 to 4,000 m (15 of 31 heights), with an rms error of 0.43 m/s". */
export function reachInWords({ target, spans, count, total, error, goesHigher }: Reach): string {
  if (error === null) return `Under ${target} m/s at no height`;
  const where = spans.map(({ from, to }, i) => {
    const top = `${goesHigher && i === spans.length - 1 ? "at least " : ""}${metres(to)}`;
    return from === to ? `at ${metres(from)} m` : `from ${metres(from)} to ${top} m`;
  });
  const share = `${count} of ${total} ${total === 1 ? "height" : "heights"}`;
  const digits = error < 0.01 ? error.toPrecision(1) : error.toFixed(2);
  return `Under ${target} m/s ${where.join(" and ")} (${share}), with an rms error of ${digits} m/s`;
}

// A layout's worth in one sentence.
import { mean } from "d3-array";
import type { Evaluation } from "../../../src/design/mod.ts";

function describe({ levels }: Evaluation): string {
  const errors = levels.flatMap(({ horizontalError }) => horizontalError ?? []);
  if (errors.length === 0) return "no horizontal wind";
  const rms = Math.sqrt(mean(errors, (error) => error ** 2) ?? 0);
  return `${rms.toFixed(2)} m/s at ${errors.length} of ${levels.length} heights`;
}

export function verdictOf(evaluation: Evaluation, reference: Evaluation): string {
  return `Expected horizontal error (rms): ${describe(evaluation)}. As a monostatic radar: ${describe(reference)}.`;
}

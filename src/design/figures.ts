// The results of planning as SVG. Only a request for that format loads this module, and the drawing code with it.
import { plotLayout, plotScatterAngle, type StyleOptions } from "../plot/mod.ts";
import { type Comparison, compareRadars } from "./compare.ts";
import type { Evaluation } from "./evaluation.ts";
import type { Layout } from "./layout.ts";
import { mapReceiverError, remoteReceivers } from "./map.ts";
import type { HeightRange } from "./options.ts";
import { monostaticTwin } from "./reference.ts";

/** Degrees. The curves start here, or at the angle asked for if that is less. */
const LEAST_ANGLE = 20;
const ANGLES = 81;

export function comparisonFigure(comparison: Comparison, style: StyleOptions): string {
  const { scatterAngle, given, frequency, receiverTemperature } = comparison;
  const least = Math.min(LEAST_ANGLE, scatterAngle);
  const curve = Array.from({ length: ANGLES }, (_, i) =>
    compareRadars({
      ...given,
      frequency,
      receiverTemperature,
      scatterAngle: Math.min(180, least + ((180 - least) * i) / (ANGLES - 1)),
    }),
  );
  return plotScatterAngle(curve, { ...style, marked: scatterAngle });
}

/** A layout with a remote receiver also gets that receiver's error map, and a monostatic radar to compare with. */
export function layoutFigure(layout: Layout, evaluation: Evaluation, range: HeightRange, style: StyleOptions): string {
  if (remoteReceivers(layout).length === 0) return plotLayout(evaluation, style);
  const { target } = evaluation.reach;
  const map = mapReceiverError(layout, { ...range, target });
  return plotLayout(evaluation, { ...style, map, reference: monostaticTwin(layout, target) });
}

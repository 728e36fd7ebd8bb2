// Round a cone of beams the mean radial velocity is w and the divergence together, and near the horizon it is all
// divergence (Browning and Wexler 1968). So a low cone is fitted with V = b · wind + divergence (b · x) / 2, where x is
// the gate's horizontal offset from the radar.

import { HORIZONTAL_GRADIENT } from "../../atmosphere.ts";
import { add, dot, scale, type Vector } from "../../geometry/vector.ts";
import { horizontalGain } from "../../observation/beams.ts";
import type { Fit, Row } from "../least-squares.ts";
import type { Sample, WindSolution } from "../types.ts";

/** Whether any beam lies below 45°. For steeper ones the usual divergence moves w by under 0.1 m/s a kilometre. */
export function isLowCone(samples: readonly Pick<Sample, "bragg">[]): boolean {
  return samples.length > 3 && samples.some(({ bragg }) => horizontalGain(bragg) > Math.abs(bragg[2]));
}

/** The same rows, with the radial velocities that a divergence of 1/s would give. Rows past the samples are assumptions. */
export function divergenceRows(rows: readonly Row[], samples: readonly Sample[]): Row[] {
  return rows.map(({ bragg, variance }, i) => {
    const offset = samples[i]?.point.fromNarrowEnd ?? [0, 0, 0];
    return { bragg, variance, velocity: (bragg[0] * offset[0] + bragg[1] * offset[1]) / 2 };
  });
}

/** Adds the divergence as a fourth unknown to `fit`. `unit` is the fit to `unitRows`, the `divergenceRows` of `rows`. */
export function withDivergence(
  fit: Fit,
  rows: readonly Row[],
  unit: Fit,
  unitRows: readonly Row[],
): { fit: Fit; divergence: WindSolution["divergence"] } {
  // Only the part of a divergence's pattern that no wind can mimic tells of it.
  const agreement = rows.reduce(
    (sum, { bragg, velocity, variance }, i) =>
      sum + ((unitRows[i].velocity - dot(bragg, unit.wind)) * (velocity - dot(bragg, fit.wind))) / variance,
    0,
  );
  const information = unit.chiSquare + 1 / HORIZONTAL_GRADIENT ** 2;
  const widened = (axis: number): Vector => add(fit.covariance[axis], scale(unit.wind, unit.wind[axis] / information));
  const error = 1 / Math.sqrt(unit.chiSquare);
  return {
    fit: {
      wind: add(fit.wind, scale(unit.wind, -agreement / information)),
      covariance: [widened(0), widened(1), widened(2)],
      chiSquare: Math.max(fit.chiSquare - agreement ** 2 / information, 0),
      isDetermined: true,
    },
    divergence: error < HORIZONTAL_GRADIENT ? { value: agreement / unit.chiSquare, error } : undefined,
  };
}

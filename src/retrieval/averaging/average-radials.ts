// A beam's mean radial velocities over the period, with errors from noise and from the air's own variation.
import { horizontalGain, isVertical } from "../../geometry/beams.ts";
import { durationOf } from "../../observation/dwell.ts";
import type { Period } from "../../observation/periods.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { type RadialProfile, unknowns, type VelocitySeries } from "../types.ts";
import { airVariances, departuresOf, type Fits, USUAL_GUST } from "./air-variance.ts";
import { GateFitter } from "./time-fit.ts";

/** m/s of horizontal wind along one beam. After a larger jump the mean is a wind that never blew. */
const FRONT = 4;

function influenceOf(series: VelocitySeries, fits: Fits, air: Float64Array, times: Float64Array): Float64Array {
  // A lone dwell has no residuals, so its departures from the neighbouring gates stand in.
  if (times.length === 1)
    return Float64Array.from(departuresOf(fits, series.beam.points), (departure) => departure || 0);
  const influence = new Float64Array(series.velocities.length);
  fits.forEach((fit, gate) => {
    for (let dwell = 0, at = gate * times.length; fit && dwell < times.length; dwell++, at++) {
      const residual = series.velocities[at] - fit.velocity - fit.trend * times[dwell];
      influence[at] = residual / ((series.variances[at] + air[gate]) * fit.weight) || 0;
    }
  });
  return influence;
}

/** `isCorrelated` says that the period's beams record together. */
export function averageDwells(series: VelocitySeries, period: Period, isCorrelated: boolean): RadialProfile {
  const { beam, snr, spread, fallSpeed, evidence, systematic, flags } = series;
  const middle = (period.start + period.end) / 2;
  const length = Math.max(period.end - period.start, 1);
  const times = Float64Array.from(
    beam.dwells,
    (dwell) => (Date.parse(dwell.time) + 500 * durationOf(dwell) - middle) / length,
  );
  // The weights need the air's variance, which needs a fit: so fit twice.
  const fitter = new GateFitter(series, times);
  const air = airVariances(
    beam.points.map((_, gate) => fitter.fit(gate, USUAL_GUST ** 2)),
    series,
  );
  const fits = beam.points.map((_, gate) => fitter.fit(gate, air[gate]));

  const velocity = unknowns(flags.length);
  const variance = unknowns(flags.length);
  const sweep = unknowns(flags.length);
  fits.forEach((fit, gate) => {
    if (!fit) return;
    const { bragg } = beam.points[gate];
    // A uniform spread is √12 standard deviations wide.
    sweep[gate] = Math.sqrt(fit.trend ** 2 + 12 * Math.max(fit.excess, 0));
    velocity[gate] = fit.velocity;
    variance[gate] = fit.variance + systematic[gate];
    if (!isVertical(bragg) && fit.step > FRONT * horizontalGain(bragg)) flags[gate] |= FLAG_BITS.unsteady;
  });
  const influence = isCorrelated ? influenceOf(series, fits, air, times) : new Float64Array(0);
  return { beam, velocity, variance, sweep, influence, snr, spread, fallSpeed, evidence, systematic, flags };
}

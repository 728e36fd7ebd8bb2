// A beam's mean radial velocities over the period, with errors from noise and from the air's own variation.
import { horizontalGain, isVertical } from "../geometry/beams.ts";
import { durationOf } from "../observation/dwell.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import { airVariances, departuresOf, USUAL_GUST } from "./air-variance.ts";
import { GateFitter } from "./gate-fit.ts";
import type { Period } from "./periods.ts";
import { type RadialProfile, unknowns, type VelocitySeries } from "./series.ts";

/** m/s of horizontal wind along one beam. After a larger jump the mean is a wind that never blew. */
const FRONT = 4;

export function averageDwells(series: VelocitySeries, period: Period): RadialProfile {
  const { beam, velocities, variances, flags } = series;
  const middle = (period.start + period.end) / 2;
  const length = Math.max(period.end - period.start, 1);
  const times = Float64Array.from(
    beam.dwells,
    (dwell) => (Date.parse(dwell.time) + 500 * durationOf(dwell) - middle) / length,
  );
  const fitter = new GateFitter(series, times);
  const firstFits = beam.points.map((_, gate) => fitter.fit(gate, USUAL_GUST ** 2));
  const air = airVariances(firstFits, series);

  const velocity = unknowns(flags.length);
  const variance = unknowns(flags.length);
  // A lone dwell has no residuals, so its departures from the neighbouring gates stand in.
  const isLone = times.length === 1;
  const influence = isLone
    ? Float64Array.from(departuresOf(firstFits, beam.points), (departure) => departure || 0)
    : new Float64Array(velocities.length);
  beam.points.forEach(({ bragg }, gate) => {
    const fit = fitter.fit(gate, air[gate]);
    if (!fit) return;
    velocity[gate] = fit.velocity;
    variance[gate] = fit.variance + series.systematic[gate];
    if (!isVertical(bragg) && fit.step > FRONT * horizontalGain(bragg)) flags[gate] |= FLAG_BITS.unsteady;
    for (let dwell = 0, at = gate * times.length; !isLone && dwell < times.length; dwell++, at++) {
      const residual = velocities[at] - fit.velocity - fit.trend * times[dwell];
      influence[at] = residual / ((variances[at] + air[gate]) * fit.weight) || 0;
    }
  });
  const { snr, spread, fallSpeed, evidence, systematic } = series;
  return { beam, velocity, variance, influence, snr, spread, fallSpeed, evidence, systematic, flags };
}

// Stage 4: each tracked echo's mean radial velocity over the period, with errors from noise and from the air itself.

import { USUAL_GUST } from "../../atmosphere.ts";
import { horizontalGain } from "../../observation/beams.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { integrationEffect } from "../../spectra/integration.ts";
import { nearestAlias } from "../../statistics.ts";
import { isDeep, straysOf } from "../stray-dwells.ts";
import type { BeamEchoes, BeamPeaks, Echo, PeriodTimes, Radial, RadialProfile } from "../types.ts";
import { airVariances, departuresOf } from "./air-variance.ts";
import { steadyFaintEchoes } from "./faint-echoes.ts";
import { fitInTime, type GateSeries, type TimeFit } from "./time-fit.ts";
import { shiftProbabilities } from "./wind-shift.ts";

/** m/s in a second: the usual trend of the wind, 1.5 m/s in half an hour. Dwells that lie off the period's middle miss it. */
const USUAL_TREND = 1.5 / 1800;
/** Where the air and precipitation share a gate, each one's flank pulls the other by about this share of its width. */
const FLANK_PULL = 0.1;
/** m/s by which what is left of birds pulls an echo that they have touched throughout. */
const BIRD_PULL = 0.25;

type Echoes = readonly (Echo | undefined)[];

interface Averaging {
  readonly beam: BeamPeaks;
  /** [dwell], as shares of the period from its middle. */
  readonly times: readonly number[];
  readonly seconds: number;
  /** Whether the period's beams record together. */
  readonly isCorrelated: boolean;
  /** Whether the beam has precipitation in any gate. */
  readonly isWet: boolean;
}

interface EchoSeries extends GateSeries {
  readonly strays: number;
  readonly withStrays: readonly number[];
}

/** [gate]: the echo's velocity in each dwell, dealiased with it, and without the strays. */
function seriesOf({ series, times, span }: BeamPeaks, echoes: Echoes): (EchoSeries | undefined)[] {
  return echoes.map((echo, gate) => {
    if (!echo) return undefined;
    const { peak, velocity } = echo;
    const velocities: number[] = [];
    const variances: number[] = [];
    for (let at = peak.offset; at < peak.offset + times.length; at++) {
      velocities.push(velocity + nearestAlias(series.velocity[at] - peak.velocity, span));
      variances.push(series.variance[at]);
    }
    const mostScatter = Math.sqrt(peak.variance * (peak.consensus?.dwells ?? Number.POSITIVE_INFINITY));
    const strays = straysOf(velocities, variances, velocity, mostScatter, (dwell) =>
      isDeep((distance) => series.velocity[Number(echoes[gate + distance]?.peak.offset) + dwell], span),
    );
    const withStrays = strays.length > 0 ? velocities.slice() : velocities;
    for (const dwell of strays) velocities[dwell] = Number.NaN;
    return { velocities, variances, strays: strays.length, withStrays };
  });
}

function influenceOf(
  { velocities, variances }: GateSeries,
  fit: TimeFit,
  air: number,
  times: readonly number[],
): number[] {
  return times.map(
    (time, dwell) =>
      (velocities[dwell] - fit.velocity - fit.trend * time) / ((variances[dwell] + air) * fit.weight) || 0,
  );
}

function average(
  { beam, times, seconds, isCorrelated, isWet }: Averaging,
  echoes: Echoes,
  companions: Echoes,
): (Radial | undefined)[] {
  if (echoes.every((echo) => !echo)) return echoes as undefined[];
  const series = seriesOf(beam, echoes);
  // The weights need the air's variance, which needs a fit.
  const air = airVariances(
    series.map((one) => one && fitInTime(one, times, USUAL_GUST ** 2)),
    beam,
    echoes,
  );
  const fits = series.map((one, gate) => one && fitInTime(one, times, air[gate]));
  const shifts = shiftProbabilities(beam, echoes, companions, fits, isWet);
  // A lone dwell has no residuals, so its departure from the neighbouring gates stands in.
  const departures = isCorrelated && times.length === 1 ? departuresOf(fits, beam.points) : undefined;

  const radials = echoes.map((echo, gate): Radial | undefined => {
    const fit = fits[gate];
    const own = series[gate];
    if (!echo || !fit || !own) return undefined;
    const { peak } = echo;
    const effect = integrationEffect(echo.velocity, peak.spectralVariance, beam.span, beam.pulses);
    const unseenTrend = USUAL_TREND * seconds * fit.offCentre * horizontalGain(beam.points[gate].bragg);
    const flank = companions[gate] ? FLANK_PULL ** 2 * Math.max(peak.spectralVariance, 0) || 0 : 0;
    const systematic =
      peak.systematic + effect.variance + flank + (echo.blendVariance ?? 0) + (BIRD_PULL * peak.birdShare) ** 2;
    const isUnfolded = Math.abs(echo.velocity - peak.velocity) > 0 || Math.abs(echo.velocity) > beam.span / 2;
    return {
      echo,
      velocity: fit.velocity + effect.shift,
      variance: fit.variance + systematic + unseenTrend ** 2,
      systematic,
      gustVariance: air[gate],
      trend: fit.trend,
      shiftProbability: shifts?.[gate] ?? 0,
      used: fit.count,
      strays: own.strays,
      dwells: own,
      snr: peak.snr / effect.response,
      spectralVariance: effect.spectralVariance,
      influence: departures
        ? [departures[gate] || 0]
        : isCorrelated
          ? influenceOf(own, fit, air[gate], times)
          : undefined,
      flags: (own.strays > 0 ? FLAG_BITS.outlier : 0) | (isUnfolded ? FLAG_BITS.unfolded : 0),
    };
  });
  steadyFaintEchoes(radials, beam.points);
  return radials;
}

export function averageRadials(beams: readonly BeamEchoes[], { start, end }: PeriodTimes): RadialProfile[] {
  const length = Math.max(end - start, 1);
  const places = new Map<number, number>();
  let separate = 0;
  for (const { beam } of beams) {
    for (const time of beam.times) if (!places.has(time)) places.set(time, places.size);
    separate += new Set(beam.times).size;
  }
  const isCorrelated = places.size < separate;
  return beams.map(({ beam, air, precipitation }) => {
    const times = beam.times.map((time) => (time - (start + end) / 2) / length);
    const averaging = { beam, times, seconds: length / 1000, isCorrelated, isWet: precipitation.some(Boolean) };
    return {
      beam,
      air: average(averaging, air, precipitation),
      precipitation: average(averaging, precipitation, air),
      moments: isCorrelated ? beam.times.map((time) => places.get(time) ?? 0) : undefined,
      momentCount: places.size,
    };
  });
}

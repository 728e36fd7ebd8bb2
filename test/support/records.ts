// The records that pass between the retrieval's stages, built by hand for a monostatic radar over a flat earth.
import { plainLikelihoods } from "../../src/spectra/kinds.ts";
import { FIVE_BEAMS, RADIANS, radialOf, steps, timeAt } from "./radars.ts";

export const HEIGHTS = steps(500, 100, 8);
/** Half an hour. */
export const PERIOD = { mode: null, start: 0, end: 1_800_000, site: {} };

export const braggOf = (direction) =>
  [0, 1, 2].map((axis) =>
    radialOf(
      direction,
      [0, 1, 2].map((i) => Number(i === axis)),
    ),
  );

/** A clear echo of the air, with the odds `evidence` against noise. `signs` holds the likelihoods of other kinds. */
export const peakOf = (velocity, { evidence = 14, signs = {}, ...others } = {}) => ({
  velocity,
  variance: 0.01,
  systematic: 0,
  snr: 1,
  powerScatter: Number.NaN,
  spectralVariance: 0.25,
  significance: 30,
  logLikelihood: { ...plainLikelihoods(evidence), ...signs },
  refilled: 0,
  birdShare: 0,
  offset: 0,
  ...others,
});

/**
 * A beam whose dwells are spread evenly over `PERIOD`, `delay` milliseconds late. `peaksAt(height, gate)` lists a
 * gate's peaks. A peak may have `inDwells`, its velocity in each, and `dwellVariance`.
 */
export function beamOf(direction, peaksAt, { heights = HEIGHTS, dwells = 10, delay = 0, header = {}, ...others } = {}) {
  const bragg = braggOf(direction);
  const points = heights.map((height) => {
    const range = height / Math.sin(direction[1] * RADIANS);
    const ray = bragg.map((part) => part * range);
    return { range, height, bragg, fromNarrowEnd: ray, fromBroadEnd: ray };
  });
  const [velocity, variance, significance] = [[], [], []];
  const peaks = heights.map((height, gate) =>
    peaksAt(height, gate).map(({ inDwells, dwellVariance = 1e-4, ...peak }) => {
      const offset = velocity.length;
      for (let dwell = 0; dwell < dwells; dwell++) {
        velocity.push(inDwells ? inDwells[dwell] : peak.velocity);
        variance.push(dwellVariance[dwell] ?? dwellVariance);
        significance.push(peak.significance / Math.sqrt(dwells));
      }
      return { ...peak, offset };
    }),
  );
  const [azimuth, elevation] = direction;
  return {
    header: {
      time: timeAt(0),
      azimuth,
      elevation,
      ranges: points.map(({ range }) => range),
      wavelength: 0.32,
      ...header,
    },
    points,
    times: steps(0.5, 1, dwells).map((dwell) => (dwell * PERIOD.end) / dwells + delay),
    duration: 20,
    isAveraged: false,
    span: Number.POSITIVE_INFINITY,
    binWidth: 0.2,
    pulses: 1,
    peaks,
    series: {
      velocity: Float64Array.from(velocity),
      variance: Float64Array.from(variance),
      significance: Float64Array.from(significance),
    },
    carriers: [],
    flags: new Uint32Array(heights.length),
    ...others,
  };
}

export const windAt = (wind, height) => (typeof wind === "function" ? wind(height) : wind);

/** Beams that take turns in a wind. `peaksAt(radial, { beam, gate, height })` lists a gate's peaks. */
export function beamsIn(wind, peaksAt = (radial) => [peakOf(radial)], { beams = FIVE_BEAMS, ...options } = {}) {
  return beams.map((direction, beam) =>
    beamOf(direction, (height, gate) => peaksAt(radialOf(direction, windAt(wind, height)), { beam, gate, height }), {
      delay: beam,
      ...options,
    }),
  );
}

export const echoOf = (peak, others = {}) =>
  peak && {
    peak,
    velocity: peak.velocity,
    evidence: -peak.logLikelihood.noise,
    lead: Number.POSITIVE_INFINITY,
    ...others,
  };

/** Takes each gate's first peak for the air. A peak's `echo` and `radial` change those records, and `isFalling` makes it precipitation. */
export function profileOf(beam) {
  const radialFrom = (peak) =>
    peak && {
      echo: echoOf(peak, peak.echo),
      velocity: peak.velocity,
      variance: peak.variance,
      systematic: 0,
      gustVariance: 0.02,
      trend: 0,
      shiftProbability: 0,
      used: beam.times.length,
      strays: 0,
      dwells: { velocities: [], withStrays: [], variances: [] },
      snr: peak.snr,
      spectralVariance: peak.spectralVariance,
      flags: 0,
      ...peak.radial,
    };
  return {
    beam,
    air: beam.peaks.map((peaks) => radialFrom(peaks.find(({ isFalling }) => !isFalling))),
    precipitation: beam.peaks.map((peaks) => radialFrom(peaks.find(({ isFalling }) => isFalling))),
  };
}

/** A prior of `[u, v]`, or of a function of height. */
export const priorOf = (wind, variance = 1, heights = HEIGHTS) =>
  heights.map((height) => ({ height, u: windAt(wind, height)[0], v: windAt(wind, height)[1], variance }));

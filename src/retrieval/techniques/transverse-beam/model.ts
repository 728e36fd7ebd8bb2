// The correlation of the echo of air that crosses fringes at v metres a sample.
//
// The echo is a sum over the paths by either aperture. Each path's own correlation fades as exp(-W t²), and they beat
// at the frequency offset + v / spacing: in the spectrum, lines that far apart. Two paths whose apertures lie j d apart
// also see the same speckle, a time j d / 2v later. That adds a side peak, which in the spectrum is a row of lobes:
//
//   C_j(t) = exp(-W t² + 4 K j d v t - K j² d²) M_j(t)
//
// Still fringes give the sum of all C_j. Moving ones give C_0, and C_1 appears against a copy shifted by the offset.
import type { LagTerm } from "../../../kernel/correlation.ts";
import { nearestAlias } from "../../../statistics.ts";
import type { Model } from "../lag-domain/fit.ts";
import type { FringeView } from "./fringe-view.ts";

/** The series that terms refer to: the echo, and a copy that is shifted up by the offset. */
export const [ECHO, SHIFTED] = [0, 1];

/** What the parameters stand for. They are kept near 1 by `lags`, the rough length of the correlation in samples. */
export interface FringeParameters {
  /** The squared share of the echo in the power. */
  readonly level: number;
  /** W, in 1/samples². */
  readonly fading: number;
  /** v, in metres a sample. */
  readonly velocity: number;
  /** K, in 1/m². */
  readonly speckle: number;
}

export interface FringeModel {
  readonly predict: Model;
  pack(values: FringeParameters): Float64Array;
  /** m/s */
  velocityOf(parameters: Float64Array): number;
}

/** Lags go up by one at first, so that no beat is aliased, and from twice this on by this part of themselves. */
const LAG_PARTS = 96;

export function termsOf({ offset, speckle }: FringeView, longest: number): LagTerm[] {
  const lags: number[] = [];
  for (let lag = 1; lag <= longest; lag += Math.max(1, Math.floor(lag / LAG_PARTS))) lags.push(lag);
  const own = lags.map((lag) => ({ first: ECHO, second: ECHO, lag }));
  if (offset === 0 || speckle === undefined) return own;
  return [...own, ...lags.flatMap((lag) => [lag, -lag]).map((lag) => ({ first: SHIFTED, second: ECHO, lag }))];
}

/**
 * M_j as a function of j and of the cosine of half the beat's phase. The paths' amplitudes are 1, 1 or, with fringes at
 * both ends, 1, 2, 1, where coherent integration weakens the outer two, `beat` cycles a sample from the middle one.
 */
function beatsOf({ isTwoWay, smoothing }: FringeView, beat: number): (j: number, cosine: number) => number {
  if (!isTwoWay) return (j, cosine) => (j === 0 ? cosine : 1 / 2);
  const outer = Math.exp(-smoothing * (Math.PI * nearestAlias(beat, 1)) ** 2);
  return (j, cosine) =>
    (j === 0 ? 4 + outer * outer * (4 * cosine * cosine - 2) : j === 1 ? 4 * outer * cosine : outer * outer) / 6;
}

/**
 * Turns of the beat that the offset makes at a lag, where the correlation's logarithm has the slope `slope`. The
 * integrator's filter pulls broad lines toward each other, which slows the beat about each peak.
 */
function calmBeat({ offset, smoothing }: FringeView, lag: number, slope: number): number {
  return offset * (lag + smoothing * slope);
}

/** `polarity` is 1 for still fringes of apertures in phase, and -1 for those in opposition. */
export function fringeModel(view: FringeView, terms: readonly LagTerm[], lags: number, polarity: number): FringeModel {
  const { spacing, separation, offset, isTwoWay, interval } = view;
  const sidePeaks = offset !== 0 || view.speckle === undefined ? 0 : isTwoWay ? 2 : 1;
  const velocityUnit = Math.min(spacing, separation) / lags;
  const predict: Model = ([level, rootFading, scaledVelocity, logSpeckle = 0]) => {
    const fading = (rootFading / lags) ** 2;
    const velocity = scaledVelocity * velocityUnit;
    const speckle = (view.speckle ?? 0) * Math.exp(logSpeckle);

    const beatOf = beatsOf(view, offset + velocity / spacing);
    const squares = new Float64Array(terms.length);
    for (let term = 0; term < terms.length; term++) {
      const { first, lag } = terms[term];
      const slope = (first === SHIFTED ? 4 * speckle * separation * velocity : 0) - 2 * fading * lag;
      const cosine = Math.cos(Math.PI * (calmBeat(view, lag, slope) + (velocity * lag) / spacing));
      let sum = 0;
      for (let j = first === SHIFTED ? 1 : -sidePeaks; j <= (first === SHIFTED ? 1 : sidePeaks); j++) {
        const exponent = -fading * lag * lag + speckle * j * separation * (4 * velocity * lag - j * separation);
        sum += (j % 2 ? polarity : 1) * Math.exp(exponent) * beatOf(Math.abs(j), cosine);
      }
      squares[term] = level * sum * sum;
    }
    return squares;
  };
  return {
    predict,
    pack({ level, fading, velocity, speckle }) {
      const ofSpeckle = view.speckle === undefined ? [] : [Math.log(speckle / view.speckle)];
      return Float64Array.of(level, Math.sqrt(fading) * lags, velocity / velocityUnit, ...ofSpeckle);
    },
    velocityOf: (parameters) => (parameters[2] * velocityUnit) / interval,
  };
}

/** What the echo would be if the air's motion left no mark: [level, √W in 1 / `lags`]. */
export function plainModel(view: FringeView, terms: readonly LagTerm[], lags: number): Model {
  const beatOf = beatsOf(view, view.offset);
  return ([level, rootFading]) => {
    const fading = (rootFading / lags) ** 2;
    return Float64Array.from(terms, ({ first, lag }) => {
      // Where the speckle is what shows the wind, lines that the offset parts are no sign of it.
      const beat = view.speckle === undefined ? 0 : calmBeat(view, lag, -2 * fading * lag);
      return first === SHIFTED ? 0 : level * (Math.exp(-fading * lag * lag) * beatOf(0, Math.cos(Math.PI * beat))) ** 2;
    });
  };
}

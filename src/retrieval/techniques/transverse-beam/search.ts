// Finds the transverse winds that explain a gate's correlations. Beats and side peaks give the misfit many minima, so
// all plausible winds are tried before the best few are refined.
import type { LagTerm } from "../../../kernel/correlation.ts";
import { type Fit, fitModel, misfitOf } from "../lag-domain/fit.ts";
import type { FringeView } from "./fringe-view.ts";
import { ECHO, type FringeModel, type FringeParameters, fringeModel, plainModel } from "./model.ts";

export interface Candidate extends Fit {
  /** The transverse wind in m/s that parameters stand for. */
  velocityOf(parameters: Float64Array): number;
}

/** m/s: the strongest transverse wind that is sought. */
const FASTEST = 120;
/** Trial beats lie this many to a cycle over the correlation's length. */
const TRIALS_PER_CYCLE = 8;
/** Bounds the work on an echo that never fades, such as a carrier. */
const MOST_TRIALS = 1000;
/** Trial side peaks lie this factor apart in lag. */
const PEAK_STEP = 1.05;
/** A first guess gives the drift at most this share of the fading, since no more than all of it can be. */
const MOST_DRIFT = 0.9;
/** Minima that are refined: a wind and a few rivals, each at some trial length. */
const REFINED = 6;
/** A correlation's length is where its square falls to this share of its greatest. */
const FALLEN = 0.25;

/**
 * Trial lengths of the envelope in samples, rising: to where the autocorrelation first falls, to where it last does,
 * and twice that, since a slow beat cuts the correlation off well before its envelope ends.
 */
function lengthsOf(terms: readonly LagTerm[], squares: Float64Array): number[] {
  const own = squares.filter((_, term) => terms[term].first === ECHO);
  const least = FALLEN * Math.max(...own);
  const last = Math.max(
    0,
    own.findLastIndex((square) => square >= least),
  );
  const first = own.findIndex((square) => square < least);
  return [...new Set([terms[first < 0 || first > last ? last : first].lag, terms[last].lag, 2 * terms[last].lag])];
}

/** Metres a sample, rising. Still fringes have no sign. */
function trialVelocities(view: FringeView, lags: number, longest: number): number[] {
  const { spacing, separation, speckle, offset, interval } = view;
  const fastest = FASTEST * interval;
  // A beat has no sign and aliases, so only those from 0 to half a cycle a sample on the offset's side are tried.
  const slowest = offset < 0 ? -0.5 : 0;
  const low = Math.max(-fastest, (slowest - offset) * spacing);
  const high = Math.min(fastest, (slowest + 0.5 - offset) * spacing);
  const count = Math.min(MOST_TRIALS, Math.ceil((TRIALS_PER_CYCLE * lags * (high - low)) / spacing));
  const velocities = Array.from({ length: count }, (_, i) => low + ((i + 0.5) * (high - low)) / count);
  for (let speed = separation / (8 * longest); speckle !== undefined && speed < fastest; speed *= PEAK_STEP) {
    velocities.push(speed, ...(offset === 0 ? [] : [-speed]));
  }
  return velocities.sort((a, b) => a - b);
}

/** m/s: the nearest other winds whose beat looks the same, where there is no side peak to tell them apart. */
export function aliasesOf({ spacing, offset, speckle, interval }: FringeView, wind: number): number[] {
  if (speckle !== undefined) return [];
  const mirrors = offset === 0 ? [0.5] : [0, Math.sign(offset) / 2];
  return mirrors.map((beat) => (2 * (beat - offset) * spacing) / interval - wind);
}

/** A trial with the level that suits it best. */
function scored(
  model: FringeModel,
  trial: Omit<FringeParameters, "level">,
  squares: Float64Array,
): { start: Float64Array; misfit: number } {
  const shape = model.predict(model.pack({ ...trial, level: 1 }));
  let [along, size] = [0, 0];
  for (let term = 0; term < shape.length; term++) {
    along += shape[term] * squares[term];
    size += shape[term] * shape[term];
  }
  const level = along / size;
  return {
    start: model.pack({ ...trial, level }),
    misfit: misfitOf(
      squares,
      shape.map((value) => level * value),
    ),
  };
}

/** The fits at the deepest minima, best first, and the fit of an echo without a sign of wind. */
export function searchWinds(
  view: FringeView,
  terms: readonly LagTerm[],
  squares: Float64Array,
): { candidates: Candidate[]; plain: Fit } {
  const lengths = lengthsOf(terms, squares);
  const lags = lengths[lengths.length - 1];
  const fadingIn = (length: number): number => -Math.log(FALLEN) / (2 * length * length);
  const velocities = trialVelocities(view, lags, Math.abs(terms[terms.length - 1].lag));
  const polarities = view.offset === 0 && view.speckle !== undefined ? [1, -1] : [1];
  const minima = polarities.flatMap((polarity) => {
    const model = fringeModel(view, terms, lags, polarity);
    return lengths.map(fadingIn).flatMap((fading) => {
      const trials = velocities.map((velocity) => {
        const speckle = Math.min(view.speckle ?? 0, (MOST_DRIFT * fading) / (4 * velocity * velocity));
        return { model, ...scored(model, { fading, velocity, speckle }, squares) };
      });
      return trials.filter(
        ({ misfit }, i) => misfit >= 0 && !(trials[i - 1]?.misfit <= misfit || trials[i + 1]?.misfit < misfit),
      );
    });
  });
  const candidates = minima
    .sort((a, b) => a.misfit - b.misfit)
    .slice(0, REFINED)
    .map(({ model, start }) => ({ ...fitModel(model.predict, squares, start), velocityOf: model.velocityOf }))
    .filter(({ parameters, velocityOf }) => Math.abs(velocityOf(parameters)) <= FASTEST);
  const plains = lengths.map((length) =>
    fitModel(
      plainModel(view, terms, lags),
      squares,
      Float64Array.of(Math.max(...squares), lags * Math.sqrt(fadingIn(length))),
    ),
  );
  const byMisfit = (a: Fit, b: Fit): number => a.misfit - b.misfit;
  return { candidates: candidates.sort(byMisfit), plain: plains.sort(byMisfit)[0] };
}

// The Reynolds stress at one level, from how its beams' radial velocities vary between dwells.

import { FEWEST_DWELLS, linearGains, momentRow, STRESS_QUANTITIES } from "../../geometry/stress.ts";
import { dot } from "../../geometry/vector.ts";
import { STRESS_NAMES, type StressFields } from "../../profile/turbulence-fields.ts";
import type { Sample } from "../../retrieval/types.ts";
import { finiteMean } from "../../statistics.ts";
import { type Fluctuation, fluctuationOf, partnersOf } from "./fluctuation.ts";
import { type Blocks, blockAt, blocksFor, independentCountOf, type Timing, varianceOfSum } from "./sampling-error.ts";
import { addSkewness } from "./skewness.ts";

/** The share to which the noise's part in a variance is known. */
const NOISE_ERROR = 0.15;
/**
 * A period of n independent values may lack this share over n of the stress, unseen in its own scatter: the mean and
 * the trend take up two values (Lenschow et al. 1994), and a period that happens to be calm also understates its error.
 */
const UNSEEN_EDDIES = 4;
/** In the order of `STRESS_NAMES`, which has each name and then that of its error. */
const COMBINATIONS = Object.values(STRESS_QUANTITIES);

/** The covariance of two beams, or the variance of one without its noise. */
interface Moment {
  readonly row: readonly number[];
  readonly value: number;
  /** Roughly, for its weight among the others. */
  readonly variance: number;
  /** Of what is wrong in every dwell alike. */
  readonly systematic: number;
  readonly blocks: Blocks;
}

/** `fewest` are the dwells of the level's shortest series. */
function momentOf(a: Fluctuation, b: Fluctuation, timing: Timing, fewest: number): Moment | undefined {
  const partners = a === b ? undefined : partnersOf(a, b);
  if (a !== b && !partners) return undefined;
  const { times } = a.sample.profile.beam;
  const blocks = blocksFor(fewest);
  const totals = blocksFor(fewest);
  let count = 0;
  let total = 0;
  let sum = 0;
  let noise = 0;
  for (let i = 0; i < times.length; i++) {
    const j = partners ? partners[i] : i;
    const weight = j < 0 ? 0 : a.weights[i] * b.weights[j];
    if (!(weight > 0)) continue;
    const own = a === b ? a.noises[i] : 0;
    const product = weight * (a.departures[i] * b.departures[j] - own);
    const block = blockAt(times[i], timing, blocks);
    blocks[block] += product;
    totals[block] += weight;
    count++;
    total += weight;
    sum += product;
    noise += weight * own;
  }
  if (count < FEWEST_DWELLS) return undefined;
  const value = sum / total;
  for (let block = 0; block < blocks.length; block++) blocks[block] = (blocks[block] - value * totals[block]) / total;
  // Where the cleaning has refilled bins, they hold the echo still.
  const refilled = a === b ? a.sample.radial.echo.peak.refilled * value : 0;
  return {
    row: momentRow(a.sample.bragg, b.sample.bragg),
    value,
    variance: ((a === b ? 2 : 1) * a.variance * b.variance) / count,
    systematic: ((NOISE_ERROR * noise) / total) ** 2 + refilled ** 2,
    blocks,
  };
}

/** Each is named, since an object that gains many fields by computed names becomes slow. */
export function clearStress(fields: StressFields): void {
  fields.uVariance = null;
  fields.uVarianceError = null;
  fields.vVariance = null;
  fields.vVarianceError = null;
  fields.wVariance = null;
  fields.wVarianceError = null;
  fields.uvCovariance = null;
  fields.uvCovarianceError = null;
  fields.uwCovariance = null;
  fields.uwCovarianceError = null;
  fields.vwCovariance = null;
  fields.vwCovarianceError = null;
  fields.tke = null;
  fields.tkeError = null;
  fields.wSkewness = null;
  fields.wSkewnessError = null;
}

/** Sets those of `fields` that the samples can give. */
export function addStress(fields: StressFields, samples: readonly Sample[], timing: Timing): void {
  const beams: Fluctuation[] = [];
  let fewest = Number.POSITIVE_INFINITY;
  for (const sample of samples) {
    const beam = fluctuationOf(sample, timing);
    if (!beam) continue;
    beams.push(beam);
    fewest = Math.min(fewest, beam.weights.length);
  }
  if (beams.length === 0) return;
  const moments: Moment[] = [];
  for (let i = 0; i < beams.length; i++) {
    for (let j = i; j < beams.length; j++) {
      const moment = momentOf(beams[i], beams[j], timing, fewest);
      if (moment) moments.push(moment);
    }
  }
  const allGains = linearGains(
    moments.map(({ row }) => row),
    moments.map(({ variance }) => variance),
    finiteMean(beams, ({ variance, sample }) => variance / dot(sample.bragg, sample.bragg)),
    COMBINATIONS,
  );
  const unseen = UNSEEN_EDDIES / finiteMean(beams, ({ departures }) => independentCountOf(departures, 2));
  for (let quantity = 0; quantity < allGains.length; quantity++) {
    const gains = allGains[quantity];
    if (!gains) continue;
    const blocks = blocksFor(fewest);
    let value = 0;
    let systematic = 0;
    for (let k = 0; k < moments.length; k++) {
      const gain = gains[k];
      const moment = moments[k];
      value += gain * moment.value;
      systematic += gain * gain * moment.systematic;
      for (let block = 0; block < blocks.length; block++) blocks[block] += gain * moment.blocks[block];
    }
    fields[STRESS_NAMES[2 * quantity]] = value;
    fields[STRESS_NAMES[2 * quantity + 1]] = Math.sqrt(varianceOfSum(blocks) + systematic + (unseen * value) ** 2);
  }
  addSkewness(fields, beams, timing);
}

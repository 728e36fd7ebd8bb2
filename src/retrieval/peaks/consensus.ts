// The candidate echoes among velocities that were chosen one spectrum at a time, by an instrument or by the classic
// chain. Each is a set of a gate's dwells that agree, as in consensus averaging (Strauch et al. 1984).
import type { Beam } from "../../observation/beams.ts";
import { nyquistVelocityOf } from "../../observation/dwell.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { plainLikelihoods, STRAY_SPAN } from "../../spectra/kinds.ts";
import type { BeamMoments } from "../../spectra/moments.ts";
import { fromDecibels, nearestAlias, relativeVariance, sortedMedian } from "../../statistics.ts";
import { addMovedDwells, isDeep } from "../stray-dwells.ts";
import type { BeamPeaks, Peak } from "../types.ts";

export type GatePeaks = Pick<BeamPeaks, "peaks" | "series" | "flags" | "binWidth">;

/** m/s. Where no error is stated, the scatter between dwells or gates supplies nearly all of it. */
const LEAST_ERROR = 0.01;
/** m/s. No instrument measures a faster radial wind, so this is a fill value that the file did not declare. */
const FASTEST = 300;
/** m/s by which one dwell's velocity departs from the mean wind's: in most air, and at most in a noisy instrument. */
const SCATTER = { least: 0.5, most: 1.5 };
/** Of a Gaussian's absolute value, in standard deviations. */
const LOWER_QUARTILE = 0.3186;
/** Gates over which the scatter is judged. */
const BLOCK = 16;
/** A set of many dwells spans at most this many times the scatter, and two dwells this many. */
const WINDOW = { many: 4, two: 2.4 };
/** An instrument's velocity is taken to be nine times as likely sound as stray. */
const SOUND_ODDS = Math.log(9);
const MOST_PEAKS = 3;
/** Room for a block's second differences. */
const work = new Float64Array(BLOCK * BLOCK);
const NO_PEAKS: readonly Peak[] = [];

/** The odds that a sound velocity has over a stray one when it lands near a known wind, on average. */
function agreementOdds(span: number, scatter: number): number {
  return Math.log(Math.min(span, STRAY_SPAN) / (Math.sqrt(2 * Math.PI) * scatter)) - 0.5;
}

/** The scatter of single velocities in the gates from `first` on, from their second differences in range. */
function scatterFrom(velocity: Float64Array, first: number, dwells: number, span: number): number {
  let count = 0;
  const end = Math.min((first + BLOCK) * dwells, velocity.length - dwells);
  const stride = 1 + 2 * Math.floor(dwells / BLOCK);
  for (let at = Math.max(first, 1) * dwells; at < end && count < work.length; at += stride) {
    const bend = nearestAlias(velocity[at - dwells] - 2 * velocity[at] + velocity[at + dwells], span);
    if (!Number.isNaN(bend)) work[count++] = Math.abs(bend);
  }
  sortedMedian(work, count);
  // One stray spoils three differences, so the lower quartile is taken. A second difference has six times the variance.
  return Math.max(count < BLOCK / 2 ? 0 : work[count >> 2] / (LOWER_QUARTILE * Math.sqrt(6)), SCATTER.least);
}

/** The middle of the narrowest window that holds the most of `values`, which are sorted and lie within one span. */
function densestWindow(values: Float64Array, window: number, span: number): number {
  const valueAt = (i: number): number => (i < values.length ? values[i] : values[i - values.length] + span);
  let size = 0;
  let width = 0;
  let middle = 0;
  for (let first = 0, last = 0; first < values.length; first++) {
    while (last + 1 < first + values.length && valueAt(last + 1) - values[first] <= window) last++;
    const own = valueAt(last) - values[first];
    if (last - first + 1 > size || (last - first + 1 === size && own < width))
      [size, width, middle] = [last - first + 1, own, values[first] + own / 2];
  }
  return middle;
}

interface Consensus {
  readonly velocity: number;
  /** Indices into the series. */
  readonly members: readonly number[];
}

/** All of `indices` as one set, if they lie within half a window of the first, as they mostly do. */
function unanimous(
  velocity: Float64Array,
  indices: readonly number[],
  window: number,
  span: number,
): Consensus | undefined {
  const origin = velocity[indices[0]];
  let sum = 0;
  for (const at of indices) {
    const offset = nearestAlias(velocity[at] - origin, span);
    if (!(Math.abs(offset) <= window / 2)) return undefined;
    sum += offset;
  }
  return { velocity: origin + sum / indices.length, members: indices };
}

/** The most of `indices` that fit in one window, with those beyond it that the air has moved. */
function majority(
  velocity: Float64Array,
  indices: readonly number[],
  window: number,
  span: number,
  isMoved: (at: number) => boolean,
): Consensus {
  const origin = velocity[indices[0]];
  const offsets = indices.map((at) => nearestAlias(velocity[at] - origin, span));
  const middle = densestWindow(new Float64Array(offsets).sort(), window, span);
  const departures = offsets.map((offset) => nearestAlias(offset - middle, span));
  const belong = departures.map((departure) => Math.abs(departure) <= window * 0.500001);
  addMovedDwells(departures, belong, (i) => isMoved(indices[i]));
  const members = indices.filter((_, i) => belong[i]);
  const sum = departures.reduce((total, departure, i) => total + (belong[i] ? departure : 0), 0);
  return { velocity: origin + middle + sum / members.length, members };
}

/** A gate's dwells, at `indices` of `velocity`, as sets that each agree. The largest is first. */
function consensusSets(
  velocity: Float64Array,
  indices: readonly number[],
  window: number,
  span: number,
  isMoved: (at: number) => boolean,
): Consensus[] {
  const all = unanimous(velocity, indices, window, span);
  if (all) return [all];
  const sets: Consensus[] = [];
  for (let rest = indices; rest.length > 0 && sets.length < MOST_PEAKS; ) {
    const set = unanimous(velocity, rest, window, span) ?? majority(velocity, rest, window, span, isMoved);
    if (sets.length > 0 && 4 * set.members.length < sets[0].members.length) break;
    sets.push(set);
    const taken = new Set(set.members);
    rest = rest.filter((at) => !taken.has(at));
  }
  return sets;
}

function meanOf(values: Float64Array, members: readonly number[]): number {
  let sum = 0;
  let count = 0;
  for (const at of members) {
    if (!Number.isFinite(values[at])) continue;
    sum += values[at];
    count++;
  }
  return sum / count;
}

/** `velocityOffsets` is [dwell]: what a remote receiver's oscillator adds. */
export function consensusPeaks(
  beam: Beam,
  moments: BeamMoments,
  velocityOffsets: readonly number[] | undefined,
  settings: WindSettings,
): GatePeaks {
  const dwells = beam.dwells.length;
  const isClassic = settings.chain === "classic";
  const span = (!isClassic && 2 * nyquistVelocityOf(beam.dwells[0])) || Number.POSITIVE_INFINITY;
  const leastSnr = fromDecibels(settings.minSnr ?? Number.NEGATIVE_INFINITY);
  const velocity = new Float64Array(moments.velocity.length);
  const variance = new Float64Array(velocity.length);
  for (let at = 0; at < velocity.length; at++) {
    const isUsable =
      Math.abs(moments.velocity[at]) <= FASTEST &&
      moments.variance[at] !== Number.POSITIVE_INFINITY &&
      !(moments.snr[at] < leastSnr);
    velocity[at] = isUsable ? moments.velocity[at] - (velocityOffsets?.[at % dwells] ?? 0) : Number.NaN;
    variance[at] = Math.max(moments.variance[at] || 0, LEAST_ERROR ** 2);
  }
  const flags = new Uint32Array(beam.points.length);
  // The density of strays, in the form that the tracker takes, and the odds of being sound.
  const loneOdds = SOUND_ODDS + agreementOdds(span, 1) + 0.5;
  const isMoved = (at: number): boolean => !isClassic && isDeep((distance) => velocity[at + distance * dwells], span);
  let scatter = 0;
  let odds = 0;

  const peaks = beam.points.map((_, gate): readonly Peak[] => {
    if (gate % BLOCK === 0) {
      const roughness = scatterFrom(velocity, gate, dwells, span);
      scatter = Math.min(roughness, SCATTER.most);
      odds = Math.max(agreementOdds(span, roughness), 0);
    }
    const offset = gate * dwells;
    const indices: number[] = [];
    flags[gate] = FLAG_BITS["no-data"];
    for (let at = offset; at < offset + dwells; at++) {
      flags[gate] &= moments.flags[at];
      if (!Number.isNaN(velocity[at])) indices.push(at);
    }
    if (indices.length === 0) return NO_PEAKS;
    const window = scatter * Math.min(WINDOW.many, WINDOW.two * Math.sqrt(indices.length / 2));
    let sets = consensusSets(velocity, indices, isClassic ? settings.consensusWindow : window, span, isMoved);
    if (isClassic) {
      sets = sets.slice(0, 1).filter(({ members }) => members.length >= settings.consensusShare * dwells);
      const members = new Set(sets[0]?.members);
      for (const at of indices) if (!members.has(at)) velocity[at] = Number.NaN;
    }
    const strays = sets.reduce((rest, { members }) => rest - members.length, indices.length);
    // The likelihood of a mixture of sound values and strays, against that of strays alone.
    const evidenceOf = (count: number): number =>
      loneOdds +
      (count - 1) * odds +
      count * Math.log(count / indices.length) -
      (strays * Math.log1p(count / strays) || 0);
    return sets.map(({ velocity, members }) => ({
      velocity,
      variance: (scatter ** 2 + meanOf(variance, members)) / members.length,
      systematic: 0,
      snr: meanOf(moments.snr, members),
      powerScatter: relativeVariance(members.length, (i) => moments.snr[members[i]]),
      spectralVariance: meanOf(moments.spectralVariance, members),
      significance: Number.NaN,
      logLikelihood: plainLikelihoods(evidenceOf(members.length)),
      consensus: { dwells: members.length, odds },
      refilled: 0,
      birdShare: 0,
      offset,
    }));
  });
  return { peaks, series: { velocity, variance, significance: new Float64Array(0) }, flags, binWidth: 0 };
}

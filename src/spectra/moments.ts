// The echo in each gate of each dwell, one spectrum at a time.

import type { Vector } from "../geometry/vector.ts";
import { MOMENT, SEARCH } from "../kernel/spectra-batch.ts";
import { type Beam, horizontalGain, isVertical } from "../observation/beams.ts";
import type { VelocityDwell } from "../observation/model.ts";
import type { MomentSettings } from "../options/retrieval.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import { fromDecibels, nearestAlias } from "../statistics.ts";
import type { CleanSpectra, SpectralBeam } from "./clean.ts";
import { CERTAIN, findEchoes, type SpectralEcho } from "./echoes.ts";
import { draughtLikelihood, fallLikelihood, isFalling, type Presence, presenceAt, STRAY } from "./kinds.ts";

/** Every array is [gate][dwell], with the gates in the beam's order and NaN where there is no echo. */
export interface BeamMoments {
  readonly noise: Float64Array;
  /** Linear. */
  readonly snr: Float64Array;
  readonly velocity: Float64Array;
  /** Of the velocity. */
  readonly variance: Float64Array;
  /** The spectral variance. */
  readonly spectralVariance: Float64Array;
  /** As `FLAG_BITS`. */
  readonly flags: Uint32Array;
}

/** A weaker peak of one spectrum is as likely to be noise as not. */
const LEAST_SIGNIFICANCE = 3;
/** The steepest tilt, as horizontal over vertical gain, at which a fall shows in the radial velocity. */
const STEEPEST_TILT = 3;
/** The odds lost for each factor of e by which precipitation's spectral variance is below the air's. */
const NARROWER_COST = 3;

/** Bins². A peak of one bin has no scatter of its own to give an error, but lies anywhere within that bin. */
const BIN_VARIANCE = 1 / 12;

function emptyMoments({ points, dwells }: Beam): BeamMoments {
  const length = points.length * dwells.length;
  // One buffer serves all, since making a buffer takes longer than filling it.
  const all = new Float64Array(5 * length).fill(Number.NaN);
  const part = (index: number): Float64Array => all.subarray(index * length, (index + 1) * length);
  const flags = new Uint32Array(length);
  return { noise: part(0), snr: part(1), velocity: part(2), variance: part(3), spectralVariance: part(4), flags };
}

/** The odds that `rain` is precipitation falling through `air`, against one of the two being a stray echo. */
function pairOdds(air: SpectralEcho, rain: SpectralEcho, bragg: Vector, span: number, presence: Presence): number {
  const period = span / Math.abs(bragg[2]);
  const difference = (air.velocity - rain.velocity) / bragg[2];
  const ofFall = fallLikelihood(difference - period * Math.floor(difference / period), presence);
  const ofDraught = isVertical(bragg) ? draughtLikelihood(nearestAlias(air.velocity, span) / bragg[2]) : 0;
  // Drops share the air's turbulence, and their sizes add to it.
  const ofWidths = Math.min(Math.log(Math.max(rain.spectralVariance, 0) / air.spectralVariance), 0) || 0;
  return ofFall + ofDraught + NARROWER_COST * ofWidths - STRAY;
}

/** The air's echo if precipitation lies beside it, and otherwise the strongest. `presence` is absent if none is looked for. */
function chooseEcho(
  echoes: readonly SpectralEcho[],
  bragg: Vector,
  span: number,
  presence: Presence | undefined,
): [SpectralEcho | undefined, number] {
  const [a, b] = echoes.filter(({ significance }) => significance >= CERTAIN);
  if (b && presence && horizontalGain(bragg) < STEEPEST_TILT * Math.abs(bragg[2])) {
    const [forA, forB] = [pairOdds(a, b, bragg, span, presence), pairOdds(b, a, bragg, span, presence)];
    if (Math.max(forA, forB) > 0) return [forA > forB ? a : b, FLAG_BITS.rain];
  }
  return [echoes.find((echo) => echo.significance >= LEAST_SIGNIFICANCE), 0];
}

/** Chooses a peak in each gate of one dwell, and notes rain in `flags`. */
function searchesFor(
  spectra: CleanSpectra,
  beam: Beam,
  dwell: number,
  settings: MomentSettings,
  flags: Uint32Array,
): Float32Array {
  const { bins, zeroBin, step } = spectra.axis;
  const searches = new Float32Array(beam.points.length * SEARCH.size).fill(Number.NaN);
  findEchoes(spectra, dwell, 1, false).gates.forEach((echoes = [], gate) => {
    const { bragg, height } = beam.points[gate];
    const presence = settings.rainSeparation ? presenceAt(beam.header, height) : undefined;
    const [echo, found] = chooseEcho(echoes, bragg, bins * step, presence);
    if (echo) searches.set([zeroBin - echo.velocity / step, echo.firstBin, echo.lastBin], gate * SEARCH.size);
    flags[gate * beam.dwells.length + dwell] |= found;
  });
  return searches;
}

export function momentsOfSpectra(spectra: CleanSpectra, beam: SpectralBeam, settings: MomentSettings): BeamMoments {
  const { bins, zeroBin, step } = spectra.axis;
  const gates = beam.points.length;
  const dwells = beam.dwells.length;
  const isTracking = settings.chain !== "classic";
  const moments = emptyMoments(beam);
  for (let dwell = 0; dwell < dwells; dwell++) {
    const searches = isTracking ? searchesFor(spectra, beam, dwell, settings, moments.flags) : undefined;
    const measured = spectra.batch.measureMoments(dwell, spectra.pulses, searches);
    for (let gate = 0; gate < gates; gate++) {
      const from = gate * MOMENT.size;
      const to = gate * dwells + dwell;
      const velocity = (zeroBin - measured[from + MOMENT.position]) * step;
      const { bragg, height } = beam.points[gate];
      moments.noise[to] = spectra.batch.noises[dwell * gates + gate] * spectra.powerUnits[dwell];
      moments.snr[to] = measured[from + MOMENT.power] / bins;
      moments.velocity[to] = velocity;
      moments.variance[to] = (measured[from + MOMENT.variance] + BIN_VARIANCE / spectra.averages) * step * step;
      moments.spectralVariance[to] = (measured[from + MOMENT.spread] - spectra.windowVariance) * step * step;

      const falls =
        isTracking &&
        settings.rainSeparation &&
        isVertical(bragg) &&
        isFalling(velocity / bragg[2], presenceAt(beam.header, height));
      moments.flags[to] |=
        (spectra.flags[gate] & ~FLAG_BITS.transient) |
        (spectra.transients[dwell]?.[beam.order[gate]] ? FLAG_BITS.transient : 0) |
        (falls ? FLAG_BITS.rain | FLAG_BITS["precipitation-only"] : 0) |
        (Number.isNaN(velocity) ? FLAG_BITS[Number.isNaN(moments.noise[to]) ? "no-data" : "no-echo"] : 0);
    }
  }
  return moments;
}

/** The moments that an instrument has already estimated. A variance is NaN where no error is stated. */
export function momentsOfVelocities(beam: Beam<VelocityDwell>): BeamMoments {
  const moments = emptyMoments(beam);
  const { dwells, order } = beam;
  for (let dwell = 0; dwell < dwells.length; dwell++) {
    const { velocities, snr, width, errors } = dwells[dwell];
    const { data } = velocities;
    for (let gate = 0, to = dwell; gate < order.length; gate++, to += dwells.length) {
      const index = order[gate];
      if (index >= data.length) moments.flags[to] = FLAG_BITS["no-data"];
      else if (!Number.isFinite(data[index])) moments.flags[to] = FLAG_BITS["no-echo"];
      else {
        moments.velocity[to] = data[index];
        if (snr) moments.snr[to] = fromDecibels(snr.data[index]);
        if (width) moments.spectralVariance[to] = width.data[index] ** 2;
        if (errors) moments.variance[to] = errors.data[index] ** 2;
      }
    }
  }
  return moments;
}

export function holdsVelocities(beam: Beam): beam is Beam<VelocityDwell> {
  return "velocities" in beam.dwells[0];
}

// A carrier comes into every beam at one Doppler shift. So the beams that were cleared of one tell of it in the others,
// where it lies under the air's echo or is all that the beam holds.
import { FLAG_BITS } from "../../profile/flags.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { isLikely, PLAIN, STRAY } from "../../spectra/kinds.ts";
import { aliasDistance } from "../../statistics.ts";
import type { BeamPeaks, Peak } from "../types.ts";
import { sharesShift } from "./sidelobes.ts";

/** Widths or bins from a carrier within which a peak may hold it. */
const MERGED = 2;
/** m/s within which two beams' carriers are one, which drifts. */
const SAME_CARRIER = 0.7;
/** Widths by which an echo moves if it lies wholly on a carrier's bins. */
const CUT_ERROR = 0.7;
/** The share of a beam's gates that may have no peak at a carrier's shift, and still leave it there. */
const GAPS = 0.1;

/** Whether a beam's echo is 6 dB weaker, or gone, in a quarter of its gates. */
function fades({ peaks }: BeamPeaks): boolean {
  const powers = Float64Array.from(peaks, ([peak]) => (peak?.significance >= CERTAIN ? peak.snr : 0)).sort();
  return 4 * powers[powers.length >> 2] < powers[powers.length - 1];
}

function distanceOf({ velocity }: Peak, shift: number, { span }: BeamPeaks): number {
  return aliasDistance(velocity, shift, span);
}

function widthOf({ spectralVariance }: Peak, { binWidth }: BeamPeaks): number {
  return Math.max(Math.sqrt(spectralVariance) || 0, binWidth);
}

function reachOf(peak: Peak, beam: BeamPeaks): number {
  return MERGED * widthOf(peak, beam);
}

/** Each gate's peak that may hold a carrier at `shift`. None if too many gates are clear there. */
function peaksHolding(beam: BeamPeaks, shift: number): Peak[] {
  const holding = beam.peaks.flatMap(
    (inGate) => inGate.find((peak) => distanceOf(peak, shift, beam) < reachOf(peak, beam)) ?? [],
  );
  const weakest = holding.reduce((least, { snr }) => Math.min(least, snr), Number.POSITIVE_INFINITY);
  // A Gaussian echo's flank stays above a weaker line for this many widths more.
  const flank = ({ snr }: Peak): number => Math.sqrt(2 * Math.log(Math.max(snr / weakest, 1)));
  const covers = (peak: Peak): boolean => distanceOf(peak, shift, beam) < (MERGED + flank(peak)) * widthOf(peak, beam);
  return beam.peaks.filter((inGate) => inGate.some(covers)).length < (1 - GAPS) * beam.peaks.length ? [] : holding;
}

/** The carrier is no stronger than the weakest of the peaks at its shift, and draws each by its share of that peak. */
function weighHidden(beam: BeamPeaks, shift: number, holding: readonly Peak[]): void {
  const weakest = holding.reduce((least, peak) => (peak.snr < least.snr ? peak : least));
  // A peak that is drawn off the carrier holds as much less of it.
  const power = weakest.snr / (1 + (distanceOf(weakest, shift, beam) / widthOf(weakest, beam)) ** 2);
  for (const peak of holding) {
    const share = power / peak.snr;
    if (share > 0.5) peak.logLikelihood.carrier = PLAIN;
    peak.systematic += Math.min((share / (1 - share)) * distanceOf(peak, shift, beam), reachOf(peak, beam)) ** 2 || 0;
  }
}

/**
 * Whether a line that was taken out of a beam may have been the far end of an echo, such as deep rain's. That is nearly
 * as even as a carrier, but its shift differs from beam to beam. So does that of a carrier that hops, which all beams have.
 */
export function hasDoubtfulCarrier({ carriers }: BeamPeaks, beams: readonly BeamPeaks[]): boolean {
  const isShared = (shift: number): boolean =>
    2 *
      beams.filter((beam) => beam.carriers.some((other) => aliasDistance(other, shift, beam.span) < SAME_CARRIER))
        .length >
    beams.length;
  return beams.some((beam) => beam.carriers.length === 0) && !carriers.every(isShared);
}

/** An echo beside a carrier has lost a flank to its removal. */
function weighCut(beam: BeamPeaks, shift: number): void {
  for (const peak of beam.peaks.flat()) {
    if (distanceOf(peak, shift, beam) > reachOf(peak, beam) + SAME_CARRIER) continue;
    peak.systematic += (CUT_ERROR * peak.refilled * widthOf(peak, beam)) ** 2;
    // A peak that lies mostly on the carrier's bins may be what is left of it.
    peak.logLikelihood.carrier = Math.max(STRAY * (1 - peak.refilled), peak.logLikelihood.carrier);
  }
}

/** A line that is even in range is a carrier if the other beams share its shift, or if their echoes fade. */
export function withoutCarriers(beams: readonly BeamPeaks[]): readonly BeamPeaks[] {
  const isCarrier = (peak: Peak): boolean =>
    isLikely(peak.logLikelihood.carrier) && (sharesShift(peak) || 2 * beams.filter(fades).length > beams.length);
  const cleared = beams.map((beam) => {
    if (!beam.peaks.some((inGate) => inGate.some(isCarrier))) return beam;
    const peaks = beam.peaks.map((inGate) => inGate.filter((peak) => !isCarrier(peak)));
    return { ...beam, peaks, flags: beam.flags.map((own) => own | FLAG_BITS.interference) };
  });
  for (const beam of cleared) for (const shift of beam.carriers) weighCut(beam, shift);
  const others = cleared.filter(({ carriers }) => carriers.length === 0);
  for (const shift of beams.find(({ carriers }) => carriers.length > 0)?.carriers ?? []) {
    const holding = others.map((beam) => peaksHolding(beam, shift));
    const clear = holding.filter((peaks) => peaks.length === 0).length;
    // A line that as many beams lack as were cleared of it does not come into them all.
    if (clear >= beams.length - others.length) continue;
    for (const [i, beam] of others.entries()) if (holding[i].length > 0) weighHidden(beam, shift, holding[i]);
  }
  return cleared;
}

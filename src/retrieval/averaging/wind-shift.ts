// Finds the gates in which the wind changed suddenly within the period. After a front the mean is a wind that never blew.
//
// A shift shows as a step in an echo's velocity, or as one echo that ends where another begins. A front is deep, so a
// gate whose echo is too faint to show either takes after the gates beside it.

import { DIFFERENT_WIND } from "../../atmosphere.ts";
import { horizontalGain, isVertical } from "../../observation/beams.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { clamp } from "../../statistics.ts";
import { alongHeight, type Chain, probabilityOf } from "../height-chain.ts";
import { isFromSpectra } from "../peaks/gains.ts";
import { SHORTEST_CHANGE } from "../stray-dwells.ts";
import type { BeamPeaks, Echo, Peak } from "../types.ts";
import type { TimeFit } from "./time-fit.ts";

const FRONTS: Chain = { begins: 0.002, ends: 0.03 };
/** No one gate's odds count for more, either way. */
const MOST_ODDS = 12;
/** The odds at which one gate shows a shift plainly. */
const PLAIN = 2;
/** The horizontal gain of a usual tilted beam, through which an error of w passes into the wind. */
const USUAL_GAIN = 0.25;
/** The scatter of an echo's significance between dwells, as a share of it. */
const FADING = 0.4;

/** [dwell + 1]: running sums of a peak's significance in each dwell. More than `CERTAIN` says nothing further. */
function presenceOf({ series, times }: BeamPeaks, { offset }: Peak, hidden: number): number[] {
  const sums = [0];
  for (let dwell = 0; dwell < times.length; dwell++) {
    const significance = series.significance[offset + dwell];
    sums.push(sums[dwell] + (Number.isNaN(significance) ? hidden : Math.min(significance, CERTAIN)));
  }
  return sums;
}

/** The odds that an echo is gone from the dwells `first` to `end`, against its being there as in the others. */
function absenceOdds(sums: readonly number[], first: number, end: number): number {
  const dwells = sums.length - 1;
  const count = end - first;
  const inside = (sums[end] - sums[first]) / count;
  const outside = Math.max((sums[dwells] - count * inside) / (dwells - count), 0);
  const variance = (1 + (FADING * outside) ** 2) * (1 / count + 1 / (dwells - count));
  return (Math.max(outside - inside, 0) ** 2 / variance - count * Math.max(inside, 0) ** 2) / 2;
}

/** The odds that the echo gave way to another peak at one end of the period, or took over from it. */
function exchangeOdds(beam: BeamPeaks, gate: number, echo: Echo, companion: Echo | undefined): number {
  const dwells = beam.times.length;
  // Precipitation hides the air's echo. Otherwise a hidden echo has become the peak beside it.
  const own = presenceOf(beam, echo.peak, companion ? CERTAIN : 0);
  if (own[dwells] > (dwells - 1) * CERTAIN) return -MOST_ODDS;
  // What passed for precipitation may be the other wind, so it counts as well.
  const others = beam.peaks[gate].filter((peak) => peak !== echo.peak).map((peak) => presenceOf(beam, peak, 0));
  let sum = 0;
  let count = 0;
  for (let split = Math.ceil(SHORTEST_CHANGE * dwells); split <= (1 - SHORTEST_CHANGE) * dwells; split++) {
    for (const isEarly of [true, false]) {
      const gone = isEarly ? absenceOdds(own, 0, split) : absenceOdds(own, split, dwells);
      let replaced = 0;
      for (const other of others)
        replaced = Math.max(replaced, isEarly ? absenceOdds(other, split, dwells) : absenceOdds(other, 0, split));
      // Echoes also just fade, so an absence alone is no evidence for a shift.
      sum += Math.exp(Math.min(gone, 2 * replaced + 1) + Math.min(replaced, Math.max(gone, 0)));
      count++;
    }
  }
  return Math.log(sum / count);
}

/** The odds for a step of at least `least` m/s. Dwells that are too noisy to show one say nothing. */
function oddsOfStep({ step, stepVariance, stepOdds }: TimeFit, least: number): number {
  return stepOdds - Math.max(least - step, 0) ** 2 / (2 * stepVariance);
}

/** [gate]. `companions` are the echoes of the other kind of scatterer. Undefined where no gate shows a shift. */
export function shiftProbabilities(
  beam: BeamPeaks,
  echoes: readonly (Echo | undefined)[],
  companions: readonly (Echo | undefined)[],
  fits: readonly (TimeFit | undefined)[],
  isWet: boolean,
): number[] | undefined {
  const isUpright = isVertical(beam.points[0].bragg);
  // A step of w is a thermal's, unless precipitation begins or ends. The beams' means then hold unlike shares of it.
  if (beam.times.length < 4 || (isUpright && !isWet)) return undefined;
  const oddsAt = (gate: number, mayBeAlone = true): number => {
    const echo = echoes[gate];
    const fit = fits[gate];
    if (!echo || !fit) return 0;
    const gain = isUpright ? USUAL_GAIN : horizontalGain(beam.points[gate].bragg);
    const ofStep = oddsOfStep(fit, (DIFFERENT_WIND + 1) * gain);
    const canExchange = !isUpright && isFromSpectra(beam) && (mayBeAlone || beam.peaks[gate].length > 1);
    const ofExchange = canExchange ? exchangeOdds(beam, gate, echo, companions[gate]) : -MOST_ODDS;
    return clamp(Math.max(ofStep, ofExchange), -MOST_ODDS, MOST_ODDS);
  };
  // An echo with no other beside it shows no exchange plainly, which spares most gates the search for one.
  const isPlain = (gate: number): boolean => oddsAt(gate, false) > PLAIN;
  // A front is deep, and one gate alone can show a shift by chance. Of any two gates together, one is odd.
  let isFound = false;
  for (let gate = 1; gate < fits.length && !isFound; gate += 2)
    isFound = isPlain(gate) && (isPlain(gate - 1) || isPlain(gate + 1));
  if (!isFound) return undefined;
  return alongHeight(
    fits.map((_, gate) => oddsAt(gate)),
    FRONTS,
  ).map(probabilityOf);
}

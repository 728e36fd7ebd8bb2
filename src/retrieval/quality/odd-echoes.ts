// The signs that a level's echoes are not all the air's. Where no beam is to spare, any echoes fit a wind, and these
// are all that shows it.
import { VERTICAL_MOTION } from "../../atmosphere.ts";
import { dot } from "../../geometry/vector.ts";
import { horizontalGain, isBistatic } from "../../observation/beams.ts";
import { isLikely } from "../../spectra/kinds.ts";
import { clamp, hypot, toDecibels } from "../../statistics.ts";
import { LEAST_W, summaryOfW } from "../inversion/usual-w.ts";
import { isFromSpectra, showsReflectivity } from "../peaks/gains.ts";
import type { Sample, WindSolution } from "../types.ts";

/** Each sign counts from its `onset`, and the risk then grows by `slope` for each further unit. */
interface Sign {
  readonly onset: number;
  readonly slope: number;
}

/** The logarithm of the ratio of widths. The air's echo is as wide in one beam as in another within about a third. */
const UNLIKE_WIDTHS: Sign = { onset: 0.3, slope: 0.5 };
/** dB between beams. What a beam hears so far below the others is not the air, but what a dead receiver picks up. */
const DEAF_BEAM: Sign = { onset: 15, slope: 0.1 };
/** dB by which a cleaned echo is weaker than that of another remote receiver, whose gain is about the same. */
const CUT_REMOTE_ECHO: Sign = { onset: 4, slope: 0.1 };
/** Standard deviations by which w departs from that of the profile. A shift that all beams share passes into w. */
const ODD_W: Sign = { onset: 2.5, slope: 0.5 };
/** The risk that the air is not under a still target that stands in for it. */
const STAND_IN = 0.2;
/** No one sign makes a level likelier wrong than right. */
const MOST_RISK = 0.5;
/** The share of an echo on cleaned bins from which it may be a mere flank. */
const CLEANED = 0.02;

function riskOf(size: number, { onset, slope }: Sign): number {
  return clamp((size - onset) * slope, 0, MOST_RISK) || 0;
}

function ratioOf(values: readonly number[]): number {
  return Math.max(...values) / Math.min(...values);
}

/** Of the air's own motion, and no less than the bins resolve. */
function squaredWidthOf({ radial, bragg, profile }: Sample): number {
  return Math.max(radial.echo.peak.spectralVariance, 0) / dot(bragg, bragg) + (profile.beam.binWidth / 2) ** 2;
}

function riskOfUnlikeEchoes({ samples, freedom }: WindSolution): number {
  if (!isFromSpectra(samples[0].profile.beam)) return 0;
  // Each beam to spare is a chance for a wrong echo to show by its misfit instead.
  const ofWidths = riskOf(Math.log(ratioOf(samples.map(squaredWidthOf))) / 2, UNLIKE_WIDTHS) / (1 + freedom);
  const comparable = samples.length > 3 ? [] : samples.filter(({ profile }) => showsReflectivity(profile.beam));
  const ofPowers = riskOf(toDecibels(ratioOf(comparable.map(({ radial }) => radial.snr))), DEAF_BEAM);
  const remote = samples.filter(({ profile }) => isBistatic(profile.beam.header)).map(({ radial }) => radial);
  const cleaned = remote.filter(({ echo }) => echo.peak.refilled > CLEANED);
  const loss = Math.max(...remote.map(({ snr }) => snr)) / Math.min(...cleaned.map(({ snr }) => snr));
  return Math.max(ofWidths, ofPowers, riskOf(toDecibels(loss), CUT_REMOTE_ECHO));
}

/** The share of a sample's variance that allows for a merged echo. */
export function blendShareOf({ radial, variance }: Sample): number {
  return Math.min((radial.echo.blendVariance ?? 0) / variance, 1);
}

/** A line that is plainly a still target is tracked where the air may have merged with it. The air may be elsewhere, too. */
function riskOfStandIn({ samples }: WindSolution): number {
  const standIns = samples.filter(
    ({ radial, bragg }) => isLikely(radial.echo.peak.logLikelihood.stillTarget) && horizontalGain(bragg) > 0,
  );
  return STAND_IN * Math.max(0, ...standIns.map(blendShareOf));
}

/** [level]: the risk that these signs give. `levels` are those that have a wind. */
export function risksOfOddEchoes(levels: readonly WindSolution[]): number[] {
  const hasW = ({ scatterer, wind }: WindSolution): boolean =>
    scatterer === "air" && wind.wVariance < VERTICAL_MOTION.deviation ** 2 && !Number.isNaN(wind.w);
  const { mean, spread } = summaryOfW(levels.filter(hasW).map(({ wind }) => wind.w));
  return levels.map((level) => {
    const departure = Math.abs(level.wind.w - mean) / hypot(spread, LEAST_W, Math.sqrt(level.wind.wVariance));
    const ofW = level.scatterer === "air" ? riskOf(departure, ODD_W) : 0;
    return Math.max(riskOfUnlikeEchoes(level), riskOfStandIn(level), ofW);
  });
}

// How an echo behaves from dwell to dwell gives away what is not air: birds flicker, and clutter and carriers stand still.
import type { Beam } from "../../geometry/beams.ts";
import { SIGHTING } from "../../kernel/spectra-batch.ts";
import { type BeamEchoes, CERTAIN, type Echo } from "../../spectra/echoes.ts";
import { nearestAlias, sortedMedian } from "../../statistics.ts";

/** One beam's echoes over a period. */
export interface SearchedBeam {
  readonly beam: Beam;
  readonly echoes: BeamEchoes;
  /** m/s between aliases. */
  readonly span: number;
  /** m/s per bin. */
  readonly step: number;
  readonly zeroBin: number;
  readonly averages: number;
}

/** In the logarithm of power: 5 dB. Neighbouring gates of the air fade together, and stay well within this. */
const FLICKER = 1.15;
/** The fewest dwells from which a flicker can be measured. */
const FEWEST_FLICKERS = 5;
/** A variance is believed up to this share of the squared range of the middle three fifths, which is 0.35 if Gaussian. */
const MIDDLE_SHARE = 0.55;
/** The most of an echo that may lie on refilled bins, if its power is to be believed. */
const MOSTLY_MEASURED = 0.25;
/** m/s. No echo of the air is narrower. */
const NARROWEST_AIR = 0.12;
/** m/s. Beside another echo, one that moves less than this is probably what the filters let through. */
const STILL = 0.04;
/** m/s within which echoes in neighbouring gates are taken to be of one kind. */
const SAME_ECHO = 1.5;

/** The scatter of the logarithm of the power ratio between two gates, less what estimation explains; NaN if unknown. */
function flickerBetween({ echoes, averages, step }: SearchedBeam, a: Echo, b: Echo, ratios: Float64Array): number {
  const { sightings, dwells } = echoes;
  let count = 0;
  for (let at = 0; at < dwells * SIGHTING.size; at += SIGHTING.size) {
    const here = a.offset + at;
    const there = b.offset + at;
    if (!(Math.min(sightings[here + SIGHTING.significance], sightings[there + SIGHTING.significance]) > CERTAIN))
      continue;
    ratios[count++] = Math.log(sightings[here + SIGHTING.power] / sightings[there + SIGHTING.power]);
  }
  if (count < FEWEST_FLICKERS) return Number.NaN;
  const independent = averages * Math.max(1, (2 * Math.sqrt(Math.max(a.spread, 0))) / step);
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    sum += ratios[i];
    squares += ratios[i] ** 2;
  }
  const variance = (squares - (sum * sum) / count) / (count - 1);
  if (variance < FLICKER ** 2) return variance - 3 / independent;
  sortedMedian(ratios, count);
  // A bird in a dwell or two is an outlier and spoils nothing, so the middle ratios must scatter too.
  const trimmed = Math.floor(count / 5);
  const range = ratios[count - 1 - trimmed] - ratios[trimmed];
  return Math.min(variance, MIDDLE_SHARE * range * range) - 3 / independent;
}

/** The echoes whose power flickers against the gates below and above. */
export function flickeringEchoes(searched: SearchedBeam): Set<Echo> {
  const flickers = new Map<Echo, number>();
  const { gates, dwells } = searched.echoes;
  const ratios = new Float64Array(dwells);
  for (let gate = 1; gate < gates.length; gate++) {
    for (const echo of gates[gate] ?? []) {
      // A refilled echo owes some of its power to a fit, which flickers by itself.
      if (echo.significance < CERTAIN || echo.refilled > MOSTLY_MEASURED) continue;
      const below = gates[gate - 1]?.find(
        (other) =>
          other.significance >= CERTAIN &&
          other.refilled <= MOSTLY_MEASURED &&
          Math.abs(nearestAlias(other.velocity - echo.velocity, searched.span)) < SAME_ECHO,
      );
      const flicker = below ? flickerBetween(searched, echo, below, ratios) : Number.NaN;
      if (!below || Number.isNaN(flicker)) continue;
      flickers.set(echo, flicker);
      flickers.set(below, ((flickers.get(below) ?? flicker) + flicker) / 2);
    }
  }
  const flickering = new Set<Echo>();
  flickers.forEach((variance, echo) => {
    if (variance > FLICKER ** 2) flickering.add(echo);
  });
  return flickering;
}

/** Whether an echo stays at zero Doppler like clutter, or is a line that stays put like a carrier. The air's moves. */
export function standsStill({ echoes, zeroBin, step, span }: SearchedBeam, echo: Echo): boolean {
  const isLine = echo.spread < NARROWEST_AIR ** 2 && echoes.dwells >= 3;
  const place = isLine ? echo.velocity : 0;
  if (Math.abs(nearestAlias(echo.velocity - place, span)) > STILL + 3 * Math.sqrt(echo.variance)) return false;
  let count = 0;
  let squares = 0;
  for (let at = echo.offset; at < echo.offset + echoes.dwells * SIGHTING.size; at += SIGHTING.size) {
    const velocity = nearestAlias((zeroBin - echoes.sightings[at + SIGHTING.position]) * step - place, span);
    if (Number.isNaN(velocity)) continue;
    count++;
    squares += velocity ** 2 / (STILL ** 2 + echoes.sightings[at + SIGHTING.variance] * step * step);
  }
  return squares < 2 * count;
}

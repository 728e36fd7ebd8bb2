// A map of the site's clutter, which the site teaches: an echo that keeps its gate and its Doppler shift while the wind
// there changes does not drift with the air. Once that is seen, it is known even when the air's echo is gone or on it.
import { isSameLink, MOST_SWUNG_BEAMS } from "../observation/beams.ts";
import { linkOf } from "../observation/dwell.ts";
import type { Link } from "../observation/model.ts";
import { STRAY } from "../spectra/kinds.ts";
import { aliasDistance } from "../statistics.ts";
import { SAME_SHIFT } from "./peaks/sidelobes.ts";
import type { BeamPeaks, Peak, RadialProfile } from "./types.ts";

/** An echo that the tracker has left aside in some periods. */
interface SiteEcho {
  readonly gate: number;
  readonly velocity: number;
  /** Null where the instrument gives none. */
  readonly snr: number | null;
  /** The air's radial velocity in its gate when it was first seen, and the most that this has changed since. */
  readonly firstAir: number;
  readonly change: number;
  /** The share of the recent periods that had it. */
  readonly presence: number;
}

/** It is plain data, which JSON can hold. */
export type SiteMemory = readonly {
  readonly link: Link;
  readonly gates: number;
  readonly echoes: readonly SiteEcho[];
}[];

/** The weight of the newest period in an echo's presence. It is forgotten after about seven periods without it. */
const NEWEST = 0.25;
const FORGOTTEN = 0.13;
/** An echo is learnt once it has this presence, which takes three periods, and the air has changed by so many m/s. */
const LEARNT = { presence: 0.5, change: 4 * SAME_SHIFT };
/** A peak that is this many times as strong as the echo at its shift is mostly something else. */
const OUTSHINES = 4;

function echoesOf(memory: SiteMemory, { header, points }: BeamPeaks): readonly SiteEcho[] {
  return memory.find(({ link, gates }) => gates === points.length && isSameLink(link, header))?.echoes ?? [];
}

function peakOf({ gate, velocity }: SiteEcho, { peaks, span }: BeamPeaks): Peak | undefined {
  return peaks[gate].find((peak) => aliasDistance(peak.velocity, velocity, span) < SAME_SHIFT);
}

/** The beams, with the likelihood of a still target raised for the peaks that the site is known to have. */
export function withKnownClutter(beams: readonly BeamPeaks[], memory: SiteMemory): readonly BeamPeaks[] {
  return beams.map((beam) => {
    const learnt = echoesOf(memory, beam).filter(
      ({ presence, change }) => presence >= LEARNT.presence && change >= LEARNT.change,
    );
    if (learnt.length === 0) return beam;
    const peaks = [...beam.peaks];
    for (const echo of learnt) {
      const peak = peakOf(echo, beam);
      if (!peak || peak.snr > OUTSHINES * (echo.snr ?? Number.POSITIVE_INFINITY)) continue;
      const stillTarget = Math.max(Math.log(echo.presence / (2 * SAME_SHIFT)), peak.logLikelihood.stillTarget);
      const known = { ...peak, logLikelihood: { ...peak.logLikelihood, stillTarget } };
      peaks[echo.gate] = peaks[echo.gate].map((other) => (other === peak ? known : other));
    }
    return { ...beam, peaks };
  });
}

function updated({ beam, air, precipitation }: RadialProfile, before: readonly SiteEcho[]): SiteEcho[] {
  const seen = new Set<Peak | undefined>();
  const echoes = before.map((echo): SiteEcho => {
    const peak = peakOf(echo, beam);
    const radial = air[echo.gate];
    seen.add(peak);
    // The air's echo hides what lies under it, so such a period says nothing.
    if (peak && peak === radial?.echo.peak) return echo;
    if (!peak) return { ...echo, presence: (1 - NEWEST) * echo.presence };
    const change = Math.max(echo.change, Math.abs(Number(radial?.velocity) - echo.firstAir) || 0);
    return { ...echo, change, presence: (1 - NEWEST) * echo.presence + NEWEST };
  });
  air.forEach((radial, gate) => {
    if (!radial) return;
    for (const peak of beam.peaks[gate]) {
      const isTaken = peak === radial.echo.peak || peak === precipitation[gate]?.echo.peak;
      if (isTaken || seen.has(peak) || peak.logLikelihood.noise > STRAY) continue;
      const { velocity, snr } = peak;
      echoes.push({ gate, velocity, snr: snr || null, firstAir: radial.velocity, change: 0, presence: NEWEST });
    }
  });
  return echoes.filter(({ presence }) => presence > FORGOTTEN);
}

/** What a period leaves for the next. A scan's rays do not come back to the same places, so it learns nothing. */
export function learnSite(profiles: readonly RadialProfile[], memory: SiteMemory): SiteMemory {
  if (profiles.length > MOST_SWUNG_BEAMS) return [];
  return profiles.flatMap((profile) => {
    const echoes = updated(profile, echoesOf(memory, profile.beam));
    return echoes.length > 0 ? { link: linkOf(profile.beam.header), gates: profile.air.length, echoes } : [];
  });
}

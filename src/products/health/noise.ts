// A beam's noise and echo power against those of the beams like it, and against its own past.

import { VHF_WAVELENGTH } from "../../atmosphere.ts";
import { isBistatic, isVertical, placeKey } from "../../observation/beams.ts";
import { wavelengthOf } from "../../observation/dwell.ts";
import type { BeamPeaks } from "../../retrieval/types.ts";
import { toDecibels } from "../../statistics.ts";
import type { BeamRecord, Finding } from "./findings.ts";
import { type GateEcho, medianOf } from "./measures.ts";

/** dB. Beams on one receiver differ by less, but at VHF the Milky Way can cross one beam and not another. */
const ABOVE_OTHERS = { usual: 6, vhf: 10 };
/** dB. Sky noise and a sodar's surroundings change through the day. */
const ABOVE_PAST = 12;
/** The periods that make a beam's usual noise. */
const PAST_PERIODS = 48;
/** A scan's ray is held against no more than this many others. */
const MOST_PEERS = 8;

export interface SeenBeam {
  readonly beam: BeamPeaks;
  /** [gate] */
  readonly echoes: readonly (GateEcho | undefined)[];
  /** dB */
  readonly noise: number | null;
}

function receiverOf({ beam: { header } }: SeenBeam): string {
  return placeKey(header.receiver ?? header.transmitter);
}

/** The other beams of the same receiver, or else those of the other remote receivers. */
export function peersOf(own: SeenBeam, all: readonly SeenBeam[]): SeenBeam[] {
  const others = all.filter((other) => other !== own);
  const receiver = receiverOf(own);
  const same = others.filter((other) => receiverOf(other) === receiver);
  const remote = isBistatic(own.beam.header) ? others.filter(({ beam }) => isBistatic(beam.header)) : [];
  return (same.length > 0 ? same : remote).slice(0, MOST_PEERS);
}

function isVhf({ beam }: SeenBeam): boolean {
  return wavelengthOf(beam.header) > VHF_WAVELENGTH;
}

/** dB by which a beam's SNR is below its peers' in the same gates. A vertical beam may also get reflections. */
export function weaknessOf(own: SeenBeam, peers: readonly SeenBeam[]): number | null {
  const tilted = peers.filter(({ beam }) => !isVertical(beam.points[0].bragg));
  return medianOf(
    (tilted.length > 0 ? tilted : peers).map(({ echoes }) =>
      medianOf(own.echoes.map((echo, gate) => toDecibels(Number(echoes[gate]?.snr) / Number(echo?.snr)))),
    ),
  );
}

/** More gain raises the noise too, but leaves the SNR as it was. So a noisy beam must also have lost echoes. */
export function findNoise(
  own: SeenBeam,
  peers: readonly SeenBeam[],
  { weakness, echoShare }: Pick<BeamRecord, "weakness" | "echoShare">,
  past: readonly BeamRecord[],
): Finding | undefined {
  if (own.noise === null) return undefined;
  const excess = own.noise - (medianOf(peers.map(({ noise }) => noise)) ?? Number.NaN);
  if (excess > ABOVE_OTHERS[isVhf(own) ? "vhf" : "usual"] && (weakness === null || weakness > excess / 2))
    return { fault: "noisy", sign: "noise-of-others", probability: 1, excess };

  const sound: BeamRecord[] = [];
  for (let i = past.length - 1; i >= 0 && sound.length < PAST_PERIODS; i--) if (!past[i].finding) sound.push(past[i]);
  const rise = own.noise - (medianOf(sound.map(({ noise }) => noise)) ?? Number.NaN);
  return rise > ABOVE_PAST && echoShare < Number(medianOf(sound.map((record) => record.echoShare)))
    ? { fault: "noisy", sign: "noise-of-past", probability: 1, excess: rise }
    : undefined;
}

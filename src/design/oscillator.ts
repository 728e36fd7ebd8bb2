// A remote receiver whose oscillator is not locked to the transmitter's adds one false velocity to all its gates.
import { LIGHT_SPEED } from "../observation/dwell.ts";
import type { FreeOscillator, Layout } from "./layout.ts";
import { endsOf, type PlacedLink } from "./placement.ts";
import { radialVariance } from "./precision.ts";
import type { PlannedSampling } from "./sampling.ts";

/** A site that hears itself uses one oscillator for both ends. */
export function freeOscillatorOf({ link, receiver: { oscillator } }: PlacedLink): FreeOscillator | undefined {
  return link.receiver && typeof oscillator === "object" ? oscillator : undefined;
}

/** The rms false radial velocity in m/s. It is the same at any carrier frequency: 0.15 m/s for 1e-9. */
export function offsetOf({ stability }: FreeOscillator): number {
  return (LIGHT_SPEED * stability) / 2;
}

/**
 * What is left of the offset in a period's mean, in m²/s². The direct signal is a line far above the noise and as
 * narrow as the spectrum allows, and every dwell of the receiver measures it. Without it, the whole offset stays.
 */
export function offsetVarianceOf(layout: Layout, placed: PlacedLink, sampling: PlannedSampling): number {
  const oscillator = freeOscillatorOf(placed);
  if (!oscillator) return 0;
  if (oscillator.directSignal === false) return offsetOf(oscillator) ** 2;
  const links = layout.links.filter((link) => {
    const [transmitter, receiver] = endsOf(layout, link);
    return receiver === placed.receiver && transmitter !== receiver;
  });
  return radialVariance({ snr: Number.POSITIVE_INFINITY, width: 0 }, sampling) / (sampling.cycles * links.length);
}

// A beam's mean spectra as a picture needs them: velocities rising, power in dB, and what was chosen and rejected.

import type { VelocityAxis } from "../observation/dwell.ts";
import { linkOf } from "../observation/dwell.ts";
import { orNull } from "../profile/level.ts";
import { type BeamSpectra, BIN_MARKS } from "../profile/model.ts";
import type { Echo } from "../spectra/echoes.ts";
import { toDecibels, wrapBin } from "../statistics.ts";
import type { RadialProfile } from "./types.ts";

/** Arrays are [gate][bin], in the bins' own order. */
export interface SpectraSnapshot {
  readonly axis: VelocityAxis;
  /** In units of the noise. */
  readonly original: Float32Array;
  readonly marks: Uint8Array;
}

/** Widths on each side of its centre over which an echo is marked. */
const MARKED_WIDTHS = 2.5;
/** dB. Blanked bins are drawn at this, not at minus infinity. */
const LOWEST_POWER = -30;

export function viewOf(
  profile: RadialProfile,
  snapshot: SpectraSnapshot,
  rain: readonly (Echo | undefined)[],
): BeamSpectra {
  const { bins, zeroBin, step } = snapshot.axis;
  const power = snapshot.original.map((value) => Math.max(toDecibels(value), LOWEST_POWER));
  const marks = snapshot.marks.slice();
  rain.forEach((echo, gate) => {
    if (!echo) return;
    const centre = zeroBin - echo.velocity / step;
    const reach = Math.max((MARKED_WIDTHS * Math.sqrt(Math.max(echo.spread, 0))) / step, 1);
    for (
      let bin = Math.ceil(Math.max(centre - reach, echo.firstBin));
      bin <= Math.min(centre + reach, echo.lastBin);
      bin++
    ) {
      marks[gate * bins + wrapBin(bin, bins)] |= BIN_MARKS.rain;
    }
  });
  // Frequency rises with the bin, and so velocity falls.
  for (let start = 0; start < power.length; start += bins) {
    power.subarray(start, start + bins).reverse();
    marks.subarray(start, start + bins).reverse();
  }
  return {
    ...linkOf(profile.beam.dwells[0]),
    heights: profile.beam.points.map(({ height }) => height),
    velocities: Array.from({ length: bins }, (_, i) => (zeroBin - (bins - 1 - i)) * step),
    power,
    marks,
    chosen: Array.from(profile.velocity, orNull),
  };
}

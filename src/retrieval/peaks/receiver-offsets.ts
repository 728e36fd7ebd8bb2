// Corrects the remote receivers of a bistatic radar, whose clocks and oscillators need not be locked to the transmitter's.
import { fieldError } from "../../errors.ts";
import { baselineOf } from "../../geometry/link.ts";
import type { Kernels } from "../../kernel/load.ts";
import { type Beam, isBistatic, placeGates, placeKey } from "../../observation/beams.ts";
import { gateDepthOf, LIGHT_SPEED, linkOf, wavelengthOf } from "../../observation/dwell.ts";
import type { Site } from "../../observation/model.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import type { ReceiverOffsets } from "../../profile/model.ts";
import { findDirectSignal } from "./direct-signal.ts";

export interface ReceiverCorrection {
  /** With its gates at their true ranges. */
  readonly beam: Beam;
  /** [dwell]: m/s that the oscillator adds to every radial velocity. */
  readonly velocityOffsets?: readonly number[];
  /** Metres. Nearer gates hold the direct signal. */
  readonly firstClearRange: number;
  readonly offsets?: ReceiverOffsets;
}

/** A measured delay below this share of the pulse is within the error of the pulse's assumed shape, and is not applied. */
const LEAST_DELAY = 0.05;

function statedFor(
  name: "frequencyOffsets" | "timeOffsets",
  settings: WindSettings,
  receiver: number,
): number | undefined {
  const values = settings[name];
  if (!values || receiver < values.length) return values?.[receiver];
  throw fieldError("invalid-option", name, `has ${values.length} of them, but the radar has more remote receivers`);
}

function correct(
  kernels: Kernels,
  beam: Beam,
  receiver: number,
  site: Site,
  settings: WindSettings,
): ReceiverCorrection {
  const { header, dwells } = beam;
  const baseline = baselineOf(header, site, "dwell");
  const direct = settings.chain === "late" ? findDirectSignal(kernels, beam, baseline, settings) : undefined;
  const [hertz, microseconds] = [
    statedFor("frequencyOffsets", settings, receiver),
    statedFor("timeOffsets", settings, receiver),
  ];
  if (!direct && hertz === undefined && microseconds === undefined) return { beam, firstClearRange: 0 };

  const halfWavelength = wavelengthOf(header) / 2;
  if (hertz && Number.isNaN(halfWavelength))
    throw fieldError(
      "invalid-option",
      "frequencyOffsets",
      "needs the radar's frequency, which the dwells do not state",
    );
  const velocityOffsets = hertz === undefined ? direct?.velocities : dwells.map(() => -hertz * halfWavelength || 0);
  const depth = gateDepthOf(header);
  const delay =
    microseconds === undefined ? (direct?.range ?? Number.NaN) - baseline / 2 : (LIGHT_SPEED * microseconds) / 2e6;
  const shift = microseconds !== undefined || Math.abs(delay) > LEAST_DELAY * depth ? delay : 0;
  const corrected = { ...header, ranges: header.ranges.map((range) => range - shift) };
  const meanVelocity = (velocityOffsets ?? []).reduce((sum, velocity) => sum + velocity / dwells.length, 0);
  return {
    beam: { ...placeGates(corrected, site), dwells, header: corrected },
    velocityOffsets,
    firstClearRange: direct ? baseline / 2 + depth : 0,
    offsets: {
      ...linkOf(header),
      frequencyOffset: -meanVelocity / halfWavelength || 0,
      timeOffset: Number.isNaN(delay) ? null : (2 * delay) / LIGHT_SPEED,
    },
  };
}

/** Offsets that the user states come before those that the direct signal gives. */
export function correctReceivers(
  kernels: Kernels,
  beams: readonly Beam[],
  site: Site,
  settings: WindSettings,
): ReceiverCorrection[] {
  const receivers = [...new Set(beams.flatMap(({ header }) => (isBistatic(header) ? placeKey(header.receiver) : [])))];
  return beams.map((beam) =>
    isBistatic(beam.header)
      ? correct(kernels, beam, receivers.indexOf(placeKey(beam.header.receiver)), site, settings)
      : { beam, firstClearRange: 0 },
  );
}

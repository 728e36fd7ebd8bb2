// Corrects the remote receivers of a bistatic radar, whose clocks and oscillators need not be locked to the transmitter's.

import { fieldError } from "../../errors.ts";
import { baselineOf } from "../../geometry/link.ts";
import type { Kernels } from "../../kernel/load.ts";
import { type Beam, horizontalGain, isBistatic, placeGates, placeKey } from "../../observation/beams.ts";
import { gateDepthOf, LIGHT_SPEED, linkOf, nyquistVelocityOf, wavelengthOf } from "../../observation/dwell.ts";
import type { Dwell, Site } from "../../observation/model.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import type { ReceiverOffsets } from "../../profile/model.ts";
import { finiteMean, median, nearestAlias } from "../../statistics.ts";
import { withGatesMoved, withShiftRemoved } from "./align-dwells.ts";
import { findDirectSignal } from "./direct-signal.ts";

export interface ReceiverCorrection {
  /** With its gates at their true ranges. */
  readonly beam: Beam;
  /** [dwell]: m/s that the oscillator adds to every radial velocity. */
  readonly velocityOffsets?: readonly number[];
  /** Metres. Nearer gates hold the direct signal. */
  readonly firstClearRange: number;
  readonly offsets?: ReceiverOffsets;
  /** Its frequency offset is neither measured nor stated. */
  readonly isUnchecked?: boolean;
  /** What the offsets' own errors add to the variance of a radial velocity in a gate. */
  varianceAt?(gate: number, velocity: number): number;
}

/** An offset in each dwell, and the variance of their mean. */
interface Course {
  readonly values: readonly number[];
  readonly variance: number;
}

/** 1/s: a usual shear, which turns an error of height into one of the wind. */
const USUAL_SHEAR = 0.01;
/** m/s. A frequency that wanders by less than the air's echo is wide does not blur the period's mean spectrum. */
const HARMLESS_WANDER = 0.15;

function statedFor(
  name: "frequencyOffsets" | "timeOffsets",
  settings: WindSettings,
  receiver: number,
): number | undefined {
  const values = settings[name];
  if (!values || receiver < values.length) return values?.[receiver];
  throw fieldError("invalid-option", name, `has ${values.length} of them, but the radar has more remote receivers`);
}

/**
 * A dwell that has NaN takes the nearest measured value, moved along the period's trend. The scatter about that trend
 * is then its error. `variance` is that of the measured values' mean.
 */
function courseOf(dwells: readonly Dwell[], measured: readonly number[], variance: number): Course | undefined {
  const points = dwells.map(({ time }, i) => ({ time: Date.parse(time), value: measured[i] }));
  const known = points.filter(({ value }) => !Number.isNaN(value));
  if (known.length === 0) return undefined;
  const [middle, mean] = [finiteMean(known, ({ time }) => time), finiteMean(known, ({ value }) => value)];
  const slope =
    finiteMean(known, ({ time, value }) => (time - middle) * (value - mean)) /
      finiteMean(known, ({ time }) => (time - middle) ** 2) || 0;
  const scatter = finiteMean(known, ({ time, value }) => (value - mean - slope * (time - middle)) ** 2);
  const values = points.map(({ time, value }) => {
    if (!Number.isNaN(value)) return value;
    const nearest = known.reduce((best, each) =>
      Math.abs(each.time - time) < Math.abs(best.time - time) ? each : best,
    );
    return nearest.value + slope * (time - nearest.time);
  });
  return { values, variance: variance + scatter * (1 - known.length / points.length) };
}

/** The receiver's offsets in m/s and in metres. Those that the user states come before the direct signal's. */
function offsetsOf(
  kernels: Kernels,
  beam: Beam,
  baseline: number,
  receiver: number,
  settings: WindSettings,
): { shifts?: Course; delays?: Course; hasDirect: boolean } {
  const { header, dwells } = beam;
  const hertz = statedFor("frequencyOffsets", settings, receiver);
  const microseconds = statedFor("timeOffsets", settings, receiver);
  if (hertz && Number.isNaN(wavelengthOf(header))) {
    throw fieldError(
      "invalid-option",
      "frequencyOffsets",
      "needs the radar's frequency, which the dwells do not state",
    );
  }
  const stated = (value: number): Course => ({ values: dwells.map(() => value || 0), variance: 0 });
  const arrivals = (settings.chain !== "classic" && findDirectSignal(kernels, beam, baseline, settings)) || [];
  const seen = arrivals.filter((arrival) => arrival !== undefined);
  // An offset near the Nyquist velocity folds from one dwell to the next.
  const span = 2 * nyquistVelocityOf(dwells[0]);
  const unfolded = (velocity = Number.NaN): number =>
    span ? seen[0]?.velocity + nearestAlias(velocity - seen[0]?.velocity, span) : velocity;
  const velocities = dwells.map((_, i) => unfolded(arrivals[i]?.velocity));
  const lateness = dwells.map((_, i) => Number(arrivals[i]?.range) - baseline / 2);
  return {
    shifts:
      hertz === undefined
        ? courseOf(dwells, velocities, finiteMean(seen, ({ variance }) => variance) / seen.length)
        : stated((-hertz * wavelengthOf(header)) / 2),
    delays:
      microseconds === undefined
        ? courseOf(dwells, lateness, median(seen.map(({ rangeError }) => rangeError)) ** 2)
        : stated((LIGHT_SPEED * microseconds) / 2e6),
    hasDirect: seen.length > 0,
  };
}

/** What an error of one metre in range does to a radial velocity: the Bragg vector turns, and the wind is another height's. */
function rangeSensitivity({ points }: Beam, gate: number, velocity: number): number {
  const [below, above] = [points[gate - 1] ?? points[gate], points[gate + 1] ?? points[gate]];
  const gain = horizontalGain(points[gate].bragg);
  const turning = (velocity * (horizontalGain(above.bragg) - horizontalGain(below.bragg))) / gain;
  return (
    Math.hypot(turning, USUAL_SHEAR * gain * (above.height - below.height)) / Math.abs(above.range - below.range) || 0
  );
}

function correct(
  kernels: Kernels,
  given: Beam,
  receiver: number,
  site: Site,
  settings: WindSettings,
): ReceiverCorrection {
  const { header } = given;
  const baseline = baselineOf(header, site, "dwell");
  const { shifts, delays, hasDirect } = offsetsOf(kernels, given, baseline, receiver, settings);
  if (!shifts && !delays) return { beam: given, firstClearRange: 0, isUnchecked: true };

  // Each dwell moves by whole gates to the middle one's. What is left of the delays is taken out of the ranges.
  const [depth, spacing] = [
    gateDepthOf(header),
    (header.ranges[header.ranges.length - 1] - header.ranges[0]) / (header.ranges.length - 1),
  ];
  const { values: lateness = given.dwells.map(() => 0), variance: rangeVariance = hasDirect ? depth ** 2 / 4 : 0 } =
    delays ?? {};
  const usualDelay = median(lateness);
  const moves = lateness.map((delay) => Math.round((delay - usualDelay) / spacing) || 0);
  const left = lateness.map((delay, i) => delay - (moves[i] && moves[i] * spacing));
  // A delay within its own error is not applied, so a sound receiver keeps its gates.
  const delay = finiteMean(left) ** 2 > rangeVariance ? finiteMean(left) : 0;
  const corrected = { ...header, ranges: header.ranges.map((range) => range - delay) };

  const usualShift = median(shifts?.values ?? []);
  const wanders = shifts?.values.some((shift) => Math.abs(shift - usualShift) > HARMLESS_WANDER);
  const aligned = given.dwells.map((dwell, i) => {
    const moved = withGatesMoved(dwell, moves[i]);
    return shifts && wanders ? withShiftRemoved(moved, shifts.values[i] - usualShift) : { dwell: moved, removed: 0 };
  });
  const beam = { ...placeGates(corrected, site), dwells: aligned.map(({ dwell }) => dwell), header: corrected };
  return {
    beam,
    velocityOffsets: shifts?.values.map((shift, i) => shift - aligned[i].removed),
    firstClearRange: hasDirect ? baseline / 2 + depth + Math.max(...left) - finiteMean(left) : 0,
    offsets: {
      ...linkOf(header),
      frequencyOffset: (-2 * finiteMean(shifts?.values ?? [])) / wavelengthOf(header) || 0,
      timeOffset: delays ? (2 * finiteMean(lateness)) / LIGHT_SPEED : null,
    },
    isUnchecked: !shifts,
    varianceAt: (gate, velocity) =>
      (shifts?.variance ?? 0) + rangeVariance * rangeSensitivity(beam, gate, velocity) ** 2,
  };
}

/** Dwells that were decoded from raw samples have been corrected already. */
export function correctReceivers(
  kernels: Kernels,
  beams: readonly Beam[],
  site: Site,
  settings: WindSettings,
): ReceiverCorrection[] {
  const receivers = [...new Set(beams.flatMap(({ header }) => (isBistatic(header) ? placeKey(header.receiver) : [])))];
  return beams.map((beam) =>
    isBistatic(beam.header) && !beam.header.reception
      ? correct(kernels, beam, receivers.indexOf(placeKey(beam.header.receiver)), site, settings)
      : { beam, firstClearRange: 0 },
  );
}

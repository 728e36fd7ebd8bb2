// Echoes that come in by the sidelobes, from the sea, turbines or traffic, and carriers too, have one Doppler shift in
// every beam. Only a calm gives that from the air.
import { isBistatic, MOST_SWUNG_BEAMS } from "../../geometry/beams.ts";
import { cross, dot, type Vector } from "../../geometry/vector.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { nearestAlias } from "../../statistics.ts";
import { VERTICAL_MOTION } from "../atmosphere.ts";
import type { BeamPeaks, Peak } from "../types.ts";

/** m/s within which two beams' lines have the same shift. It is a wind of about 1 m/s, and grows for lines wider than 1 m/s. */
const SAME_SHIFT = 0.25;
/** The triple product of three Bragg vectors that fix a wind. For a vertical beam and two at 10° it is 0.03. */
const LEAST_VOLUME = 0.01;

function gateAtRange({ points }: BeamPeaks, range: number, guess: number): number {
  let gate = Math.min(guess, points.length - 1);
  while (gate + 1 < points.length && points[gate].range + points[gate + 1].range < 2 * range) gate++;
  while (gate > 0 && points[gate - 1].range + points[gate].range > 2 * range) gate--;
  return gate;
}

/** A wind across a pair of opposite beams gives them the vertical beam's shift, so those three show no calm. */
function fixWind([first, second, ...others]: readonly Vector[]): boolean {
  return others.some((third) => Math.abs(dot(cross(first, second), third)) > LEAST_VOLUME);
}

function withoutCarriers(beam: BeamPeaks, carriers: ReadonlySet<Peak>): BeamPeaks {
  const peaks = beam.peaks.map((inGate) => inGate.filter((peak) => !carriers.has(peak)));
  const flags = beam.flags.map((own, gate) =>
    peaks[gate].length < beam.peaks[gate].length ? own | FLAG_BITS.interference : own,
  );
  return { ...beam, peaks, flags };
}

/** Marks those peaks that most beams have at one range. Returns the beams, less their carriers. */
export function markFixedLines(
  all: readonly BeamPeaks[],
  { clutterFilter, interferenceFilter }: WindSettings,
): readonly BeamPeaks[] {
  const beams = all.filter(({ header }) => !isBistatic(header));
  // A dense scan has neighbouring beams whose velocities agree anyway.
  if (beams.length < 3 || beams.length > MOST_SWUNG_BEAMS) return all;
  const needed = Math.max(3, Math.ceil(0.6 * beams.length));
  const marks = new Map<Peak, Peak["suspicion"]>();
  // Room for the peaks that share a line, and for their beams' Bragg vectors.
  const alike: Peak[] = [];
  const directions: Vector[] = [];
  const search = (line: Peak, range: number, gate: number): void => {
    const tolerance = SAME_SHIFT * Math.max(1, Math.sqrt(line.spectralVariance) || 0);
    let count = 0;
    for (let i = 0; i < beams.length && count + beams.length - i >= needed; i++) {
      const beam = beams[i];
      for (const peak of beam.peaks[gateAtRange(beam, range, gate)]) {
        if (peak.significance < CERTAIN || Math.abs(nearestAlias(peak.velocity - line.velocity, beam.span)) > tolerance)
          continue;
        alike[count] = peak;
        directions[count++] = beam.points[0].bragg;
      }
    }
    if (count < needed || !fixWind(directions.slice(0, count))) return;
    const isStill = Math.abs(nearestAlias(line.velocity, beams[0].span)) < VERTICAL_MOTION.deviation;
    const mayBeCarrier = !isStill || line.suspicion === "carrier";
    if (!(mayBeCarrier ? interferenceFilter : clutterFilter)) return;
    for (const peak of alike.slice(0, count)) marks.set(peak, isStill ? "still-line" : "moving-line");
  };
  for (const { peaks, points } of beams.slice(0, beams.length - needed + 1)) {
    for (let gate = 0; gate < peaks.length; gate++) {
      for (const line of peaks[gate])
        if (!(line.significance < CERTAIN || marks.has(line))) search(line, points[gate].range, gate);
    }
  }
  // A line that the interference filter doubted, and that all beams share, is a carrier.
  const carriers = new Set([...marks.keys()].filter(({ suspicion }) => suspicion === "carrier"));
  for (const [peak, suspicion] of marks) peak.suspicion = suspicion;
  return carriers.size === 0 ? all : all.map((beam) => withoutCarriers(beam, carriers));
}

export function isFixedLine({ suspicion }: Peak): boolean {
  return suspicion === "still-line" || suspicion === "moving-line";
}

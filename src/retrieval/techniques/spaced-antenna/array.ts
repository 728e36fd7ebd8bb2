// Which dwells make an array, and how it lies under each gate.

import { frameOf, toAxes } from "../../../geometry/frame.ts";
import { LinkGeometry } from "../../../geometry/link.ts";
import { add, cross, dot, length, pointing, scale, subtract, unit, type Vector } from "../../../geometry/vector.ts";
import { groupBy } from "../../../group.ts";
import { wavelengthOf } from "../../../observation/dwell.ts";
import type { IqDwell, Site } from "../../../observation/model.ts";
import { type Recording, setupOf, unsuitable } from "../lag-domain/recordings.ts";

export const TECHNIQUE = "spaced-antenna";

/** Metres along the two axes across the beam. */
export type Offset = readonly [number, number];

/** An array, as seen from one gate. */
export interface ArrayView {
  readonly height: number;
  /** The receivers' mean Bragg vector. */
  readonly bragg: Vector;
  /** Two unit vectors at right angles to it: east and north, for a vertical beam. */
  readonly axes: readonly [Vector, Vector];
  /** [receiver]: midway between transmitter and receiver. The pattern passes these at the wind's own speed. */
  readonly centres: readonly Offset[];
  /** Whether the receivers see one volume, from nearly the transmitter's direction. */
  readonly isCompact: boolean;
}

/** The work grows with the square of this. */
const MOST_RECEIVERS = 16;
/** Baselines closer in direction than this, in radians, count as parallel. */
const PARALLEL = 0.05;
/** Down to this length of the Bragg vector (a scatter angle of 164°), taking it for 1 costs about 1% of the wind. */
const LEAST_BRAGG = 0.99;
/** Receivers' volumes may lie this share of their range apart. */
const GREATEST_MISMATCH = 0.05;

/** An ellipse on the ground has three numbers, so it takes baselines in three directions. */
export function spansEllipse(baselines: readonly Offset[]): boolean {
  const directions: number[] = [];
  for (const [x, y] of baselines) {
    const angle = Math.atan2(y, x);
    const isNew = directions.every((other) => Math.abs(Math.sin(angle - other)) > PARALLEL);
    if (isNew && Math.hypot(x, y) > 0) directions.push(angle);
  }
  return directions.length >= 3;
}

export function baselineOf(centres: readonly Offset[], first: number, second: number): Offset {
  return [centres[second][0] - centres[first][0], centres[second][1] - centres[first][1]];
}

/** [receiver], metres east, north and up from the first one's. */
function phaseCentres(recording: Recording, site: Site): Vector[] {
  const onWgs84 = recording.find(
    ({ transmitter = {}, receiver = {} }) => "latitude" in transmitter || "latitude" in receiver,
  );
  const frame = frameOf(onWgs84 ?? recording[0], site, "dwell");
  const centres = recording.map(({ transmitter, receiver = transmitter }) =>
    scale(add(frame.position(transmitter), frame.position(receiver)), 0.5),
  );
  const { axes } = frame.localAt(centres[0]);
  return centres.map((centre) => toAxes(axes, subtract(centre, centres[0])));
}

export function viewOf(recording: Recording, site: Site, gate: number): ArrayView {
  const points = recording.map((dwell) => new LinkGeometry(dwell, site).atRange(dwell.ranges[gate]));
  const bragg = scale(points.map((point) => point.bragg).reduce(add), 1 / points.length);
  const along = unit(bragg);
  const toEast = unit(cross(Math.abs(along[1]) < Math.SQRT1_2 ? [0, 1, 0] : [0, 0, -1], along));
  const axes = [toEast, cross(along, toEast)] as const;
  const centres = phaseCentres(recording, site).map((centre): Offset => [dot(centre, axes[0]), dot(centre, axes[1])]);
  const isCompact = points.every(
    (point) =>
      length(point.bragg) >= LEAST_BRAGG && Math.abs(point.range - points[0].range) <= GREATEST_MISMATCH * point.range,
  );
  const height = points.reduce((sum, point) => sum + point.height, 0) / points.length;
  return { height, bragg, axes, centres, isCompact };
}

/** Equal for dwells that recorded the same beam at the same time, sample for sample. */
function momentOf(dwell: IqDwell): string {
  const beam = pointing(dwell.azimuth, dwell.elevation).map((part) => Math.round(100 * part));
  return JSON.stringify([dwell.time, beam, dwell.iq.shape, dwell.sampleInterval, wavelengthOf(dwell)]);
}

/** The recordings of each array in a period, the array with the most recordings first. */
export function arraysOf(dwells: readonly IqDwell[], site: Site): Recording[][] {
  const moments = groupBy(dwells, momentOf).map((together) =>
    groupBy(together, setupOf)
      .map(([dwell]) => dwell)
      .sort((a, b) => (setupOf(a) < setupOf(b) ? -1 : 1)),
  );
  const most = moments.reduce((largest, recording) => (recording.length > largest.length ? recording : largest));
  const found = `but found ${most.length} at ${most[0].time}`;
  if (most.length > MOST_RECEIVERS) throw unsuitable(TECHNIQUE, `at most ${MOST_RECEIVERS} receivers, ${found}`);
  if (most.length < 3) {
    throw unsuitable(
      TECHNIQUE,
      `three or more receivers whose dwells share a time, a beam and their sampling, ${found}`,
    );
  }
  const arrays = groupBy(moments, (recording) => recording.map(setupOf).join()).filter(([recording]) => {
    const { centres } = viewOf(recording, site, 0);
    return spansEllipse(centres.flatMap((_, i) => centres.map((_, j) => baselineOf(centres, i, j))));
  });
  if (arrays.length > 0) return arrays.sort((a, b) => b.length - a.length);
  throw unsuitable(TECHNIQUE, `receivers that are not all on one line, as those at ${most[0].time} are`);
}

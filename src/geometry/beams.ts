// Groups dwells into beams: dwells that look at the same gates in the same way.
import { BraggwindError } from "../errors.ts";
import type { Dwell, Place, Site } from "../observation/model.ts";
import { LinkGeometry, type ScatterPoint } from "./link.ts";
import { pointing, type Vector } from "./vector.ts";

/** Radians. Pointings this close count as one: the difference is 0.1 m/s in a wind of 50 m/s. */
const POINTING_GRAIN = 0.002;
/** Metres within which ranges count as the same. */
const RANGE_GRAIN = 1;
/** The sine of 3°. A Bragg vector this close to the vertical says too little about the horizontal wind to count. */
const VERTICAL_TILT = 0.052;
/** Bounds the work in one period. A scanning lidar's densest scans have some hundreds. */
const MOST_BEAMS = 4096;

export interface Beam<Kind extends Dwell = Dwell> {
  /** In the order given. */
  readonly dwells: readonly Kind[];
  /** The gates, from the lowest up. */
  readonly points: readonly ScatterPoint[];
  /** For each of `points`, its index in the dwells' arrays. */
  readonly order: readonly number[];
}

/** The length of a Bragg vector's horizontal part: the radial velocity that 1 m/s of wind can give. */
export function horizontalGain(bragg: Vector): number {
  return Math.sqrt(bragg[0] * bragg[0] + bragg[1] * bragg[1]);
}

export function isVertical(bragg: Vector): boolean {
  return horizontalGain(bragg) < VERTICAL_TILT * Math.abs(bragg[2]);
}

function placeKey(place: Place | undefined): string {
  return place ? Object.values(place).join() + ("latitude" in place ? "°" : "") : "0,0,0";
}

function samplingKey(dwell: Dwell): string {
  if ("velocities" in dwell) return "";
  const size =
    "iq" in dwell
      ? `iq ${dwell.iq.shape[1]} ${dwell.bins}`
      : `${dwell.spectra.shape[1]} ${dwell.zeroBin} ${dwell.window}`;
  // Rounded, since files often store these as they were measured or in single precision.
  const scale = Math.round(
    1e4 * Math.log(dwell.sampleInterval * (dwell.wavelength ? 1 / dwell.wavelength : (dwell.frequency ?? 1))),
  );
  return `${size} ${scale} ${dwell.coherentIntegrations ?? 1}`;
}

function keyOf(dwell: Dwell): string {
  const direction = pointing(dwell.azimuth, dwell.elevation).map((part) => Math.round(part / POINTING_GRAIN));
  const ends = `${placeKey(dwell.transmitter)} ${placeKey(dwell.receiver ?? dwell.transmitter)} ${dwell.beamOrigin === "receiver"}`;
  return `${direction} ${ends} ${dwell.ranges.length} ${samplingKey(dwell)}`;
}

function hasSameRanges(a: Dwell, b: Dwell): boolean {
  return a.ranges.every((range, gate) => Math.abs(range - b.ranges[gate]) <= RANGE_GRAIN);
}

function placeGates<Kind extends Dwell>(dwells: Kind[], site: Site): Beam<Kind> {
  const geometry = new LinkGeometry(dwells[0], site);
  const points = dwells[0].ranges.map((range) => geometry.atRange(range));
  const order = points.map((_, gate) => gate).sort((a, b) => points[a].height - points[b].height);
  return { dwells, points: order.map((gate) => points[gate]), order };
}

export function groupIntoBeams<Kind extends Dwell>(dwells: readonly Kind[], site: Site): Beam<Kind>[] {
  const groups: Kind[][] = [];
  const groupsByKey = new Map<string, Kind[][]>();
  for (const dwell of dwells) {
    const key = keyOf(dwell);
    const alike = groupsByKey.get(key) ?? [];
    groupsByKey.set(key, alike);
    const group = alike.find(([first]) => hasSameRanges(first, dwell));
    if (group) {
      group.push(dwell);
      continue;
    }
    const created = [dwell];
    alike.push(created);
    if (groups.push(created) > MOST_BEAMS) {
      const advice = "Average over a shorter period.";
      throw new BraggwindError(
        "limit-exceeded",
        `The period at ${dwell.time} has more than ${MOST_BEAMS} beams. ${advice}`,
      );
    }
  }
  return groups.map((group) => placeGates(group, site));
}

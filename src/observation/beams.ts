// Groups dwells into beams: dwells that look at the same gates in the same way.
import { BraggwindError } from "../errors.ts";
import { LinkGeometry, type ScatterPoint } from "../geometry/link.ts";
import { add, degrees, dot, pointing, radians, type Vector } from "../geometry/vector.ts";
import { nyquistVelocityOf } from "./dwell.ts";
import type { Dwell, DwellHeader, Link, Place, Site } from "./model.ts";

/** Pointings are one beam's if they jitter by less than a degree, which moves its gates by under 2% of their height. */
const JITTER = { cosine: Math.cos(radians(0.95)), heightShare: 0.02 };
/** Ranges are the same within this many metres, or within this share of themselves. */
const SAME_RANGE = { metres: 1, share: 0.005 };
/** Doppler axes are the same within this share, since files often store them as measured or in single precision. */
const SAME_AXIS = 1e-4;
/** The sine of 3°. A Bragg vector this close to the vertical says too little about the horizontal wind to count. */
const VERTICAL_TILT = 0.052;
/** Doppler beam swinging has at most this many beams. More are a scan. */
export const MOST_SWUNG_BEAMS = 12;
/** Bounds the work in one period. A scanning lidar's densest scans have some hundreds. */
const MOST_BEAMS = 4096;
/** Gates whose places are kept for the next period, which mostly has the same ones. */
const CACHED_GATES = 20_000;

/** A beam's gates in space. Those whose path is no longer than the baseline are nowhere, and are left out. */
export interface Gates {
  /** From the lowest up. */
  readonly points: readonly ScatterPoint[];
  /** For each of `points`, its index in the dwells' arrays. */
  readonly order: readonly number[];
}

export interface Beam<Kind extends Dwell = Dwell> extends Gates {
  /** In the order given. Dwells of velocities may stop short of the last gates. */
  readonly dwells: readonly Kind[];
  /** The dwells' settings, with their mean pointing and no data. */
  readonly header: DwellHeader;
}

/** The length of a Bragg vector's horizontal part: the radial velocity that 1 m/s of wind can give. */
export function horizontalGain(bragg: Vector): number {
  return Math.sqrt(bragg[0] * bragg[0] + bragg[1] * bragg[1]);
}

export function isVertical(bragg: Vector): boolean {
  return horizontalGain(bragg) < VERTICAL_TILT * Math.abs(bragg[2]);
}

export function placeKey(place: Place | undefined): string {
  if (!place) return "0,0,0";
  return "east" in place ? `${place.east},${place.north},${place.up}` : `${Object.values(place).join()}°`;
}

function isSamePlace(a: Place | undefined, b: Place | undefined): boolean {
  if (a === b) return true;
  if (!a || !b) return placeKey(a) === placeKey(b);
  return "east" in a
    ? "east" in b && a.east === b.east && a.north === b.north && a.up === b.up
    : !("east" in b) && a.latitude === b.latitude && a.longitude === b.longitude && a.altitude === b.altitude;
}

function endsKey({ transmitter, receiver = transmitter, beamOrigin }: Link): string {
  return transmitter || receiver ? `${placeKey(transmitter)} ${placeKey(receiver)} ${beamOrigin === "receiver"}` : "";
}

export function isBistatic({ transmitter, receiver }: Link): boolean {
  return receiver !== undefined && !isSamePlace(receiver, transmitter);
}

/** Whether two dwells hold data of one shape on one Doppler axis. Velocities have no shape, and may have no axis. */
function sampleAlike(a: Dwell, b: Dwell): boolean {
  const foldAlike = Math.abs((nyquistVelocityOf(a) || 1) / (nyquistVelocityOf(b) || 1) - 1) < SAME_AXIS;
  if ("velocities" in a || "velocities" in b) return "velocities" in a && "velocities" in b && foldAlike;
  const isSameShape =
    "iq" in a
      ? "iq" in b &&
        a.iq.shape[0] === b.iq.shape[0] &&
        a.bins === b.bins &&
        (a.bins !== undefined || a.iq.shape[1] === b.iq.shape[1])
      : "spectra" in b &&
        a.spectra.shape[0] === b.spectra.shape[0] &&
        a.spectra.shape[1] === b.spectra.shape[1] &&
        a.zeroBin === b.zeroBin &&
        a.window === b.window;
  return isSameShape && (a.coherentIntegrations ?? 1) === (b.coherentIntegrations ?? 1) && foldAlike;
}

function pointAlike(a: Vector, b: Vector): boolean {
  return dot(a, b) > JITTER.cosine && Math.abs(a[2] - b[2]) <= JITTER.heightShare * Math.abs(a[2]);
}

/** Whether two links are one beam's, apart from jitter. */
export function isSameLink(a: Link, b: Link): boolean {
  return (
    isSamePlace(a.receiver ?? a.transmitter, b.receiver ?? b.transmitter) &&
    pointAlike(pointing(a.azimuth, a.elevation), pointing(b.azimuth, b.elevation)) &&
    endsKey(a) === endsKey(b)
  );
}

/** Whether two lists of ranges agree as far as both go. */
function shareRanges(a: readonly number[], b: readonly number[]): boolean {
  for (let gate = Math.min(a.length, b.length) - 1; a !== b && gate >= 0; gate--) {
    if (Math.abs(a[gate] - b[gate]) > Math.max(SAME_RANGE.metres, SAME_RANGE.share * a[gate])) return false;
  }
  return true;
}

const placed = new Map<string, Gates & { readonly ranges: readonly number[] }>();
let placedGates = 0;

export function placeGates(header: DwellHeader, site: Site): Gates {
  const { azimuth, elevation, ranges } = header;
  const ends = endsKey(header);
  const key = `${azimuth} ${elevation} ${ranges.length} ${ends && `${ends} ${site.latitude} ${site.longitude} ${site.altitude}`}`;
  const known = placed.get(key);
  if (known?.ranges.every((range, gate) => range === ranges[gate])) return known;

  const geometry = new LinkGeometry(header, site);
  const points = ranges.map((range) => geometry.atRange(range));
  const order = [...ranges.keys()]
    .filter((gate) => 2 * ranges[gate] > geometry.baseline)
    .sort((a, b) => points[a].height - points[b].height);
  const gates = { ranges: [...ranges], order, points: order.map((gate) => points[gate]) };
  placedGates += ranges.length;
  if (placedGates > CACHED_GATES) {
    placed.clear();
    placedGates = 0;
  } else placed.set(key, gates);
  return gates;
}

function headerOf(dwells: readonly Dwell[]): DwellHeader {
  const longest = dwells.reduce((best, dwell) => (dwell.ranges.length > best.ranges.length ? dwell : best));
  const { iq, spectra, velocities, snr, width, errors, ...header } = longest as Dwell & Record<string, unknown>;
  if (dwells.every(({ azimuth, elevation }) => azimuth === header.azimuth && elevation === header.elevation))
    return header;
  const [east, north, up] = dwells.map(({ azimuth, elevation }) => pointing(azimuth, elevation)).reduce(add);
  const whole = dwells.filter(({ ranges }) => ranges.length === header.ranges.length);
  return {
    ...header,
    azimuth: (degrees(Math.atan2(east, north)) + 360) % 360,
    elevation: degrees(Math.atan2(up, Math.hypot(east, north))),
    ranges: header.ranges.map((_, gate) => whole.reduce((sum, { ranges }) => sum + ranges[gate], 0) / whole.length),
  };
}

export function groupIntoBeams<Kind extends Dwell>(dwells: readonly Kind[], site: Site): Beam<Kind>[] {
  const groups: { key: string; direction: Vector; dwells: Kind[] }[] = [];
  for (const dwell of dwells) {
    if ("detectionHeight" in dwell)
      throw new BraggwindError("invalid-data", "Scattered detections have no beams or gates, and give only winds.");
    const key = endsKey(dwell);
    const direction = pointing(dwell.azimuth, dwell.elevation);
    const group = groups.findLast(
      (other) =>
        pointAlike(other.direction, direction) &&
        other.key === key &&
        sampleAlike(other.dwells[0], dwell) &&
        shareRanges(other.dwells[0].ranges, dwell.ranges),
    );
    if (group) group.dwells.push(dwell);
    else if (groups.push({ key, direction, dwells: [dwell] }) > MOST_BEAMS) {
      const advice = "Average over a shorter period.";
      throw new BraggwindError(
        "limit-exceeded",
        `The period at ${dwell.time} has more than ${MOST_BEAMS} beams. ${advice}`,
      );
    }
  }
  return groups.map((group) => {
    const header = headerOf(group.dwells);
    const { points, order } = placeGates(header, site);
    return { dwells: group.dwells, header, points, order };
  });
}

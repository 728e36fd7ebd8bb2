// Where a link's gates lie and what they measure. A monostatic beam is the case of a zero baseline.
import type { Link, Site } from "../observation/model.ts";
import { FLAT_FRAME, type Frame, frameOf, fromAxes, toAxes } from "./frame.ts";
import { add, dot, length, pointing, scale, subtract, unit, type Vector } from "./vector.ts";

/** One scatter volume. Directions are in the east, north and up of the volume itself. */
export interface ScatterPoint {
  /** Half the path, in metres. */
  readonly range: number;
  /** Metres above the site. */
  readonly height: number;
  /** The radial velocity is this vector's dot product with the wind. Its length is sin(scatter angle / 2). */
  readonly bragg: Vector;
  /** From the end that steers the narrow beam to the volume, in metres. */
  readonly fromNarrowEnd: Vector;
  /** From the other end to the volume, in metres. */
  readonly fromBroadEnd: Vector;
}

/** Metres: 4/3 of the earth's radius, which allows for the usual refraction (Doviak and Zrnić 1993, section 2.2). */
const EFFECTIVE_RADIUS = (4 / 3) * 6_371_000;
/** The sine of 30°. A steeper beam is drawn over a flat earth, which lowers a gate 10 km up by less than 18 m. */
const LOW_BEAM = 0.4999;

/** A monostatic gate of a flat frame, moved to where it lies over the curved earth, whose horizon has turned there. */
function overCurvedEarth(point: ScatterPoint): ScatterPoint {
  const [east, north, up] = point.fromNarrowEnd;
  const ground = Math.hypot(east, north);
  const distance = Math.hypot(ground, EFFECTIVE_RADIUS + up);
  const [cosine, sine] = [(EFFECTIVE_RADIUS + up) / distance, ground / distance];
  const level = cosine - (sine * up) / ground;
  const ray: Vector = [level * east, level * north, cosine * up + sine * ground];
  const height = point.height - up + distance - EFFECTIVE_RADIUS;
  return { range: point.range, height, bragg: unit(ray), fromNarrowEnd: ray, fromBroadEnd: ray };
}

/** A link placed in space. */
export class LinkGeometry {
  readonly #frame: Frame;
  readonly #narrowEnd: Vector;
  /** From the narrow end to the broad one. */
  readonly #baseline: Vector;
  readonly #beam: Vector;
  readonly #isLow: boolean;

  /** `field` names the link in an error. */
  constructor(link: Link, site: Site, field = "dwell") {
    this.#frame = frameOf(link, site, field);
    const transmitter = this.#frame.position(link.transmitter);
    const receiver = this.#frame.position(link.receiver ?? link.transmitter);
    const [narrowEnd, broadEnd] = link.beamOrigin === "receiver" ? [receiver, transmitter] : [transmitter, receiver];
    this.#narrowEnd = narrowEnd;
    this.#baseline = subtract(broadEnd, narrowEnd);
    this.#beam = fromAxes(this.#frame.localAt(narrowEnd).axes, pointing(link.azimuth, link.elevation));
    this.#isLow = this.#frame === FLAT_FRAME && this.baseline === 0 && Math.abs(this.#beam[2]) < LOW_BEAM;
  }

  /** Metres between the two ends. */
  get baseline(): number {
    return length(this.#baseline);
  }

  /** The point so many metres along the narrow beam. */
  atDistance(distance: number): ScatterPoint {
    const fromNarrowEnd = scale(this.#beam, distance);
    const fromBroadEnd = subtract(fromNarrowEnd, this.#baseline);
    const { height, axes } = this.#frame.localAt(add(this.#narrowEnd, fromNarrowEnd));
    const point = {
      range: (distance + length(fromBroadEnd)) / 2,
      height,
      bragg: toAxes(axes, scale(add(this.#beam, unit(fromBroadEnd)), 0.5)),
      fromNarrowEnd: toAxes(axes, fromNarrowEnd),
      fromBroadEnd: toAxes(axes, fromBroadEnd),
    };
    return this.#isLow && distance > 0 ? overCurvedEarth(point) : point;
  }

  /** Where the narrow beam meets the ellipsoid on which half the path is `range`. */
  atRange(range: number): ScatterPoint {
    const path = 2 * range;
    const baseline = this.#baseline;
    return this.atDistance((path * path - dot(baseline, baseline)) / (2 * (path - dot(this.#beam, baseline))));
  }
}

/** Metres between a link's transmitter and its receiver. */
export function baselineOf(link: Link, site: Site, field: string): number {
  return link.transmitter || link.receiver ? new LinkGeometry(link, site, field).baseline : 0;
}

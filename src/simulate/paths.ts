// Doppler shifts from the length of the path alone. No Bragg vector is used here, so that simulated data check the
// retrieval's geometry and signs independently.
import type { ScatterPoint } from "../geometry/link.ts";
import { add, pointing, scale, subtract, type Vector } from "../geometry/vector.ts";
import type { Fringes } from "../observation/fringes.ts";
import type { Link } from "../observation/model.ts";

/** One way from a transmitting aperture to a receiving one. Vectors run from each to the centre of the volume. */
export interface Path {
  readonly outward: Vector;
  readonly inward: Vector;
  /** Hz that the feeds add. */
  readonly shift: number;
  /** Its share of the echo's power, where paths add incoherently. */
  readonly share: number;
}

/** Seconds on either side over which a path's change is taken. */
const INSTANT = 1e-3;

function distance(ray: Vector, start: Vector, velocity: Vector, seconds: number): number {
  const x = ray[0] + start[0] + velocity[0] * seconds;
  const y = ray[1] + start[1] + velocity[1] * seconds;
  const z = ray[2] + start[2] + velocity[2] * seconds;
  return Math.sqrt(x * x + y * y + z * z);
}

/** Metres, by way of a scatterer that left `start`, measured from the volume's centre, so many seconds ago. */
export function pathLength({ outward, inward }: Path, start: Vector, velocity: Vector, seconds: number): number {
  return distance(outward, start, velocity, seconds) + distance(inward, start, velocity, seconds);
}

const CENTRE: Vector = [0, 0, 0];

/** Half the rate at which the path grows, for a scatterer at the volume's centre. */
export function radialVelocity(path: Path, velocity: Vector): number {
  return (pathLength(path, CENTRE, velocity, INSTANT) - pathLength(path, CENTRE, velocity, -INSTANT)) / (4 * INSTANT);
}

export function directPath({ beamOrigin }: Link, { fromNarrowEnd, fromBroadEnd }: ScatterPoint): Path {
  const [outward, inward] = beamOrigin === "receiver" ? [fromBroadEnd, fromNarrowEnd] : [fromNarrowEnd, fromBroadEnd];
  return { outward, inward, shift: 0, share: 1 };
}

/** The two paths of a transmitter with two apertures, or the four where the receiver has them too. */
export function fringePaths(direct: Path, { separation, azimuth, ends, frequencyOffset = 0 }: Fringes): Path[] {
  const toSecond = scale(pointing(azimuth, 0), separation / 2);
  const split = (ray: Vector): [Vector, number][] => [
    [add(ray, toSecond), -frequencyOffset / 2],
    [subtract(ray, toSecond), frequencyOffset / 2],
  ];
  const inwards: [Vector, number][] = ends === "both" ? split(direct.inward) : [[direct.inward, 0]];
  // Out by one aperture and back by the other is the same path both ways round, and so adds in amplitude: 1 + 4 + 1.
  const share = ends === "both" ? 1 / 6 : 1 / 2;
  return split(direct.outward).flatMap(([outward, sent]) =>
    inwards.map(([inward, heard]) => ({ outward, inward, shift: sent + heard, share })),
  );
}

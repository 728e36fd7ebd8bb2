// The winds that a simulation can be asked for by name.
import { pointing, type Vector } from "../geometry/vector.ts";

/** The wind [u, v, w] in m/s, at a height in metres above the site and a time in seconds from the start. */
export type WindField = (height: number, seconds: number) => readonly [number, number, number];

export const WIND_NAMES = ["jet", "uniform", "calm", "turning", "front", "shear", "diurnal"] as const;
export type WindName = (typeof WIND_NAMES)[number];

/** What shapes a named wind. */
export interface WindShape {
  /** m/s, of the uniform wind. */
  readonly speed: number;
  /** Degrees, where the uniform wind comes from. */
  readonly direction: number;
  /** The length of the simulation. */
  readonly seconds: number;
  /** Metres: the middle of the gates, where the shear layer lies. */
  readonly middle: number;
}

const DAY = 86_400;

function blowing(speed: number, direction: number, up: number): Vector {
  const [east, north] = pointing(direction, 0);
  return [-speed * east, -speed * north, up];
}

/** A Gaussian with a peak of 1. */
export function bump(height: number, middle: number, depth: number): number {
  return Math.exp(-0.5 * ((height - middle) / depth) ** 2);
}

/** From 0 well below `x` = 0 to 1 well above. */
export function rise(x: number): number {
  return (1 + Math.tanh(x)) / 2;
}

function blend(from: Vector, to: Vector, share: number): Vector {
  const [u, v, w] = from.map((value, i) => value + share * (to[i] - value));
  return [u, v, w];
}

/** A southerly low-level jet at 700 m, veering to a westerly jet stream at 11 km, with a weak standing wave. */
function jet(height: number, strength = 1, turn = 0): Vector {
  const above = Math.max(0, height);
  const speed = 7 * Math.tanh(above / 150) + 10 * strength * bump(above, 700, 300) + 18 * bump(above, 11_000, 3800);
  return blowing(speed, 270 - 90 * Math.exp(-above / 2500) + turn, 0.25 * Math.sin(above / 900));
}

/** A wedge of cold north-westerly air that reaches the site a third of the way through, and deepens to 4 km. */
function front(height: number, progress: number): Vector {
  const depth = 6000 * (progress - 1 / 3);
  const cold = blowing(12 * Math.tanh(Math.max(0, height) / 150), 320, -0.1);
  return blend(jet(height), cold, rise((depth - height) / 200));
}

export function namedWind(name: WindName, { speed, direction, seconds, middle }: WindShape): WindField {
  const fields: Record<WindName, WindField> = {
    jet: (height) => jet(height),
    uniform: () => blowing(speed, direction, 0),
    calm: () => [0, 0, 0],
    turning: (height, time) => jet(height, 1, 90 * (time / seconds - 0.5)),
    front: (height, time) => front(height, time / seconds),
    shear: (height) => blend(blowing(6, 150, 0), blowing(14, 260, 0), rise((height - middle) / 100)),
    diurnal(height, time) {
      const phase = (2 * Math.PI * time) / DAY;
      return jet(height, (1 + Math.cos(phase)) / 2, 35 * Math.sin(phase) * Math.exp(-Math.max(0, height) / 2500));
    },
  };
  return fields[name];
}

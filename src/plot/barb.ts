// One wind barb, by the WMO's convention in metres per second: a half feather is 2.5, a feather 5, a pennant 25.
import { radians } from "../geometry/vector.ts";
import { type Attributes, circle, element, type Point, path, polygon, polyline } from "./svg.ts";

/** m/s: under one knot. */
const CALM_BELOW = 0.5;
const HALF_FEATHER = 2.5;
/** m/s. More pennants would not fit the staff, and no wind on earth needs them. */
const FASTEST = 150;

// The shape, for a barb that fits a circle of radius 1 about the middle of its staff.
const STAFF_END = 0.66;
const FEATHER_REACH = 0.56;
const FEATHER_LEAN = 0.16;
const FEATHER_SPACING = 0.27;
const PENNANT_BASE = 0.34;
const STAFF_TIP = -0.9;
const CALM_RADIUS = 0.3;

export interface Barb {
  readonly centre: Point;
  /** Pixels. All of the barb lies within this of its centre. */
  readonly radius: number;
  readonly speed: number;
  /** Where the wind comes from, in degrees. */
  readonly direction: number;
  /** Feathers point to low pressure: clockwise from the staff in the north, anticlockwise in the south. */
  readonly isSouthern: boolean;
}

/** Path data. The staff points into the wind, and carries the feathers at that end. */
function outline({ centre, radius, speed, direction, isSouthern }: Barb): { staff: string; feathers: string } {
  const [sin, cos] = [Math.sin(radians(direction)), Math.cos(radians(direction))];
  const at = (along: number, across = 0): Point => {
    const side = isSouthern ? -across : across;
    return [centre[0] + radius * (along * sin + side * cos), centre[1] + radius * (side * sin - along * cos)];
  };
  const halves = Math.round(Math.min(speed, FASTEST) / HALF_FEATHER);
  const [pennants, wholes] = [Math.floor(halves / 10), Math.floor((halves % 10) / 2)];
  const needed = pennants * PENNANT_BASE + Math.ceil((halves % 10) / 2) * FEATHER_SPACING;
  const squeeze = Math.min(1, (STAFF_END - STAFF_TIP - FEATHER_SPACING) / needed);
  const [base, spacing] = [PENNANT_BASE * squeeze, FEATHER_SPACING * squeeze];
  let feathers = "";
  let along = STAFF_END;
  for (let i = 0; i < pennants; i++, along -= base) {
    feathers += polygon([at(along), at(along, FEATHER_REACH), at(along - base)]);
  }
  // A lone half feather stands back from the end, so that it is not taken for a whole one.
  if (pennants > 0 || halves === 1) along -= spacing * (pennants > 0 ? 0.7 : 1.3);
  for (let i = 0; i < wholes; i++, along -= spacing) {
    feathers += polyline([at(along), at(along + FEATHER_LEAN, FEATHER_REACH)]);
  }
  if (halves % 2 === 1) feathers += polyline([at(along), at(along + FEATHER_LEAN / 2, FEATHER_REACH / 2)]);
  return { staff: polyline([at(STAFF_TIP), at(STAFF_END)]), feathers };
}

/** A suspect barb has a dashed staff and hollow pennants, so that it differs by more than its colour. */
export function drawBarb(barb: Barb, colour: string, isSuspect = false): string {
  const kind: Attributes = { class: isSuspect ? "barb suspect" : "barb", stroke: colour };
  const dashes = { "stroke-dasharray": isSuspect ? "2 1.6" : undefined };
  if (barb.speed < CALM_BELOW) {
    return circle(barb.centre, CALM_RADIUS * barb.radius, { ...kind, fill: "none", ...dashes });
  }
  const { staff, feathers } = outline(barb);
  if (isSuspect) return element("g", { ...kind, fill: "none" }, path(staff, dashes), path(feathers, {}));
  return path(staff + feathers, { ...kind, fill: feathers.includes("Z") ? colour : undefined });
}

// A gate's scatter volume, summed ray by ray and gathered into horizontal slabs. Unlike the Gaussian volume of a plan,
// it follows the curved shell of constant range, and a reflectivity that varies with height and direction.
import type { Plan, PlannedLink } from "../design/plan.ts";
import type { ScatterPoint } from "../geometry/link.ts";
import { add, cross, dot, length, radians, scale, subtract, unit, type Vector } from "../geometry/vector.ts";
import { plusOuter, type Symmetric } from "../geometry/volume.ts";
import { fromDecibels } from "../statistics.ts";
import type { SimulationSettings } from "./options.ts";
import { rangeWeight } from "./signal.ts";

/** The part of a volume between two heights. Means are weighted by the echo's power. */
export interface Slab {
  /** Its echo, as a share of what the whole gate gives in even air. */
  readonly share: number;
  /** Its mean position, in metres from the gate's centre. */
  readonly offset: Vector;
  /** The mean of the Bragg vector, and of its outer product with itself. */
  readonly bragg: Vector;
  readonly braggSquared: Symmetric;
}

/** A short length of one ray. */
interface Element {
  readonly offset: Vector;
  readonly bragg: Vector;
  /** Its echo in even air, on any scale. */
  readonly weight: number;
  /** Metres of height that it spans. */
  readonly thickness: number;
}

/** Standard deviations of the beam to which rays are followed, and the most rays on either side of its axis. */
const BEAM_REACH = 5;
const MOST_RAYS = 15;
const RANGE_STEPS = 16;
/** Slabs in one standard deviation of the volume's height. */
const SLABS_PER_SPREAD = 2;
/** Default layers lie this many gate depths above a round height, so that no gate is centred on one. */
const LAYER_OFFSET = 0.4;
/** A Gaussian's full width at half power, in standard deviations. */
const FULL_WIDTH = Math.sqrt(8 * Math.LN2);

/** Directions across the narrow beam, each with its one-way gain times its solid angle. */
function* raysOf(axis: Vector, beam: number, reach: number, step: number): Generator<[Vector, number]> {
  const first = unit(cross(axis, Math.abs(axis[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]));
  const second = cross(axis, first);
  const count = Math.min(MOST_RAYS, Math.ceil(reach / step));
  for (let i = -count; i <= count; i++) {
    for (let j = -count; j <= count; j++) {
      const steps = Math.hypot(i, j);
      if (steps > count) continue;
      const angle = (steps * reach) / count;
      const aside = steps && Math.sin(angle) / steps;
      const ray = add(scale(axis, Math.cos(angle)), add(scale(first, i * aside), scale(second, j * aside)));
      yield [ray, Math.exp(-0.5 * (angle / beam) ** 2) * (steps ? Math.sin(angle) / angle : 1)];
    }
  }
}

function* elementsOf(point: ScatterPoint, link: PlannedLink, plan: Plan, aspectWidth = 90): Generator<Element> {
  const deviationOf = ([along, across]: readonly number[]) => plan.wavelength / Math.sqrt(along * across) / FULL_WIDTH;
  const [narrow, broad] = [deviationOf(link.narrowAperture), deviationOf(link.broadAperture)];
  const baseline = subtract(point.fromNarrowEnd, point.fromBroadEnd);
  const broadAxis = unit(point.fromBroadEnd);
  // Standard deviations of the angle at the narrow end: of the two beams together, and with the aspect sensitivity.
  const both = 1 / Math.hypot(1 / narrow, link.baseline === 0 ? 1 / broad : 0);
  const nearness = length(point.fromNarrowEnd) / length(point.fromBroadEnd);
  const finest = 1 / Math.hypot(1 / narrow, nearness / broad, Math.SQRT2 / radians(aspectWidth));
  const rangeStep = (2 * plan.gateDepth) / RANGE_STEPS;
  for (const [ray, gain] of raysOf(unit(point.fromNarrowEnd), narrow, Math.min(BEAM_REACH * both, 1.5), finest)) {
    for (let step = 0; step < RANGE_STEPS; step++) {
      const late = (step + 0.5) * rangeStep - plan.gateDepth;
      const path = 2 * (point.range + late);
      if (path <= link.baseline) continue;
      const fromNarrow = scale(ray, (path * path - dot(baseline, baseline)) / (2 * (path - dot(ray, baseline))));
      const offset = subtract(fromNarrow, point.fromNarrowEnd);
      if (point.height + offset[2] <= 0) continue;
      const fromBroad = subtract(fromNarrow, baseline);
      const inward = unit(fromBroad);
      const bragg = scale(add(ray, inward), 0.5);
      // Range grows along the ray at the rate |bragg|², and Kolmogorov reflectivity goes as |bragg|^(-11/3).
      const rate = dot(bragg, bragg);
      const seen = Math.exp(-0.5 * (Math.acos(Math.min(1, dot(inward, broadAxis))) / broad) ** 2);
      const weight = (gain * seen * rangeWeight(late / plan.gateDepth) * rate ** (-17 / 6)) / dot(fromBroad, fromBroad);
      yield { offset, bragg, weight, thickness: Math.max(1e-3, (rangeStep * Math.abs(ray[2])) / rate) };
    }
  }
}

/** An element's reflectivity against that of even air, from the layers that it overlaps and from its aspect. */
function reflectivityOf({ heights, gateDepth }: Plan, { layers, aspectWidth }: SimulationSettings) {
  const [lowest, highest] = [heights[0], heights[heights.length - 1]];
  const usual = [0.25, 0.5, 0.75].map((share) => lowest + share * (highest - lowest) + LAYER_OFFSET * gateDepth);
  const middles = layers ? (layers.heights ?? usual) : [];
  const [half, excess] = [(layers?.depth ?? 0) / 2, fromDecibels(layers?.overAir ?? 0) - 1];
  return ({ bragg, thickness }: Element, height: number): number => {
    let gain = 1;
    for (const middle of middles) {
      const overlap = Math.min(height + thickness / 2, middle + half) - Math.max(height - thickness / 2, middle - half);
      if (overlap > 0) gain += (excess * overlap) / thickness;
    }
    if (aspectWidth === undefined) return gain;
    return gain * Math.exp(-(1 - bragg[2] ** 2 / dot(bragg, bragg)) / Math.sin(radians(aspectWidth)) ** 2);
  };
}

export function needsSlabs({ wideVolume, layers, aspectWidth }: SimulationSettings): boolean {
  return Boolean(wideVolume || layers || aspectWidth);
}

const NO_SLAB: Slab = { share: 0, offset: [0, 0, 0], bragg: [0, 0, 0], braggSquared: [0, 0, 0, 0, 0, 0] };

export function slabsOf(link: PlannedLink, level: number, plan: Plan, settings: SimulationSettings): Slab[] {
  const { point, volume } = link.gates[level];
  const reflectivity = reflectivityOf(plan, settings);
  const depth = Math.sqrt(volume.covariance[2]) / SLABS_PER_SPREAD;
  const sums = new Map<number, Slab>();
  let even = 0;
  for (const element of elementsOf(point, link, plan, settings.aspectWidth)) {
    even += element.weight;
    const power = element.weight * reflectivity(element, point.height + element.offset[2]);
    const key = Math.round(element.offset[2] / depth);
    const sum = sums.get(key) ?? NO_SLAB;
    sums.set(key, {
      share: sum.share + power,
      offset: add(sum.offset, scale(element.offset, power)),
      bragg: add(sum.bragg, scale(element.bragg, power)),
      braggSquared: plusOuter(sum.braggSquared, element.bragg, power),
    });
  }
  // A slab that is 200 dB down holds nothing but rounding.
  return [...sums.values()]
    .filter(({ share }) => share > 1e-20 * even)
    .map(({ share, offset, bragg, braggSquared: [xx, yy, zz, xy, xz, yz] }) => ({
      share: share / even,
      offset: scale(offset, 1 / share),
      bragg: scale(bragg, 1 / share),
      braggSquared: [xx / share, yy / share, zz / share, xy / share, xz / share, yz / share],
    }));
}

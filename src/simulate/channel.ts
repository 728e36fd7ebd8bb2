// The gates that a link states, and the places that they really sample.
import type { PlannedLink } from "../design/plan.ts";
import { fieldError } from "../errors.ts";
import { LinkGeometry } from "../geometry/link.ts";
import { length } from "../geometry/vector.ts";
import { LIGHT_SPEED } from "../observation/dwell.ts";
import { clamp, fromDecibels } from "../statistics.ts";
import { type Flaws, flawsOf } from "./faults.ts";
import { type Gate, gatesOf } from "./gate.ts";
import type { SimulationSettings } from "./options.ts";
import { DIRECT_REACH, type Radar } from "./radar.ts";
import { type Beam, replan } from "./replan.ts";

/** What one stated gate takes in. */
export interface Sample {
  /** Metres by which its true range exceeds that of the direct signal: for a monostatic radar, its range. */
  readonly beyond: number;
  /** Absent where no scattered signal can arrive so early. */
  readonly gate?: Gate;
  /** The place one pulse further out, whose `snr` is that of the second-trip layer. */
  readonly secondTrip?: Gate;
}

/** One link, as it is built. */
export interface Channel {
  readonly header: PlannedLink["header"];
  readonly flaws: Flaws;
  /** One for each of the header's ranges, while the link is sound and once its fault has begun. */
  readonly sound: readonly Sample[];
  readonly faulty: readonly Sample[];
}

/** A volume nearer to the antenna than this many metres, or with a shorter Bragg vector, is on the direct path. */
const NEAREST = 10;
const LEAST_BRAGG = 0.01;

/** The link's gate spacing, continued down through the direct signal. It always falls in at least two gates. */
function rangesAboutDirect({ header: { ranges }, baseline }: PlannedLink, offset: number, depth: number): number[] {
  const step = clamp((ranges[1] ?? Number.POSITIVE_INFINITY) - ranges[0], depth / 2, depth);
  const stepsTo = (depths: number): number => (ranges[0] - (baseline / 2 + offset + depths * depth)) / step;
  const [most, fewest] = [Math.floor(stepsTo(-DIRECT_REACH)), Math.max(1, Math.ceil(stepsTo(DIRECT_REACH)))];
  const added = Array.from({ length: Math.max(0, most - fewest + 1) }, (_, i) => ranges[0] - (most - i) * step);
  return added.filter((range) => range > 0);
}

/** The gates at true ranges that need not be the plan's, and along a beam that need not be the link's own. */
function gatesAt(radar: Radar, index: number, ranges: number[], settings: SimulationSettings, beam?: Beam) {
  const { link, baseline } = radar.links[index];
  const geometry = new LinkGeometry({ ...link, ...beam }, radar.plan.site);
  const heights = ranges.map((range) => {
    if (2 * range <= baseline) return undefined;
    const { height, fromNarrowEnd, bragg } = geometry.atRange(range);
    return length(fromNarrowEnd) >= NEAREST && length(bragg) >= LEAST_BRAGG ? height : undefined;
  });
  const filled = heights.filter((height) => height !== undefined);
  const gates = filled.length ? gatesOf(replan(radar.layout, radar.plan, index, filled, beam), radar, settings) : [];
  return heights.map((height) => (height === undefined ? undefined : gates.shift()));
}

function unambiguousRange({ plan }: Radar): number {
  return (LIGHT_SPEED * plan.sampling.pulsePeriod) / 2;
}

/** By default the layer folds into the first link's gate that is two thirds of the way up. */
function secondTripHeight(radar: Radar, { secondTrip }: SimulationSettings): number {
  const [{ link, header }] = radar.links;
  const range = header.ranges[Math.floor((2 * header.ranges.length) / 3)] + unambiguousRange(radar);
  return secondTrip?.height ?? new LinkGeometry(link, radar.plan.site).atRange(range).height;
}

function secondTrips(radar: Radar, index: number, ranges: number[], settings: SimulationSettings, beam?: Beam) {
  if (!settings.secondTrip) return [];
  const { snr, depth } = settings.secondTrip;
  const middle = secondTripHeight(radar, settings);
  const farRanges = ranges.map((range) => range + unambiguousRange(radar));
  const plain = { ...settings, snr: 0, wideVolume: false, layers: undefined, aspectWidth: undefined };
  return gatesAt(radar, index, farRanges, plain, beam).map((gate) =>
    gate && Math.abs(gate.point.height - middle) <= depth / 2 ? { ...gate, snr: fromDecibels(snr) } : undefined,
  );
}

function channelOf(radar: Radar, index: number, flaws: Flaws, settings: SimulationSettings): Channel {
  const planned = radar.links[index];
  const { directSnr, rangeOffset, fault } = flaws;
  const added = directSnr === undefined ? [] : rangesAboutDirect(planned, rangeOffset, radar.plan.gateDepth);
  const stated = [...added, ...planned.header.ranges];
  const ranges = stated.map((range) => range - rangeOffset);
  const samplesAlong = (beam?: Beam): Sample[] => {
    const isAsPlanned = !beam && added.length === 0 && rangeOffset === 0;
    const gates = isAsPlanned ? gatesOf(planned, radar, settings) : gatesAt(radar, index, ranges, settings, beam);
    const far = secondTrips(radar, index, ranges, settings, beam);
    return gates.map((gate, i) => ({
      beyond: ranges[i] - planned.baseline / 2,
      gate: gate && { ...gate, level: i - added.length },
      secondTrip: far[i],
    }));
  };
  const sound = samplesAlong();
  const header = { ...planned.header, ranges: stated };
  return { header, flaws, sound, faulty: fault?.beam ? samplesAlong(fault.beam) : sound };
}

/** One for each of the radar's links. */
export function channelsOf(radar: Radar, settings: SimulationSettings): Channel[] {
  const channels = flawsOf(radar, settings).map((flaws, index) => channelOf(radar, index, flaws, settings));
  if (settings.secondTrip && !channels.some(({ sound }) => sound.some((sample) => sample.secondTrip))) {
    const problem = `folds into no gate, since the unambiguous range is ${Math.round(unambiguousRange(radar))} m`;
    throw fieldError("invalid-option", "secondTrip.height", problem);
  }
  return channels;
}

// The radar and its timetable: a layout's plan, with the options that change it.
import { planOf } from "../design/best-period.ts";
import type { Layout } from "../design/layout.ts";
import type { Plan, PlannedLink } from "../design/plan.ts";
import { fieldError } from "../errors.ts";
import { LinkGeometry } from "../geometry/link.ts";
import type { Fringes } from "../observation/fringes.ts";
import type { Site } from "../observation/model.ts";
import type { SimulationSettings } from "./options.ts";
import { replan } from "./replan.ts";
import type { Recording } from "./signal.ts";
import { needsSlabs } from "./slabs.ts";

/**
 * The most that one simulation makes. `values` counts the numbers in all dwells' arrays, and `volumes` the gates
 * of all links whose echo is summed over the volume.
 */
const SIMULATION_LIMITS = { dwells: 50_000, values: 64_000_000, volumes: 5000 } as const;

/** Gate depths on either side of the direct signal that a remote receiver samples, in steps of at least half a depth. */
export const DIRECT_REACH = 4;

/** A gate costs about as much as this many values, however few it holds. */
const LEAST_GATE_COST = 64;
/** The cost of a value that is summed over point scatterers. */
const SCATTERER_COST = 4;
/** IQ is bulky, and this many dwells of each link in a period already give errors from their scatter. */
const IQ_CYCLES = 6;

/** Links that record together. */
export interface Turn {
  readonly links: readonly PlannedLink[];
  readonly fringes?: Fringes;
}

export interface Radar extends Recording {
  readonly layout: Layout;
  readonly plan: Plan;
  /** As the observation states it. */
  readonly site: Site;
  /** In the layout's order, with the ranges that they are meant to sample. */
  readonly links: readonly PlannedLink[];
  /** Seconds between samples, and in a recording. */
  readonly sampleInterval: number;
  readonly duration: number;
  /** The turns of one cycle. */
  readonly turns: readonly Turn[];
  readonly cycles: number;
  /** Seconds from one turn to the next, and in the whole simulation. */
  readonly spacing: number;
  readonly seconds: number;
  /** Its IQ is to become raw samples, which get their own noise. */
  readonly isNoiseless?: boolean;
}

/** The links, all with the ranges of the one that reaches furthest. */
function atCommonRanges(layout: Layout, plan: Plan): PlannedLink[] {
  const reach = ({ header }: PlannedLink): number => header.ranges[header.ranges.length - 1];
  const { ranges } = plan.links.reduce((most, link) => (reach(link) > reach(most) ? link : most)).header;
  return plan.links.map(({ link, baseline, name, turn }, index) => {
    if (2 * ranges[0] <= baseline) {
      throw fieldError("invalid-option", "commonRanges", `the first range is too short for the link "${name}"`);
    }
    const geometry = new LinkGeometry(link, plan.site);
    const heights = ranges.map((range) => geometry.atRange(range).height);
    const moved = replan(layout, plan, index, heights);
    return { ...moved, turn, header: { ...moved.header, ranges } };
  });
}

function turnsOf(links: readonly PlannedLink[], { sampling }: Plan, settings: SimulationSettings): Turn[] {
  const turns = Array.from({ length: sampling.turns }, (_, turn) => ({
    links: links.filter((link) => link.turn === turn),
  }));
  if (settings.technique !== "transverse-beam") return turns;
  const { fringeSeparation: separation, fringeEnds: ends } = settings;
  const frequencyOffset = settings.fringeOffset ?? 1 / (4 * sampling.sampleInterval);
  return turns.flatMap((turn) =>
    settings.fringeAzimuths.map((azimuth) => ({ ...turn, fringes: { separation, azimuth, ends, frequencyOffset } })),
  );
}

/** How many cycles of at least `cycle` seconds fill how many seconds. */
function timetable(cycle: number, period: number, { minutes, cycles, level }: SimulationSettings): [number, number] {
  const seconds = minutes === undefined ? Math.max(period, cycle * (cycles ?? 1)) : 60 * minutes;
  const fitting = Math.floor(seconds / cycle + 1e-9);
  if (fitting < (cycles ?? 1)) {
    const needed = ((cycle * (cycles ?? 1)) / 60).toPrecision(3);
    throw fieldError("invalid-option", "minutes", `${minutes} is less than the ${needed} that the dwells take`);
  }
  return [cycles ?? (level === "iq" ? Math.min(fitting, IQ_CYCLES * Math.ceil(seconds / period)) : fitting), seconds];
}

function checkSize({ turns, cycles, plan, bins, averages }: Radar, settings: SimulationSettings): void {
  const { level, technique, directSignal } = settings;
  const gates = plan.heights.length + (directSignal ? 4 * DIRECT_REACH + 1 : 0);
  const dwells = cycles * turns.reduce((sum, turn) => sum + turn.links.length, 0);
  const inGate = { iq: 2 * bins * averages, spectra: Math.max(bins, averages), velocities: 0 }[level];
  const values = dwells * gates * Math.max(inGate, LEAST_GATE_COST);
  const mostValues = SIMULATION_LIMITS.values / (technique === "doppler" ? 1 : SCATTERER_COST);
  const check = (count: number, most: number, what: string): void => {
    if (count <= most) return;
    const advice = "ask for fewer cycles, minutes, bins or averages";
    throw fieldError("limit-exceeded", "cycles", `${count} ${what} is more than the limit of ${most}: ${advice}`);
  };
  check(dwells, SIMULATION_LIMITS.dwells, "dwells");
  check(values, mostValues, "values");
  const volumes = needsSlabs(settings) ? gates * plan.links.length : 0;
  if (volumes > SIMULATION_LIMITS.volumes) {
    const problem = `${volumes} volumes to sum over is more than the limit of ${SIMULATION_LIMITS.volumes}`;
    throw fieldError("limit-exceeded", "heights", `${problem}: ask for fewer heights or links`);
  }
}

/** `nominal` stands in for what the layout does not say of its site. */
export function radarOf(given: Layout, settings: SimulationSettings, nominal: Site): Radar {
  const { nyquistVelocity } = settings;
  const layout = nyquistVelocity === undefined ? given : { ...given, sampling: { ...given.sampling, nyquistVelocity } };
  const plan = planOf(layout);
  const { sampleInterval, coherentIntegrations, dwell, average } = plan.sampling;
  const { bins = plan.sampling.bins, averages = Math.max(1, Math.floor(dwell / sampleInterval / bins)) } = settings;
  const duration = bins * averages * sampleInterval;
  const links = settings.commonRanges ? atCommonRanges(layout, plan) : plan.links;
  const turns = turnsOf(links, plan, settings);
  // Times are stated to the millisecond, and dwells that share one count as recorded together.
  const shortest = Math.max(duration, settings.cycles === undefined ? dwell : 0, 0.002);
  const [cycles, seconds] = timetable(shortest * turns.length, 60 * average, settings);
  const spacing = seconds / (cycles * turns.length);
  const radar = {
    layout,
    plan,
    site: { ...nominal, ...plan.site },
    links,
    bins,
    averages,
    coherentIntegrations,
    sampleInterval,
    duration,
    turns,
    cycles,
    spacing,
    seconds,
  };
  checkSize(radar, settings);
  return radar;
}

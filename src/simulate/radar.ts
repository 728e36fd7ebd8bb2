// The radar and its timetable: a layout's plan, with the options that change it.
import type { Layout } from "../design/layout.ts";
import { type Plan, type PlannedLink, planOf } from "../design/plan.ts";
import { fieldError } from "../errors.ts";
import { LinkGeometry } from "../geometry/link.ts";
import type { Fringes } from "../observation/fringes.ts";
import type { SimulationSettings } from "./options.ts";
import type { Recording } from "./signal.ts";

/** The most that one simulation makes. `values` counts the numbers in all dwells' arrays. */
const SIMULATION_LIMITS: Readonly<Record<"dwells" | "values", number>> = { dwells: 50_000, values: 64_000_000 };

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
  readonly plan: Plan;
  /** Seconds between samples, and in a recording. */
  readonly sampleInterval: number;
  readonly duration: number;
  /** The turns of one cycle. */
  readonly turns: readonly Turn[];
  readonly cycles: number;
  /** Seconds from one turn to the next, and in the whole simulation. */
  readonly spacing: number;
  readonly seconds: number;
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
    // A hair less, so that rounding cannot change the number of coherent integrations.
    const sampling = { ...plan.sampling, nyquistVelocity: plan.sampling.nyquistVelocity * (1 - 1e-12) };
    const [moved] = planOf({ ...layout, links: [layout.links[index]], heights, sampling }).links;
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

function checkSize({ turns, cycles, plan, bins, averages }: Radar, { level, technique }: SimulationSettings): void {
  const dwells = cycles * turns.reduce((sum, turn) => sum + turn.links.length, 0);
  const inGate = { iq: 2 * bins * averages, spectra: Math.max(bins, averages), velocities: 0 }[level];
  const values = dwells * plan.heights.length * Math.max(inGate, LEAST_GATE_COST);
  const mostValues = SIMULATION_LIMITS.values / (technique === "doppler" ? 1 : SCATTERER_COST);
  const check = (count: number, most: number, what: string): void => {
    if (count <= most) return;
    const advice = "ask for fewer cycles, minutes, bins or averages";
    throw fieldError("limit-exceeded", "cycles", `${count} ${what} is more than the limit of ${most}: ${advice}`);
  };
  check(dwells, SIMULATION_LIMITS.dwells, "dwells");
  check(values, mostValues, "values");
}

export function radarOf(given: Layout, settings: SimulationSettings): Radar {
  const { nyquistVelocity } = settings;
  const layout = nyquistVelocity === undefined ? given : { ...given, sampling: { ...given.sampling, nyquistVelocity } };
  const plan = planOf(layout);
  const { sampleInterval, coherentIntegrations, dwell, average } = plan.sampling;
  const { bins = plan.sampling.bins, averages = Math.max(1, Math.floor(dwell / sampleInterval / bins)) } = settings;
  const duration = bins * averages * sampleInterval;
  const turns = turnsOf(settings.commonRanges ? atCommonRanges(layout, plan) : plan.links, plan, settings);
  // Times are stated to the millisecond, and dwells that share one count as recorded together.
  const shortest = Math.max(duration, settings.cycles === undefined ? dwell : 0, 0.002);
  const [cycles, seconds] = timetable(shortest * turns.length, 60 * average, settings);
  const spacing = seconds / (cycles * turns.length);
  const radar = {
    plan,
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

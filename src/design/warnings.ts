// Where the link budget's assumptions fail, and what else would spoil a planned radar.

import { cross, dot, length, radians } from "../geometry/vector.ts";
import { LIGHT_SPEED } from "../observation/dwell.ts";
import { innerScale } from "./atmosphere.ts";
import type { Evaluation, GateBudget, LayoutWarning, MappedSite, WarningCode } from "./evaluation.ts";
import type { Layout } from "./layout.ts";
import { freeOscillatorOf, offsetOf } from "./oscillator.ts";
import type { Plan, PlannedGate, PlannedLink } from "./plan.ts";
import { geometricVariances } from "./precision.ts";
import { spansOf } from "./reach.ts";
import { overridesTurns } from "./sampling.ts";

/** One link at one height, from every side. */
interface Subject {
  readonly plan: Plan;
  readonly link: PlannedLink;
  readonly gate: PlannedGate;
  readonly budget: GateBudget;
  /** A pulse period that the planner chose holds only the heights in reach, and means to. */
  readonly isWanted: boolean;
}

interface Check {
  readonly code: WarningCode;
  readonly problem: string;
  fails(subject: Subject): boolean;
}

/** Radians. Across a wider beam, range and Doppler shift are far from linear. */
const WIDEST_BEAM = radians(20);
/** A beam this wide against the scatter angle sees the echo's s^(17/3) change fourfold from edge to edge. */
const WIDEST_SHARE_OF_ANGLE = 0.25;
/** The other end's beam may be this much narrower at the volume before the two have changed roles. */
const LEAST_FOOTPRINT_RATIO = 0.9;
/** Metres. In stable air, buoyancy flattens larger eddies, and they reflect rather than scatter. */
const OUTER_SCALE = 10;
/** 10 dB lost. */
const LEAST_POLARISATION_FACTOR = 0.1;
/** Metres: 10 GHz. Shorter waves lose power to gases and cloud. */
const SHORTEST_CLEAR_WAVELENGTH = 0.03;
/** An oscillator's offset passes this many times its rms for 5% of the time. */
const OFFSET_SPREADS = 2;

function isBeamTooWide({ plan, link, budget }: Subject): boolean {
  const [along, across] = link.narrowAperture.map((size) => plan.wavelength / size);
  return Math.max(along, across) > WIDEST_BEAM || along > WIDEST_SHARE_OF_ANGLE * radians(budget.scatterAngle);
}

function isOtherBeamNarrower({ link, gate: { point } }: Subject): boolean {
  const distanceRatio = length(point.fromBroadEnd) / length(point.fromNarrowEnd);
  return link.narrowAperture.some((size, i) => (distanceRatio * size) / link.broadAperture[i] < LEAST_FOOTPRINT_RATIO);
}

/** The far field starts at 2 D² / λ. */
function isInNearField({ plan, link, gate: { point } }: Subject): boolean {
  const farField = (aperture: readonly number[]): number => (2 * Math.max(...aperture) ** 2) / plan.wavelength;
  return (
    length(point.fromNarrowEnd) < farField(link.narrowAperture) ||
    length(point.fromBroadEnd) < farField(link.broadAperture)
  );
}

/** Whether the lowest gate and this one are further apart, from the other end, than its beam is wide. */
function isBeyondOneBeam({ plan, link, gate }: Subject): boolean {
  const [first, here] = [link.gates[0].point.fromBroadEnd, gate.point.fromBroadEnd];
  return Math.atan2(length(cross(first, here)), dot(first, here)) > plan.wavelength / link.broadAperture[0];
}

/** Half the metres by which the echo's path is longer than the direct one. */
function excessRange({ link, budget }: Subject): number {
  return budget.range - link.baseline / 2;
}

const CHECKS: readonly Check[] = [
  {
    code: "narrow-beam",
    problem: "the steered beam is too wide for one scatter angle to describe its volume",
    fails: isBeamTooWide,
  },
  {
    code: "narrow-beam",
    problem: "the other end's beam is the narrower one, so the volume is smaller than stated; see beamOrigin",
    fails: isOtherBeamNarrower,
  },
  {
    code: "inertial-range",
    problem: "the Bragg scale is below the inertial range of weak turbulence, so echoes may be far weaker than stated",
    fails: ({ budget }) => budget.braggScale < innerScale(budget.height),
  },
  {
    code: "inertial-range",
    problem: `the Bragg scale is above ${OUTER_SCALE} m, beyond the inertial range of stable air`,
    fails: ({ budget }) => budget.braggScale > OUTER_SCALE,
  },
  { code: "near-field", problem: "the volume is too near an antenna for its beam to form", fails: isInNearField },
  {
    code: "beam-coverage",
    problem: "the other end needs a second beam, since one cannot also hold the lowest gate",
    fails: isBeyondOneBeam,
  },
  {
    code: "direct-pulse",
    problem: "the echo arrives while the transmitted pulse is still at the receiver",
    fails: ({ gate }) => gate.isInDirectPulse,
  },
  { code: "horizon", problem: "the volume is below the horizon of one end", fails: ({ gate }) => gate.isBelowHorizon },
  {
    code: "polarisation",
    problem: "the receiver lies along the electric field, which costs over 10 dB",
    fails: ({ gate }) => gate.polarisation < LEAST_POLARISATION_FACTOR,
  },
  {
    code: "range-aliasing",
    problem: "the echo arrives after the next pulse; lengthen sampling.pulsePeriod",
    fails: (subject) =>
      subject.isWanted && excessRange(subject) > (LIGHT_SPEED * subject.plan.sampling.pulsePeriod) / 2,
  },
  {
    code: "velocity-aliasing",
    problem: "the typical wind can pass the Nyquist velocity",
    fails: ({ plan, budget: { bragg } }) =>
      plan.air.windSpeed * Math.hypot(bragg[0], bragg[1]) > plan.sampling.nyquistVelocity,
  },
  {
    code: "oscillator",
    problem:
      "the receiver's oscillator can shift the echo past the Nyquist velocity, where coherent integration loses it",
    fails: ({ plan, link }) => {
      const oscillator = freeOscillatorOf(link);
      return oscillator !== undefined && OFFSET_SPREADS * offsetOf(oscillator) > plan.sampling.nyquistVelocity;
    },
  },
  {
    code: "undetectable",
    problem: "the echo is too weak to detect, even in a whole period",
    fails: ({ budget }) => budget.periodDetectability < 0,
  },
];

/** The heights that fail, as runs in words; empty if none does. */
function spansInWords(heights: readonly number[], fails: readonly boolean[]): string {
  if (heights.length > 1 && !fails.includes(false)) return "at all heights";
  return spansOf(heights, fails)
    .map(({ from, to }) =>
      from === to ? `at ${Math.round(from)} m` : `from ${Math.round(from)} to ${Math.round(to)} m`,
    )
    .join(" and ");
}

/** Links that fail one check at the same heights share a warning. */
function linkWarnings({ code, problem, fails }: Check, subjects: readonly Subject[][]): LayoutWarning[] {
  const linksBySpan = new Map<string, string[]>();
  for (const gates of subjects) {
    const spans = spansInWords(gates[0].plan.heights, gates.map(fails));
    if (spans) linksBySpan.set(spans, [...(linksBySpan.get(spans) ?? []), gates[0].link.name]);
  }
  return [...linksBySpan].map(([spans, links]) => ({
    code,
    links,
    message: `On ${links.join(", ")}, ${spans}, ${problem}.`,
  }));
}

function geometryWarnings({ heights, links }: Plan): LayoutWarning[] {
  const variances = heights.map((_, level) => geometricVariances(links.map(({ points }) => points[level].bragg)));
  return ["u", "v", "w"].flatMap((name, component) => {
    const spans = spansInWords(
      heights,
      variances.map((level) => !Number.isFinite(level[component])),
    );
    const message = `The links' Bragg vectors do not give ${name} ${spans}.`;
    return spans ? [{ code: "poor-geometry" as const, links: [], message }] : [];
  });
}

function unlinkedWarning({ name }: MappedSite): LayoutWarning {
  return { code: "unlinked-site", links: [], message: `No link uses the site "${name}", so it adds nothing.` };
}

function recordingWarning({ recording }: Layout): LayoutWarning {
  const problem =
    recording === "together"
      ? "All beams send at once and at full power, which one transmitter cannot do"
      : "Receivers of one beam take turns, although they could record together";
  return { code: "recording", links: [], message: `${problem}. Leave recording at its default.` };
}

export function warningsOf(
  layout: Layout,
  plan: Plan,
  { links: budgets, sites, reach }: Pick<Evaluation, "links" | "sites" | "reach">,
): LayoutWarning[] {
  const isStated = layout.sampling?.pulsePeriod !== undefined;
  const subjects = plan.links.map((link, index) =>
    link.gates.map(
      (gate, level): Subject => ({
        plan,
        link,
        gate,
        budget: budgets[index].gates[level],
        isWanted: isStated || plan.heights[level] <= Number(reach.highest),
      }),
    ),
  );
  const warnings = [
    ...sites.filter(({ transmits, receives }) => !transmits && !receives).map(unlinkedWarning),
    ...(overridesTurns(layout) ? [recordingWarning(layout)] : []),
    ...geometryWarnings(plan),
    ...CHECKS.flatMap((check) => linkWarnings(check, subjects)),
  ];
  if (plan.wavelength < SHORTEST_CLEAR_WAVELENGTH) {
    const message = "Above 10 GHz the air absorbs and glows, which the budget leaves out.";
    warnings.push({ code: "absorption", links: [], message });
  }
  return warnings;
}

import { degrees, length } from "../geometry/vector.ts";
import { LIGHT_SPEED } from "../observation/dwell.ts";
import { optionsSchema, resolveOptions } from "../options/definition.ts";
import { toDecibels } from "../statistics.ts";
import { planOf } from "./best-period.ts";
import { clutterHeightAt } from "./clutter.ts";
import { errorBudget, fluxErrorAt, periodThreshold } from "./error-budget.ts";
import type { Evaluation, ExpectedErrors, GateBudget, LinkBudget, MappedSite, RadarSummary } from "./evaluation.ts";
import { flatPlaceOf, transmits, transmittersHeardAt } from "./ground.ts";
import type { Layout } from "./layout.ts";
import { limitAt } from "./limits.ts";
import { EVALUATE_OPTIONS, type EvaluateOptions } from "./options.ts";
import { endsOf } from "./placement.ts";
import type { Plan, PlannedGate, PlannedLink } from "./plan.ts";
import { detectionThreshold, radialVariance } from "./precision.ts";
import { reachOf } from "./reach.ts";
import { validateLayout } from "./validate.ts";
import { warningsOf } from "./warnings.ts";

const schema = optionsSchema(EVALUATE_OPTIONS);
const MILLIWATT = 1e-3;

function dimensionsOf(
  { wavelength, gateDepth }: Plan,
  { narrowAperture }: PlannedLink,
  { point }: PlannedGate,
): Pick<GateBudget, "base" | "width" | "depth" | "volume" | "braggScale"> {
  const stretch = 1 / length(point.bragg);
  const distance = length(point.fromNarrowEnd);
  const base = (distance * wavelength * stretch) / narrowAperture[0];
  const width = (distance * wavelength) / narrowAperture[1];
  const depth = gateDepth * stretch;
  return { base, width, depth, volume: base * width * depth, braggScale: (wavelength * stretch) / 2 };
}

function linkBudget(layout: Layout, plan: Plan, index: number, velocityResolution: number): LinkBudget {
  const link = plan.links[index];
  const [transmitter, receiver] = endsOf(layout, layout.links[index]);
  const steering = flatPlaceOf(layout, link.header.beamOrigin === "receiver" ? receiver : transmitter);
  const gates = link.gates.map((gate, level): GateBudget => {
    const { bragg, range, fromNarrowEnd } = gate.point;
    const dopplerShift = (2 * length(bragg)) / plan.wavelength;
    return {
      height: plan.heights[level],
      east: steering.east + fromNarrowEnd[0],
      north: steering.north + fromNarrowEnd[1],
      range,
      scatterAngle: link.baseline > 0 ? 2 * degrees(Math.asin(Math.min(1, length(bragg)))) : 180,
      bragg,
      ...dimensionsOf(plan, link, gate),
      cn2: gate.cn2,
      polarisationFactor: gate.polarisation,
      receivedPower: toDecibels(gate.power / MILLIWATT),
      loss: -toDecibels(gate.efficiency),
      noisePower: toDecibels(plan.noise / MILLIWATT),
      snr: toDecibels(gate.totalSnr),
      detectability: toDecibels(gate.totalSnr / detectionThreshold(plan.sampling.bins, plan.sampling.averages)),
      periodDetectability: toDecibels(gate.totalSnr / periodThreshold(plan)),
      dopplerShift,
      dwellNeeded: 1 / (dopplerShift * velocityResolution),
      clutterHeight: clutterHeightAt(range),
      spectralWidth: gate.width,
      velocityError: Math.sqrt(radialVariance({ snr: gate.totalSnr, width: gate.width }, plan.sampling)),
      specularGain: toDecibels(gate.reflection.gain),
      clutterShare: 1 - gate.clearShare,
    };
  });
  return { name: link.name, transmitter: transmitter.name, receiver: receiver.name, baseline: link.baseline, gates };
}

function expectedErrors(plan: Plan, level: number): ExpectedErrors {
  const [u, v, w] = errorBudget(plan, level).variances;
  const [uError, vError, wError, horizontalError] = [u, v, w, u + v].map((variance) =>
    Number.isFinite(variance) ? Math.sqrt(variance) : null,
  );
  return { height: plan.heights[level], uError, vError, wError, horizontalError, fluxError: fluxErrorAt(plan, level) };
}

function summaryOf(plan: Plan, velocityResolution: number): RadarSummary {
  const { wavelength, skyTemperature, systemTemperature } = plan;
  const { turns: _turns, sampleInterval: _sampleInterval, ...sampling } = plan.sampling;
  const frequency = plan.links[0].header.frequency ?? LIGHT_SPEED / wavelength;
  return { frequency, wavelength, skyTemperature, systemTemperature, ...sampling, velocityResolution };
}

function mappedSites(layout: Layout): MappedSite[] {
  return layout.sites.map((site) => ({
    name: site.name,
    ...flatPlaceOf(layout, site),
    transmits: transmits(layout, site),
    receives: transmittersHeardAt(layout, site).length > 0,
  }));
}

/**
 * A layout's reach, its link budget and wind errors at each height, what limits them, and where its assumptions fail.
 *
 * @example
 * ```ts
 * const { reach, levels, warnings } = evaluateLayout(exampleLayout("hybrid"));
 * ```
 * @throws {BraggwindError} naming the field at fault.
 */
export function evaluateLayout(layout: Layout, options?: EvaluateOptions): Evaluation {
  const { velocityResolution, target } = resolveOptions(schema, options) as Required<EvaluateOptions>;
  const checked = validateLayout(layout);
  const plan = planOf(checked, target);
  const sites = mappedSites(checked);
  const links = plan.links.map((_, index) => linkBudget(checked, plan, index, velocityResolution));
  const levels = plan.heights.map((_, level) => expectedErrors(plan, level));
  const reach = reachOf(levels, target);
  return {
    format: "braggwind-evaluation",
    version: 1,
    ...(checked.name === undefined ? {} : { name: checked.name }),
    reach,
    radar: summaryOf(plan, velocityResolution),
    sites,
    links,
    levels,
    limits: plan.heights.map((_, level) => limitAt(plan, level)),
    warnings: warningsOf(checked, plan, { links, sites, reach }),
  };
}

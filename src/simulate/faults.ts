// Which links a fault or an offset belongs to.
import type { PlannedLink } from "../design/plan.ts";
import { fieldError } from "../errors.ts";
import { LIGHT_SPEED } from "../observation/dwell.ts";
import type { Link } from "../observation/model.ts";
import type { Hardware, OffsetName } from "./hardware-options.ts";
import type { SimulationSettings } from "./options.ts";
import type { Radar } from "./radar.ts";
import type { Beam } from "./replan.ts";

/** All that is wrong with one link. */
export interface Flaws {
  /** `beam` is where a stuck or mispointed beam really points. */
  readonly fault?: NonNullable<Hardware["fault"]> & { readonly beam?: Beam };
  /** Hz at the start, and Hz gained in each second. */
  readonly frequencyOffset: number;
  readonly frequencyDrift: number;
  /** Metres by which the stated ranges exceed the true ones. */
  readonly rangeOffset: number;
  /** dB, where a remote receiver hears the direct signal. */
  readonly directSnr?: number;
  /** Metres, where the receiver is at the transmitter. */
  readonly blindRange?: number;
}

/** Degrees. Turning a vertical beam would not move it, so that one is tilted. */
const USUAL_MISPOINTING = { tilted: { turn: 30, tilt: 0 }, vertical: { turn: 0, tilt: 5 } };
const HOUR = 3600;

const isVertical = ({ elevation }: Link): boolean => elevation === 90;

/** The same for all links whose narrow beam is one and the same. */
function beamKey({ link, turn }: PlannedLink): string {
  const origin = link.beamOrigin === "receiver" ? (link.receiver ?? link.transmitter) : link.transmitter;
  return JSON.stringify([turn, origin, link.elevation, isVertical(link) ? 0 : link.azimuth]);
}

function faultyBeam(link: Link, fault: NonNullable<Hardware["fault"]>): Beam | undefined {
  if (fault.kind === "stuck") {
    if (isVertical(link)) throw fieldError("invalid-option", "fault", "a vertical beam is at the zenith already");
    return { azimuth: link.azimuth, elevation: 90 };
  }
  if (fault.kind !== "mispointed") return undefined;
  const usual = USUAL_MISPOINTING[isVertical(link) ? "vertical" : "tilted"];
  const { turn = usual.turn, tilt = usual.tilt } = fault;
  if (tilt >= link.elevation) throw fieldError("invalid-option", "fault.tilt", "would point the beam into the ground");
  return { azimuth: link.azimuth + turn, elevation: link.elevation - tilt };
}

/** A beam that points wrongly does so for every link that shares it. The other faults are one link's. */
function faultsOf({ links }: Radar, { fault, faultyLink }: SimulationSettings): Flaws["fault"][] {
  if (!fault) {
    if (faultyLink !== undefined) throw fieldError("invalid-option", "faultyLink", "needs a fault");
    return [];
  }
  if (faultyLink !== undefined && faultyLink >= links.length) {
    const problem = `expected 0 to ${links.length - 1} for this layout, found ${faultyLink}`;
    throw fieldError("invalid-option", "faultyLink", problem);
  }
  const faulty = links[faultyLink ?? links.findIndex(({ link }) => !isVertical(link))] ?? links[links.length - 1];
  const beam = faultyBeam(faulty.link, fault);
  return links.map((link) =>
    (beam ? beamKey(link) === beamKey(faulty) : link === faulty) ? { ...fault, beam } : undefined,
  );
}

/** For each of the radar's links. Throws where an option finds no link to act on. */
export function flawsOf(radar: Radar, settings: SimulationSettings): Flaws[] {
  const places = radar.links.map(({ link, baseline }) => (baseline > 0 ? JSON.stringify(link.receiver) : undefined));
  const remotes = [...new Set(places.filter((place) => place !== undefined))];
  for (const name of ["directSignal", "frequencyOffset", "frequencyDrift", "timeOffset"] as const) {
    const given = settings[name];
    if (given && remotes.length === 0) throw fieldError("invalid-option", name, "needs a remote receiver");
    if (Array.isArray(given) && given.length !== 1 && given.length !== remotes.length) {
      const problem = `expected one value, or one for each remote receiver (${remotes.length}), found ${given.length}`;
      throw fieldError("invalid-option", name, problem);
    }
  }
  if (settings.blindRange !== undefined && !places.includes(undefined)) {
    throw fieldError("invalid-option", "blindRange", "needs a receiver at the transmitter");
  }
  const faults = faultsOf(radar, settings);
  return places.map((place, index) => {
    const offset = (name: OffsetName): number =>
      place === undefined ? 0 : (settings[name]?.[remotes.indexOf(place)] ?? settings[name]?.[0] ?? 0);
    return {
      fault: faults[index],
      frequencyOffset: offset("frequencyOffset"),
      frequencyDrift: offset("frequencyDrift") / HOUR,
      rangeOffset: (LIGHT_SPEED * offset("timeOffset")) / 2,
      ...(place === undefined ? { blindRange: settings.blindRange } : { directSnr: settings.directSignal?.snr }),
    };
  });
}

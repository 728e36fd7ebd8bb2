// What an operator should hear of the profiles, which few output formats show: faulty beams, receivers' offsets, and
// why no level is good.
import type { Link, Place } from "../observation/model.ts";
import type { BeamFault, ReceiverOffsets, WindProfile } from "../profile/model.ts";
import { warn } from "./messages.ts";

/** Notes differ in their figures, so a long archive could have hundreds. */
const MOST_NOTES = 3;
/** Below this probability, a fault may as well be another beam's. */
const SURE = 0.9;

const FAULTS: Readonly<Record<BeamFault["fault"], string>> = {
  dead: "seems dead: it has no echo where the other beams have",
  stuck: "seems stuck at the zenith: it measures only vertical motion",
  reversed: "seems reversed: its velocities have the wrong sign",
  mispointed: "seems to point elsewhere than stated: it misfits the other beams at all heights",
};

function placeName(place: Place): string {
  if ("latitude" in place) return `${place.latitude}°N ${place.longitude}°E`;
  return `${Math.round(place.east)} m east and ${Math.round(place.north)} m north`;
}

/** To a degree, so that pointing which jitters has one name. */
function beamName({ azimuth, elevation, receiver }: Link): string {
  const bearing = ((Math.round(azimuth) % 360) + 360) % 360;
  const tilt = Math.round(elevation);
  const beam = tilt === 90 ? "the vertical beam" : `the beam at azimuth ${bearing}° and elevation ${tilt}°`;
  return receiver ? `${beam}, as received ${placeName(receiver)},` : beam;
}

function describeOffsets({ receiver, frequencyOffset, timeOffset }: ReceiverOffsets): string {
  const delay = timeOffset === null ? "" : ` and ${(1e6 * timeOffset).toFixed(3)} µs`;
  return `the receiver ${receiver ? `at ${placeName(receiver)} ` : ""}was off by ${frequencyOffset.toFixed(2)} Hz${delay}`;
}

export class Remarks {
  readonly #prefix: string;
  readonly #said = new Set<string>();
  readonly #notes = new Set<string>();
  #isAnyGood = false;

  /** `siteName` tells the sites of one run apart. */
  constructor(siteName?: string) {
    this.#prefix = siteName ? `${siteName}: ` : "";
  }

  #sayOnce(key: string, message: string): void {
    if (!this.#said.has(key)) warn(this.#prefix + message);
    this.#said.add(key);
  }

  /** Each beam and each receiver is named once, with the first period that shows it. */
  add({ start, levels, note, faults = [], receivers = [] }: WindProfile): void {
    for (const fault of faults) {
      const doubt = fault.probability < SURE ? " The fault may be another beam's." : "";
      const beam = beamName(fault);
      this.#sayOnce(beam, `${beam} ${FAULTS[fault.fault]} (first at ${start}).${doubt}`);
    }
    for (const offsets of receivers) {
      const message = `${describeOffsets(offsets)} at ${start}. Each period is corrected.`;
      this.#sayOnce(JSON.stringify(offsets.receiver ?? null), message);
    }
    this.#isAnyGood ||= levels.some(({ quality }) => quality === "good");
    if (note && this.#notes.size < MOST_NOTES) this.#notes.add(note);
  }

  /** Passes the profiles on. If none has a good level, it then says why. */
  *on(profiles: Iterable<WindProfile>): Generator<WindProfile> {
    for (const profile of profiles) {
      this.add(profile);
      yield profile;
    }
    if (!this.#isAnyGood) for (const note of this.#notes) warn(this.#prefix + note);
  }
}

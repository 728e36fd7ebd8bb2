// What an operator should hear of the profiles, which few output formats show: faulty beams, receivers' offsets, and
// why no level is good.
import { beamName, receiverInWords, uncheckedInWords } from "../observation/words.ts";
import type { BeamFault, ReceiverOffsets, WindProfile } from "../profile/model.ts";
import { counted, warn } from "./messages.ts";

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

function describeOffsets({ frequencyOffset, timeOffset, ...link }: ReceiverOffsets): string {
  const delay = timeOffset === null ? "" : ` and ${(1e6 * timeOffset).toFixed(3)} µs`;
  return `${receiverInWords(link)} was off by ${frequencyOffset.toFixed(2)} Hz${delay}`;
}

/** One fault of one beam, over the profiles that show it. */
interface FaultTally {
  readonly beam: string;
  readonly fault: BeamFault["fault"];
  readonly first: string;
  count: number;
  probability: number;
}

export class Remarks {
  readonly #prefix: string;
  readonly #said = new Set<string>();
  readonly #faults = new Map<string, FaultTally>();
  readonly #notes = new Set<string>();
  #count = 0;
  #isAnyGood = false;

  /** `siteName` tells the sites of one run apart. */
  constructor(siteName?: string) {
    this.#prefix = siteName ? `${siteName}: ` : "";
  }

  #sayOnce(key: string, message: string): void {
    if (!this.#said.has(key)) warn(this.#prefix + message);
    this.#said.add(key);
  }

  /** Each receiver is named at once, with the first period that shows it. */
  sayReceivers({ start, receivers = [], uncheckedReceivers = [] }: WindProfile): void {
    if (uncheckedReceivers.length > 0) this.#sayOnce("unchecked", uncheckedInWords(uncheckedReceivers));
    for (const offsets of receivers) {
      const message = `${describeOffsets(offsets)} at ${start}. Each period is corrected.`;
      this.#sayOnce(JSON.stringify(offsets.receiver ?? null), message);
    }
  }

  #add(profile: WindProfile): void {
    const { start, levels, note, faults = [] } = profile;
    this.#count++;
    for (const { fault, probability, ...link } of faults) {
      const beam = beamName(link);
      const tally = this.#faults.get(beam + fault) ?? { beam, fault, first: start, count: 0, probability };
      tally.count++;
      tally.probability = Math.max(tally.probability, probability);
      this.#faults.set(beam + fault, tally);
    }
    this.sayReceivers(profile);
    this.#isAnyGood ||= levels.some(({ quality }) => quality === "good");
    if (note && this.#notes.size < MOST_NOTES) this.#notes.add(note);
  }

  /** Names each beam once, with its commonest fault. */
  #sayFaults(): void {
    for (const { beam, fault, first, count, probability } of [...this.#faults.values()].sort(
      (a, b) => b.count - a.count,
    )) {
      const doubt = probability < SURE ? " The fault may be another beam's." : "";
      this.#sayOnce(
        beam,
        `${beam} ${FAULTS[fault]} (in ${count} of ${counted(this.#count, "profile")}, first at ${first}).${doubt}`,
      );
    }
  }

  /** Passes the profiles on. It then names the faulty beams, and says why if no level was good. */
  *on(profiles: Iterable<WindProfile>): Generator<WindProfile> {
    for (const profile of profiles) {
      this.#add(profile);
      yield profile;
    }
    this.#sayFaults();
    if (!this.#isAnyGood) for (const note of this.#notes) warn(this.#prefix + note);
  }
}

// Notices an echo that was there for only a part of the period. When a front passes, each beam shows two peaks, one
// from before and one from after, and neither is the period's mean.
import { SIGHTING } from "../../kernel/spectra-batch.ts";
import type { BeamEchoes, Echo } from "../../spectra/echoes.ts";

/** Standard deviations at which an echo is plainly there in a dwell; more says nothing further. */
const PRESENT = 4;
/** The echo is gone from a part of the period if it has less than this share of its strength in the rest. */
const GONE = 0.35;
/** The scatter of an echo's strength between dwells, as a share of it. Neighbouring gates fade together. */
const FADING = 0.5;
/** Standard deviations by which the two parts must differ: alone, and where a front is known to have passed. */
const SURE = 3.3;
const LIKELY = 1.5;
/** Gates on each side whose dwells are counted too, since a weak echo says little in one gate. */
const NEIGHBOURS = 2;
/** An echo seen in a smaller share of the dwells does not stand for the period. */
const FEW_SHARE = 0.4;
/** A shorter absence moves the mean too little to matter. */
const SHORTEST_SHARE = 0.14;

/** The dwells from `first` up to `end`, at the start or the end of the period. */
interface Part {
  readonly first: number;
  readonly end: number;
}

/** Running sums over the dwells of an echo's capped significance, and of the spectra that could have shown it. */
class Presence {
  readonly #echoes: BeamEchoes;
  readonly #sums: Float64Array;
  readonly #counts: Float64Array;

  constructor(echoes: BeamEchoes) {
    this.#echoes = echoes;
    this.#sums = new Float64Array(echoes.dwells + 1);
    this.#counts = new Float64Array(echoes.dwells + 1);
  }

  of(echo: Echo, isInRain = true): this {
    this.#sums.fill(0);
    this.#counts.fill(0);
    return this.add(echo, isInRain);
  }

  /** An echo that a neighbouring peak hides may well be there in rain. Otherwise it has become that neighbour. */
  add(echo: Echo, isInRain: boolean): this {
    const { sightings, dwells } = this.#echoes;
    let sum = 0;
    let count = 0;
    for (let dwell = 0; dwell < dwells; dwell++) {
      const at = echo.offset + dwell * SIGHTING.size;
      if (!Number.isNaN(sightings[at + (isInRain ? SIGHTING.significance : SIGHTING.power)])) {
        sum += Math.min(sightings[at + SIGHTING.significance] || 0, PRESENT);
        count++;
      }
      this.#sums[dwell + 1] += sum;
      this.#counts[dwell + 1] += count;
    }
    return this;
  }

  get mean(): number {
    return this.#sums[this.#echoes.dwells] / this.#counts[this.#echoes.dwells];
  }

  inside({ first, end }: Part): number {
    return (this.#sums[end] - this.#sums[first]) / (this.#counts[end] - this.#counts[first]);
  }

  outside({ first, end }: Part): number {
    const sums = this.#sums;
    const counts = this.#counts;
    const all = this.#echoes.dwells;
    return (sums[all] - sums[end] + sums[first]) / (counts[all] - counts[end] + counts[first]);
  }

  /** By how many standard deviations the echo is gone from `part`; 0 if it is not. */
  absenceFrom(part: Part): number {
    const inside = this.inside(part);
    const outside = this.outside(part);
    if (!(inside < GONE * outside)) return 0;
    const { dwells } = this.#echoes;
    const length = part.end - part.first;
    const variance = dwells / this.#counts[dwells] + (FADING * this.mean) ** 2;
    return (outside - inside) / Math.sqrt(variance * (1 / length + 1 / (dwells - length)));
  }
}

/** An echo that is loud in a few dwells and gone in the rest is a run of passing targets. */
function isSporadic({ sightings, dwells }: BeamEchoes, echo: Echo): boolean {
  let loud = 0;
  let others = 0;
  let rest = 0;
  for (let at = echo.offset; at < echo.offset + dwells * SIGHTING.size; at += SIGHTING.size) {
    const significance = sightings[at + SIGHTING.significance];
    if (significance > 1.5 * PRESENT) loud++;
    else if (!Number.isNaN(significance)) {
      others++;
      rest += significance;
    }
  }
  return loud > 0 && loud < FEW_SHARE * (loud + others) && rest < (GONE * PRESENT * others) / 2;
}

function partsOf(dwells: number): Part[] {
  const parts: Part[] = [];
  for (let length = Math.ceil(SHORTEST_SHARE * dwells); length < dwells; length++) {
    parts.push({ first: 0, end: length }, { first: dwells - length, end: dwells });
  }
  return parts;
}

/** For each gate, whether its chosen echo is absent from the start or the end of the period. */
export function findPartialEchoes(
  echoes: BeamEchoes,
  chosen: readonly (Echo | undefined)[],
  isInRain: (gate: number) => boolean,
): boolean[] {
  const parts = partsOf(echoes.dwells);
  const own = new Presence(echoes);
  const rival = new Presence(echoes);
  const presenceAround = (gate: number, echo: Echo): Presence => {
    if (own.of(echo, isInRain(gate)).mean > PRESENT / 2) return own;
    for (let near = Math.max(0, gate - NEIGHBOURS); near <= gate + NEIGHBOURS; near++) {
      const other = chosen[near];
      if (other && near !== gate) own.add(other, isInRain(near));
    }
    return own;
  };
  /** Echoes also just fade. A front shows as another echo that is there when this one is not, and only then. */
  const isReplaced = (gate: number, echo: Echo, part: Part): boolean =>
    (echoes.gates[gate] ?? []).some(
      (other) => other !== echo && rival.of(other).inside(part) > 0.75 * PRESENT && rival.outside(part) < PRESENT / 2,
    );

  const fronts = new Map<Part, number>();
  const partial = chosen.map((echo, gate) => {
    if (!echo || presenceAround(gate, echo).mean === PRESENT) return false;
    let isPartial = isSporadic(echoes, echo);
    for (const part of parts) {
      const absence = own.absenceFrom(part);
      const isFront = absence > LIKELY && isReplaced(gate, echo, part);
      if (isFront) fronts.set(part, (fronts.get(part) ?? 0) + 1);
      isPartial ||= isFront || absence > SURE;
    }
    return isPartial;
  });

  // A front that several gates show has very likely crossed the weaker gates too, where either peak may be the chosen.
  const suspected = [...fronts].flatMap(([{ first, end }, gates]) =>
    gates > 1 ? [{ first, end }, first === 0 ? { first: end, end: echoes.dwells } : { first: 0, end: first }] : [],
  );
  if (suspected.length === 0) return partial;
  return chosen.map((echo, gate) => {
    if (!echo || partial[gate]) return partial[gate];
    const presence = presenceAround(gate, echo);
    return presence.mean < PRESENT / 4 || suspected.some((part) => presence.absenceFrom(part) > LIKELY);
  });
}

// How tables and figures name beams. A beam's number is its place in the report, from 1.

import { groupBy } from "../group.ts";
import { isBistatic } from "../observation/beams.ts";
import type { Link } from "../observation/model.ts";
import { linkInWords } from "../observation/words.ts";
import type { BeamHealth } from "./health.ts";

/** A monostatic beam is known by its pointing alone. */
export function beamInWords(link: Link): string {
  return linkInWords(isBistatic(link) ? link : { ...link, transmitter: undefined, receiver: undefined });
}

/** Such as "1 to 4, 7". */
function numbersInWords(numbers: readonly number[]): string {
  const runs = groupBy([...numbers.entries()], ([i, number]) => String(number - i));
  return runs
    .flatMap((run) =>
      run.length > 2 ? `${run[0][1]} to ${run[run.length - 1][1]}` : run.map(([, number]) => `${number}`),
    )
    .join(", ");
}

/** One line for each different verdict, with the faults first. */
export function verdictsOf(beams: readonly BeamHealth[]): string[] {
  if (beams.length === 0) return ["There are no beams to judge."];
  const numbered = beams.map((beam, i) => ({ beam, number: i + 1 }));
  const faultsFirst = numbered.toSorted((a, b) => Number(a.beam.status === "ok") - Number(b.beam.status === "ok"));
  return groupBy(faultsFirst, ({ beam }) => beam.verdict).map((group) => {
    const [{ beam, number }] = group;
    const names =
      group.length > 1
        ? `Each of beams ${numbersInWords(group.map((each) => each.number))}`
        : `Beam ${number} (${beamInWords(beam)})`;
    return `${names}. ${beam.verdict}`;
  });
}

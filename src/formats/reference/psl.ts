// The vendor's own winds in a NOAA PSL or LAP-XM consensus file: the columns SPD and DIR.

import type { ReferenceWinds } from "../../profile/reference.ts";
import { lineError } from "../read/draft.ts";
import { instantReader } from "../read/meaning/clock.ts";
import { ModeNames } from "../read/modes.ts";
import type { ReadContext } from "../read/notes.ts";
import { columnOf, readBlock, revisionOf } from "../read/psl/block.ts";
import { LineReader, numberAt } from "../read/text.ts";
import { VALUES_PER_LEVEL } from "../stored/document.ts";
import { componentsOf, profilesByTime } from "./levels.ts";

/** MET_QC from here up marks a wind as suspect, invalid or missing. */
const SUSPECT = 7;

export function readPslWinds(text: string, context: ReadContext): ReferenceWinds[] {
  const [lines, modes, instantOf] = [new LineReader(text, context.notes), new ModeNames(), instantReader(context)];
  const blocks: ReferenceWinds[] = [];
  const read = (): void => {
    if (!revisionOf(lines.peek())) return void lines.take("a block");
    const block = readBlock(lines, modes, context.notes, (_, gates, field) =>
      context.budget.spendValues(VALUES_PER_LEVEL * gates, field),
    );
    const [heights, speeds, directions, marks] = ["HT", "SPD", "DIR", "MET_QC"].map((label) => columnOf(block, label));
    if (!heights || !speeds || !directions)
      throw lineError(block.header.names.number, "expected column labels with HT, SPD and DIR");
    const time = instantOf(block.time);
    const period = { time, end: time + 60_000 * block.minutes, mode: block.mode };
    const samples = heights
      .map((height, gate) => ({
        ...period,
        height: Math.round(1e6 * height) / 1000,
        ...componentsOf(speeds[gate], directions[gate]),
      }))
      .filter((_, gate) => (marks?.[gate] ?? 0) < SUSPECT);
    blocks.push({
      datum: "site",
      altitude: numberAt(block.header.place, 2, "the altitude"),
      profiles: profilesByTime(samples),
    });
  };
  lines.eachBlock(read, { hasData: () => blocks.length > 0 });
  return blocks;
}

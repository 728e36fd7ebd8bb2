// Raw spectra of Metek's MRR-2, a vertically pointing FM-CW rain radar.

import type { Draft, Fields } from "../draft.ts";
import type { ReadContext } from "../notes.ts";
import { refusal } from "../refusal.ts";
import { LineReader } from "../text.ts";
import { heightsOf, readBlock, spectraOf, timeOf } from "./blocks.ts";

const CELL_WIDTH = 9;
const BINS = Array.from({ length: 64 }, (_, bin) => `F${`${bin}`.padStart(2, "0")}`);
// The files do not state these.
const FREQUENCY = 24.23e9;
/** Seconds of one sweep: 64 samples at 125 kHz. */
const SAMPLE_INTERVAL = 64 / 125e3;
const BLOCK_SECONDS = 10;

/** Early software begins a block with "T:", and its rows with "M:h  =", "M:TF =" and "M:f00=". */
function inNewLayout(text: string): string {
  return text.replace(/^T:(?=\d{12})|^M:(.{3})=/gm, (_, key?: string) => key?.toUpperCase() ?? "MRR ");
}

export function readMrr(text: string, context: ReadContext): Draft {
  const lines = new LineReader(inNewLayout(text), context.notes);
  const dwells: Fields[] = [];
  context.notes.take("sign", "bins run toward the radar from zero", "the format's definition");
  lines.eachBlock(
    () => {
      const block = readBlock(lines, "MRR");
      if (/\bTYP (?:AVE|PRO)\b|\bAVE +\d/.test(block.headline.text)) {
        throw refusal(
          "a Metek MRR-2 file of processed data, whose noise has been taken out. Give the .raw file of the same time.",
        );
      }
      const heights = heightsOf(block, lines, CELL_WIDTH);
      // The first gate is at the antenna itself.
      const gates = [...heights.keys()].filter((gate) => heights[gate] > 0);
      context.budget.spendDwells(1, gates.length, `line ${block.headline.number}`, BINS.length);
      dwells.push({
        time: timeOf(block, context),
        duration: BLOCK_SECONDS,
        azimuth: 0,
        elevation: 90,
        ranges: gates.map((gate) => heights[gate]),
        frequency: FREQUENCY,
        sampleInterval: SAMPLE_INTERVAL,
        zeroBin: 0,
        spectra: { shape: [gates.length, BINS.length], data: spectraOf(block, lines, BINS, gates, CELL_WIDTH) },
      });
    },
    { starts: ({ words }) => words[0] === "MRR" },
  );
  return { dwells };
}

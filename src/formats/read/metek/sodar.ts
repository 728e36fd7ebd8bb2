// Metek sodars' .sdr files: for each averaging period, the spectra of each beam in dB, or only its radial velocities.
import { radians } from "../../../geometry/vector.ts";
import { fromDecibels } from "../../../statistics.ts";
import { type Draft, type Fields, ifPositive, lineError } from "../draft.ts";
import { isLoggerFill } from "../meaning/missing.ts";
import { velocitySign } from "../meaning/sign.ts";
import type { ReadContext } from "../notes.ts";
import { NO_DOPPLER, refusal } from "../refusal.ts";
import { LineReader } from "../text.ts";
import { type Block, cellsOf, heightsOf, readBlock, settingsOf, spectraOf, timeOf } from "./blocks.ts";

const CELL_WIDTH = 6;
const BINS = Array.from("0123456789ABCDEFGHIJKLMNOPQRSTUV");
const BEAMS = [1, 2, 3, 4, 5];
/** m/s per root of a kelvin, in dry air. */
const SOUND_SPEED_FACTOR = 20.05;
/** °C, where the file has no reading. */
const STANDARD_TEMPERATURE = 15;
/** °C. A failed sensor reads near -50. */
const COLDEST_LIKELY = -40;

/** The sodar works out its heights, and a phased array its tilts, from the same reading, so no other is put in its place. */
function soundSpeed(block: Block, { notes }: ReadContext): number {
  const [reading] = settingsOf(block, "TMP");
  const celsius = reading ?? STANDARD_TEMPERATURE;
  notes.take("scale", "the speed of sound from the air's temperature", "each block's TMP");
  if (!(reading >= COLDEST_LIKELY)) {
    const taken =
      reading === undefined ? `is not stated, and was taken as ${celsius}` : `reads below ${COLDEST_LIKELY}`;
    notes.warn(
      `The temperature ${taken} °C. Heights and radial velocities are 1% too small for each 6 °C that this is too low.`,
    );
  }
  return SOUND_SPEED_FACTOR * Math.sqrt(273.15 + celsius);
}

/** The Doppler axis of a beam. The middle bin is at the mixer's frequency, which is not quite the transmitted one. */
function axisOf(block: Block, beam: number, context: ReadContext): Fields {
  const [[sent], [rate], mixers] = ["XMT", "SMP", "MIX"].map((key) => settingsOf(block, key));
  if (!ifPositive(sent) || !ifPositive(rate)) throw lineError(block.headline.number, "the headline lacks XMT or SMP");
  const mixed = mixers[beam - 1] ?? mixers[0] ?? sent;
  return {
    wavelength: soundSpeed(block, context) / sent,
    sampleInterval: 1 / rate,
    zeroBin: BINS.length * (0.5 + (sent - mixed) / rate),
  };
}

function dwellsOf(block: Block, lines: LineReader, context: ReadContext): Fields[] {
  const { headline, rows } = block;
  const heights = heightsOf(block, lines, CELL_WIDTH);
  // The gates above MAX listen to the noise alone.
  const [top = Number.POSITIVE_INFINITY] = settingsOf(block, "MAX");
  const gates = [...heights.keys()].filter((gate) => heights[gate] > 0 && heights[gate] <= top);
  const hasSpectra = rows.has("F01") || rows.has("F02") || rows.has("F03");
  const [azimuths, zeniths] = [settingsOf(block, "AZI"), settingsOf(block, "ZEN")];
  const shared = { time: timeOf(block, context), duration: settingsOf(block, "AVE")[0] };
  return BEAMS.filter((beam) => rows.has(hasSpectra ? `F0${beam}` : `VR${beam}`)).map((beam) => {
    const [azimuth, zenith] = [azimuths[beam - 1], zeniths[beam - 1]];
    if (azimuth === undefined || !(Math.abs(zenith) < 90)) {
      throw lineError(headline.number, `the headline lacks the AZI or ZEN of beam ${beam}`);
    }
    context.budget.spendDwells(1, gates.length, `line ${headline.number}`, hasSpectra ? BINS.length : 3);
    const ranges = gates.map((gate) => heights[gate] / Math.cos(radians(zenith)));
    const header = { ...shared, azimuth, elevation: 90 - zenith, ranges };
    if (hasSpectra) {
      const keys = BINS.map((bin) => `F${bin}${beam}`);
      const data = spectraOf(block, lines, keys, gates, CELL_WIDTH).map(fromDecibels);
      return { ...header, ...axisOf(block, beam, context), spectra: { shape: [gates.length, BINS.length], data } };
    }
    const column = (key: string, factor = 1): number[] | undefined => {
      const row = rows.get(key + beam);
      const cells = row && cellsOf(row, CELL_WIDTH);
      return cells && gates.map((gate) => (isLoggerFill(cells[gate]) ? Number.NaN : factor * cells[gate] + 0));
    };
    // The vendor marks with an error code the gates that it does not use itself.
    const codes = rows.get(`ER${beam}`)?.text.slice(3);
    const sign = velocitySign([], context, ["toward", "the format's definition"]);
    const velocities = column("VR", sign)?.map((value, i) =>
      codes !== undefined && !/^[ 0]{6}$/.test(codes.slice(CELL_WIDTH * gates[i], CELL_WIDTH * (gates[i] + 1)))
        ? Number.NaN
        : value,
    );
    return { ...header, averaged: true, velocities, snr: column("SN") };
  });
}

export function readMetekSodar(text: string, context: ReadContext): Draft {
  const lines = new LineReader(text, context.notes);
  const dwells: Fields[] = [];
  let above = { keys: [] as string[], beams: 0 };
  lines.eachBlock(
    () => {
      const block = readBlock(lines, "SDR");
      const own = dwellsOf(block, lines, context);
      // A block has no end mark. Radial velocities are not whole without the error codes that follow them.
      const isCut = !lines.peek() && above.keys.some((key) => !block.rows.has(key));
      if (isCut && (own.length < above.beams || own[0]?.velocities)) lines.take("the rest of the block");
      if (isCut)
        context.notes.warn(`The file's last block, at line ${block.headline.number}, is cut after its spectra.`);
      above = { keys: [...block.rows.keys()], beams: own.length };
      dwells.push(...own);
    },
    { starts: ({ words }) => words[0] === "SDR" },
  );
  if (dwells.length === 0)
    throw refusal(`a Metek sodar's file of finished winds, without the rows F or VR. ${NO_DOPPLER}`);
  return { dwells, layout: "spectra" in dwells[0] ? "spectra" : "radial velocities" };
}

// CMA's FFT.BIN files of Doppler spectra: little-endian C structures with natural alignment.
import { type BraggwindError, dataError } from "../../../errors.ts";
import { checkLimit } from "../../../observation/limits.ts";
import type { Site } from "../../../observation/model.ts";
import { timeFromParts } from "../calendar.ts";
import { numbersFrom, textFrom } from "../dataset/binary.ts";
import { type Draft, type Fields, ifPositive } from "../draft.ts";
import { ModeNames } from "../modes.ts";
import type { ReadContext } from "../notes.ts";
import { beamsOf, type Mode } from "./mode.ts";

const SITE_START = 16;
const SITE_FIELD_BYTES = 16;
const FIRST_MODE = 184;
/** A mode's two structures: the radar's performance, then the observation's settings. */
const PERFORMANCE_BYTES = 116;
const MODE_BYTES = PERFORMANCE_BYTES + 100;

interface SpectraMode extends Mode {
  readonly gates: number;
  readonly bins: number;
  /** Metres. */
  readonly firstHeight: number;
  readonly gateLength: number;
}

function cutShort(field: string, wanted: number, length: number): BraggwindError {
  return dataError(field, `ends at byte ${wanted} of ${length}: the file is cut short or damaged`);
}

/** Degrees from "E116/17/28", "N31°52′1″" or a decimal number. */
function angleFrom(text: string, most: number): number | undefined {
  const [degrees, minutes = 0, seconds = 0] = (text.match(/\d+(?:\.\d+)?/g) ?? []).map(Number);
  const angle = degrees + minutes / 60 + seconds / 3600;
  return angle <= most ? (/^\s*[-WS]|[WS]\s*$/i.test(text) ? -angle : angle) : undefined;
}

/** The strings are GBK, but those used here matter only for their ASCII. */
function readSite(bytes: Uint8Array): Site {
  const text = (index: number): string =>
    textFrom(bytes.subarray(SITE_START + index * SITE_FIELD_BYTES).subarray(0, SITE_FIELD_BYTES)).trim();
  const altitude = Number.parseFloat(text(7));
  return {
    // The station's number, as in its RAD files.
    name: text(2) || undefined,
    longitude: angleFrom(text(5), 360),
    latitude: angleFrom(text(6), 90),
    altitude: Number.isFinite(altitude) ? altitude : undefined,
  };
}

function readMode(bytes: Uint8Array): SpectraMode {
  const radar = new DataView(bytes.buffer, bytes.byteOffset, PERFORMANCE_BYTES);
  const settings = bytes.subarray(PERFORMANCE_BYTES);
  const run = new DataView(settings.buffer, settings.byteOffset, settings.length);
  // The format keeps one decimal, which a float32 only approximates.
  const decimal = (view: DataView, at: number): number => Number(view.getFloat32(at, true).toPrecision(7));
  const timeAt = (at: number): number => timeFromParts([run.getUint16(at, true), ...settings.subarray(at + 2, at + 7)]);
  const milliseconds = run.getUint32(8, true);
  return {
    zenithAngles: [8, 12, 16, 20, 24, 28].map((at) => decimal(radar, at)),
    beamCount: radar.getUint32(32, true),
    wavelengthMillimetres: radar.getUint32(40, true),
    pulsesPerSecond: decimal(radar, 44),
    pulseMicroseconds: decimal(radar, 48),
    beamWidth: radar.getUint16(52, true),
    firstHeight: radar.getUint32(64, true),
    gateLength: radar.getInt16(72, true),
    gates: radar.getInt16(74, true),
    start: timeAt(0) + (milliseconds < 1000 ? milliseconds : 0),
    end: timeAt(16),
    coherentIntegrations: run.getInt16(26, true),
    bins: run.getInt16(28, true),
    beamOrder: textFrom(settings.subarray(32, 42)),
    azimuthCorrections: [44, 48, 52, 56].map((at) => decimal(run, at)),
  };
}

export function readCmaFft(bytes: Uint8Array, { limits, budget }: ReadContext): Draft {
  const names = new ModeNames();
  const dwells: Fields[] = [];
  // Some writers pad the file with zeros.
  const last = bytes.findLastIndex((byte) => byte !== 0);
  for (let at = FIRST_MODE, number = 1; number === 1 || at <= last; number++) {
    const field = `mode ${number}`;
    if (at + MODE_BYTES > bytes.length) throw cutShort(field, at + MODE_BYTES, bytes.length);
    const mode = readMode(bytes.subarray(at, at + MODE_BYTES));
    const { gates, bins, firstHeight, gateLength } = mode;
    const beams = beamsOf(mode, names, "", field);
    if (![gates, bins, gateLength].every(ifPositive)) {
      throw dataError(field, `cannot have ${gates} gates of ${gateLength} m with ${bins} bins`);
    }
    checkLimit(limits, "bins", bins, field);
    budget.spendDwells(beams.length, gates, field, bins);
    at += MODE_BYTES;
    const gateBytes = bins * Float32Array.BYTES_PER_ELEMENT;
    // A gate at the antenna itself has no range.
    const skipped = firstHeight > 0 ? 0 : 1;
    for (const { header, rangeAt } of beams) {
      const end = at + gates * gateBytes;
      if (end > bytes.length) throw cutShort(field, end, bytes.length);
      const data = numbersFrom(bytes.subarray(at + skipped * gateBytes, end), Float32Array, "little-endian");
      const ranges = Array.from({ length: gates }, (_, gate) => rangeAt(firstHeight + gate * gateLength)).slice(
        skipped,
      );
      dwells.push({ ...header, ranges, spectra: { shape: [ranges.length, bins], data } });
      at = end;
    }
  }
  return { site: readSite(bytes), dwells };
}

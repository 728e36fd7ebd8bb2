// The sections of a BUFR edition 4 message (WMO-No. 306, Volume I.2, Part B), uncompressed.
import { concatenate } from "../../bytes.ts";

/** An entry of Table B: a value is stored as round(value × 10^scale) - reference. */
export interface Element {
  readonly scale: number;
  readonly reference: number;
  readonly bits: number;
}

/** A value in the data section: its bits and their count. */
export type Field = readonly [code: number, bits: number];

/** All ones mean missing, so the largest code is one less. */
function codeOf({ scale, reference, bits }: Element, value: number | null | undefined): number | undefined {
  const code = Math.round((value ?? Number.NaN) * 10 ** scale) - reference;
  return code >= 0 && code < 2 ** bits - 1 ? code : undefined;
}

export function fits(element: Element, value: number | null): boolean {
  return codeOf(element, value) !== undefined;
}

/** A value that is absent, or beyond the element's range, is written as missing and never wrapped round. */
export function field(element: Element, value?: number | null): Field {
  return [codeOf(element, value) ?? 2 ** element.bits - 1, element.bits];
}

/** Text in CCITT IA5, which is ASCII, cut or padded with spaces to `length`. */
export function textFields(length: number, text?: string | null): Field[] {
  const ascii = text?.replace(/[^ -~]/gu, "?").padEnd(length);
  return Array.from({ length }, (_, i) => [ascii?.charCodeAt(i) ?? 0xff, 8]);
}

function pack(fields: readonly Field[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(fields.reduce((sum, [, bits]) => sum + bits, 0) / 8));
  let position = 0;
  for (const [code, bits] of fields) {
    for (let bit = bits - 1; bit >= 0; bit--, position++) {
      bytes[position >> 3] |= ((code >>> bit) & 1) << (7 - (position & 7));
    }
  }
  return bytes;
}

function section(fields: readonly Field[]): Uint8Array {
  const body = pack(fields);
  return concatenate([pack([[body.length + 3, 24]]), body]);
}

export interface Message {
  /** Common Code Table C-11. */
  readonly centre?: number;
  /** Common Code Table C-12. */
  readonly subCentre?: number;
  /** The time that is most typical of the data. */
  readonly time: Date;
  /** The one Table D descriptor, as FXXYYY. */
  readonly sequence: string;
  readonly subsets: readonly (readonly Field[])[];
}

const EDITION = 4;
/** The first version that has 3 09 024. Asking for no more lets older decoders read the message. */
const MASTER_TABLE_VERSION = 36;
/** Table A. */
const VERTICAL_SOUNDINGS = 2;
/** Common Code Table C-13. */
const WIND_PROFILER_REPORTS = 10;
const OBSERVED_AND_UNCOMPRESSED = 0b1000_0000;
/** "BUFR", the length and the edition, and "7777" at the end. */
const FRAME_BYTES = 12;
const RESERVED: Field = [0, 8];

function octets(...values: number[]): Field[] {
  return values.map((value) => [value, 8]);
}

function identification({ centre = 0xffff, subCentre = 0, time }: Message): Uint8Array {
  const [masterTable, updateNumber, optionalSection, localSubCategory, localTableVersion] = [0, 0, 0, 0xff, 0];
  return section([
    [masterTable, 8],
    [centre, 16],
    [subCentre, 16],
    ...octets(updateNumber, optionalSection, VERTICAL_SOUNDINGS, WIND_PROFILER_REPORTS, localSubCategory),
    ...octets(MASTER_TABLE_VERSION, localTableVersion),
    [time.getUTCFullYear(), 16],
    ...octets(time.getUTCMonth() + 1, time.getUTCDate(), time.getUTCHours(), time.getUTCMinutes(), 0),
  ]);
}

function description({ sequence, subsets }: Message): Uint8Array {
  const [f, x, y] = [sequence.slice(0, 1), sequence.slice(1, 3), sequence.slice(3)].map(Number);
  return section([RESERVED, [subsets.length, 16], [OBSERVED_AND_UNCOMPRESSED, 8], [f, 2], [x, 6], [y, 8]]);
}

export function encodeMessage(message: Message): Uint8Array {
  const sections = concatenate([
    identification(message),
    description(message),
    section([RESERVED, ...message.subsets.flat()]),
  ]);
  return concatenate(["BUFR", pack([[sections.length + FRAME_BYTES, 24], ...octets(EDITION)]), sections, "7777"]);
}

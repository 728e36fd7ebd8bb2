// JSON with every digit, so that reading it back gives the library's own numbers, and one level or gate to a line.
import { toBase64 } from "../../base64.ts";
import { arrayTypeOf } from "../../observation/array.ts";
import type { Dwell, NumericArray } from "../../observation/model.ts";
import type { DwellMoments, WindProfile } from "../../profile/model.ts";
import { type Encoder, textEncoder } from "./encoder.ts";

/** `fields` as an object that is left open, at the start of a last member `name`, which is a list. */
function opening(fields: object, name: string): string {
  return `${JSON.stringify({ ...fields, [name]: [] }).slice(0, -"]}".length)}\n`;
}

const CLOSING = "\n]}";

function withRows(fields: object, name: string, rows: readonly object[]): string {
  return opening(fields, name) + rows.map((row) => `  ${JSON.stringify(row)}`).join(",\n") + CLOSING;
}

/** `head`, with a last member `name` that lists the items. */
export function listJson<Item>(head: object, name: string, textOf: (item: Item) => string): Encoder<Item> {
  return textEncoder({ head: opening(head, name), separator: ",\n", tail: `${CLOSING}\n` }, textOf);
}

export function profilesJson(head: object): Encoder<WindProfile> {
  return listJson(head, "profiles", ({ levels, ...fields }) => withRows(fields, "levels", levels));
}

export function momentsJson(head: object): Encoder<DwellMoments> {
  return listJson(head, "dwells", ({ gates, ...fields }) => withRows(fields, "gates", gates));
}

/** Values a gate are few, and stay readable. IQ and spectra are packed: a third of the size, and much faster to read. */
function spell({ shape, data }: NumericArray): unknown {
  if (shape.length === 1) return Array.from(data);
  const base64 = toBase64(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
  return { dtype: arrayTypeOf(data), shape, base64 };
}

export function observationJson(head: object): Encoder<Dwell> {
  return listJson(head, "dwells", (dwell) => {
    const fields = Object.entries(dwell).map(([name, value]) => [
      name,
      arrayTypeOf(value?.data) ? spell(value) : value,
    ]);
    return JSON.stringify(Object.fromEntries(fields));
  });
}

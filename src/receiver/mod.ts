/**
 * From a radio's raw samples to dwells: it finds the pulses, follows the radio's clock, integrates and decodes.
 *
 * @module
 */
import { fieldError } from "../errors.ts";
import type { IqDwell } from "../observation/model.ts";
import type { Station } from "../options/station.ts";
import { clip } from "../schema.ts";
import { Decoder, type SampleChunk } from "./decoder.ts";

export type { SampleChunk } from "./decoder.ts";
export { inTimeOrder } from "./in-time-order.ts";

/**
 * Yields one receiver's dwells of gated IQ, each as soon as its samples have come. `receiver` is its name in the station
 * file. A dwell without a lock has no data, and its `reception` says why.
 *
 * @example
 * ```ts
 * const dwells = inTimeOrder(decodeSamples(near, station, "main"), decodeSamples(far, station, "barn"));
 * for await (const profile of streamWinds(dwells, { station, site: station.site })) console.log(profile.start);
 * ```
 *
 * @throws {BraggwindError} if the samples do not fit the station file's transmitter.
 */
export async function* decodeSamples(
  chunks: AsyncIterable<SampleChunk> | Iterable<SampleChunk>,
  station: Station,
  receiver = "main",
): AsyncGenerator<IqDwell> {
  const { site, transmitter, receivers = [{ name: receiver }] } = station ?? {};
  if (!transmitter) throw fieldError("invalid-option", "station", "has no transmitter, which raw samples need");
  const own = receivers.find(({ name }) => name === receiver);
  if (!own) throw fieldError("invalid-option", "receiver", `"${clip(receiver)}" is not one of the station's`);
  const decoder = await Decoder.open({ site, transmitter, receiver: own });
  for await (const chunk of chunks) yield* decoder.add(chunk);
  yield* decoder.end();
}

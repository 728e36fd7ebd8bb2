// Raw recordings for `convert` and `info`, which want the dwells themselves.
import { BraggwindError } from "../../errors.ts";
import type { Dwell, Observation } from "../../observation/model.ts";
import { inTimeOrder } from "../../receiver/in-time-order.ts";
import { hasFailed, reportBadData } from "../messages.ts";
import type { Source } from "../sources.ts";
import { decodeFeeds, type RawInput, rawInputOf } from "./decode.ts";
import type { Feed, RawOptions } from "./feeds.ts";
import { gatedDwells, NO_DWELL } from "./process.ts";

const HEAD = { format: "braggwind-observation", version: 1 } as const;

/** Its dwells end with an error if any recording was bad, so that nothing is written. */
export async function decodedObservation(
  sources: readonly Source[],
  options: RawOptions,
): Promise<Omit<Observation, "dwells"> & { dwells: AsyncIterable<Dwell> }> {
  const { site, feeds, others } = await rawInputOf(sources, options);
  async function* dwells(): AsyncGenerator<Dwell> {
    let count = 0;
    for await (const { dwell } of inTimeOrder<{ time: string; dwell: Dwell }>(
      await gatedDwells(others, options),
      decodeFeeds(feeds, options),
    )) {
      count++;
      yield dwell;
    }
    if (hasFailed() || count === 0)
      throw new BraggwindError("invalid-data", hasFailed() ? "Not all could be converted." : NO_DWELL);
  }
  return { ...HEAD, site, dwells: dwells() };
}

/** Each receiver's dwells with their shapes, but with only one value of their data. */
export async function receiverOutlines({ site, feeds }: RawInput, options: RawOptions): Promise<[Feed, Observation][]> {
  const outlines = new Map(feeds.map(({ receiver }): [string | undefined, Dwell[]] => [receiver.name, []]));
  for await (const { dwell } of decodeFeeds(feeds, options)) {
    outlines
      .get(dwell.receiverName)
      ?.push({ ...dwell, iq: { shape: dwell.iq.shape, data: dwell.iq.data.slice(0, 1) } });
  }
  return feeds.flatMap((feed): [Feed, Observation][] => {
    const dwells = outlines.get(feed.receiver.name) ?? [];
    if (dwells.length === 0 && !hasFailed()) reportBadData(`${feed.recordings[0].path}: ${NO_DWELL}`);
    return dwells.length > 0 ? [[feed, { ...HEAD, site, dwells }]] : [];
  });
}

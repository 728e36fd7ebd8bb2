// Seeded cuts and corruptions. Each must give an observation or a BraggwindError, within small limits.
import fc from "fast-check";
import { expect } from "vitest";
import { BraggwindError, readObservation } from "../../../src/mod.ts";

const limits = { bytes: 1e6, values: 1e5 };
/** Bytes that make sizes extreme, and those that mean something in text. */
const byte = fc.oneof(
  fc.constantFrom(0, 0x7f, 0x80, 0xff),
  fc.constantFrom(...Buffer.from('9-.,;"\n $[{')),
  fc.nat(255),
);

/** `read` gives a list of what it has read. */
export async function expectSurvives(
  original,
  {
    runs = 200,
    beside = [],
    read = async (bytes) => (await readObservation([bytes, ...beside], { limits })).dwells,
  } = {},
) {
  // Headers come first and hold the sizes, so they get half of the blows.
  const place = fc.noBias(fc.oneof(fc.nat(Math.min(500, original.length - 1)), fc.nat(original.length - 1)));
  const damaged = fc.oneof(
    place.map((end) => original.subarray(0, end)),
    fc
      .tuple(place, fc.nat(40))
      .map(([at, gap]) => Buffer.concat([original.subarray(0, at), original.subarray(at + gap)])),
    {
      weight: 4,
      arbitrary: fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 4 }).map((changes) => {
        const bytes = Buffer.from(original);
        for (const [at, value] of changes) bytes[at] = value;
        return bytes;
      }),
    },
  );
  const property = fc.asyncProperty(damaged, async (bytes) => {
    const outcome = await read(bytes).catch((error) => error);
    if (outcome instanceof BraggwindError) return;
    if (outcome instanceof Error) throw outcome;
    expect(outcome.length).toBeGreaterThan(0);
  });
  await fc.assert(property, { seed: 5, numRuns: runs * Number(process.env.FUZZ_FACTOR ?? 1), endOnFailure: true });
  expect((await read(original)).length).toBeGreaterThan(0);
}

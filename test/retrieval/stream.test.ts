import { describe, expect, test } from "vitest";
import { retrieveWinds, streamWinds } from "../../src/mod.ts";
import { Processor } from "../../src/pipeline/processor.ts";
import { processorSettings } from "../../src/pipeline/settings.ts";
import { simulate } from "../../src/simulate/mod.ts";

// Two hours, with a dwell every minute.
const { observation } = simulate("profiler", { level: "velocities", minutes: 120, cycles: 24, wind: "turning" });
const { dwells, site } = observation;
const origin = Date.parse(dwells[0].time);
const minuteOf = (time) => Math.floor((Date.parse(time) - origin) / 60_000);
const part = (from, to) => ({ ...observation, dwells: dwells.slice(from, to) });

async function streamed(input, options) {
  const profiles = [];
  for await (const profile of streamWinds(input, options)) profiles.push(profile);
  return profiles;
}

describe.each([{}, { average: 7 }, { step: 5 }, { average: 10, step: 25 }, { mergeModes: true }])(
  "with %o the stream gives what retrieveWinds gives",
  async (options) => {
    const expected = await retrieveWinds(observation, options);

    test("dwell by dwell", async () => {
      expect(expected.length).toBeGreaterThan(3);
      expect(await streamed(dwells, { ...options, site })).toEqual(expected);
    });

    test("from observations that overlap", async () => {
      const parts = [part(0, 47), part(40, 48), part(48)];
      expect(await streamed(parts, { ...options, lateness: 10 })).toEqual(expected);
    });
  },
);

test("a profile comes with the first dwell after its period", async () => {
  let taken = 0;
  async function* feed() {
    for (const dwell of dwells) {
      taken++;
      yield dwell;
    }
  }
  const counts = [];
  for await (const _ of streamWinds(feed())) counts.push(taken);
  expect(counts).toEqual([31, 61, 91, 120]);
});

describe("a dwell that comes five minutes after its period", () => {
  const shuffled = [...dwells.slice(0, 29), ...dwells.slice(30, 36), dwells[29], ...dwells.slice(36)];

  test("is an error by default", async () => {
    await expect(streamed(shuffled)).rejects.toMatchObject({
      code: "invalid-data",
      message: expect.stringContaining("lateness"),
    });
  });

  test("is left out with onLate", async () => {
    const late = [];
    const profiles = await streamed(shuffled, { onLate: ({ time }) => late.push(time) });
    expect(late).toEqual([dwells[29].time]);
    expect(profiles).toEqual(await retrieveWinds({ ...observation, dwells: dwells.toSpliced(29, 1) }));
  });

  test("is waited for with lateness", async () => {
    expect(await streamed(shuffled, { lateness: 6 })).toEqual(await retrieveWinds(observation));
  });
});

test.each([
  [observation, {}, "iterable"],
  [[{ time: "noon" }], {}, "dwells[0]"],
  [dwells, { lateness: -1 }, "lateness"],
  [dwells, { avarage: 5 }, "avarage"],
  [
    [
      { ...part(0, 5), site: { name: "A" } },
      { ...part(5), site: { name: "B" } },
    ],
    {},
    "not the site",
  ],
])("bad input %# is refused by name", async (input, options, words) => {
  await expect(streamed(input, options)).rejects.toThrow(words);
});

describe("sliding means", async () => {
  const sliding = await retrieveWinds(observation, { average: 30, step: 5 });

  test("span a whole period each, a step apart", () => {
    expect(sliding.map(({ start, end }) => [minuteOf(start), minuteOf(end) >= minuteOf(start) + 29])).toEqual(
      Array.from({ length: 19 }, (_, i) => [5 * i, true]),
    );
  });

  test("are not guided by periods that share their dwells", async () => {
    expect(sliding.filter((_, i) => i % 6 === 0)).toEqual(await retrieveWinds(observation));
  });

  test("give one profile for less than a period of data, and one a scan for sparse scans", async () => {
    expect(await retrieveWinds(part(0, 12), { step: 5 })).toHaveLength(1);
    const sparse = { ...observation, dwells: dwells.filter((_, i) => i % 20 < 5) };
    expect((await retrieveWinds(sparse, { step: 5 })).map(({ start }) => minuteOf(start))).toEqual([0, 20, 40, 60, 80]);
  });

  test("go on the same from memories that went through JSON", async () => {
    const settings = processorSettings({ step: 5 });
    let processor = await Processor.open(settings);
    const profiles = [];
    for (const [clock, own] of [...processor.schedule.sort(dwells)].sort(([a], [b]) => a - b)) {
      processor = await Processor.open(settings, JSON.parse(JSON.stringify(processor.memories)));
      profiles.push(
        ...processor.finishModes(await processor.analyseModes(clock, own, site)).map(({ profile }) => profile),
      );
    }
    expect(profiles).toEqual(sliding);
  });
});

test("from and to select the dwells that start between them", async () => {
  const selected = await retrieveWinds(observation, { from: dwells[10].time, to: dwells[75].time });
  expect(selected).toEqual(await retrieveWinds(part(10, 75)));
  expect(await retrieveWinds(observation, { from: "2100-01-01" })).toEqual([]);
});

test("a dwell that stands twice counts once, in an observation and in a stream", async () => {
  const twice = { ...observation, dwells: dwells.flatMap((dwell) => [dwell, { ...dwell }]) };
  const expected = await retrieveWinds(observation);
  expect(await retrieveWinds(twice)).toEqual(expected);
  expect(await streamed([twice])).toEqual(expected);
});

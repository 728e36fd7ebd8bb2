import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  assessHealth,
  estimateMoments,
  readObservation,
  retrieveWinds,
  streamWinds,
  validateObservation,
  writeObservation,
} from "../../../src/mod.ts";
import { folderWith } from "../../cli/run.ts";
import { quietApp, upload } from "../../edge/support.ts";
import { csvOf, HEADER, meteors, plainFit } from "../../support/meteors.ts";
import { lacksShared, sharedPath } from "../../support/needs.ts";
import { velocityRadar } from "../../support/radars.ts";

const detections = meteors();
const levelOf = async (input, reading, options) =>
  (await retrieveWinds(await readObservation(input, reading), options))[0].levels[0];
const scaled = (factors) =>
  detections.map((each) => ({
    ...each,
    ...Object.fromEntries(
      Object.keys(each).flatMap((name) => {
        const factor = factors[name.replace(/[A-Z].*/, "")];
        return factor ? [[name, factor * each[name]]] : [];
      }),
    ),
  }));
const cycles = scaled({ bragg: 1 / (2 * Math.PI) });
const snakeCased = (each) => Object.fromEntries(Object.values(each).map((value, i) => [HEADER.split(",")[i], value]));

test.each([
  ["CSV", csvOf(detections)],
  [
    "semicolons and decimal commas",
    csvOf(detections)
      .replaceAll(",", ";")
      .replace(/(?<=;-?\d+)\./g, ","),
  ],
  ["kilometres", csvOf(scaled({ height: 1e-3 }), HEADER.replace("height", "height (km)"))],
  ["cycles in a name", csvOf(cycles, HEADER.replace("bragg_up", "bragg_up_cycles_per_m"))],
  ["units in brackets", csvOf(detections, HEADER.replace(/bragg_\w+/g, "$& (rad/m)"))],
  ["cycles in a remark", csvOf(cycles, `# Bragg vectors are in cycles/m\n${HEADER}`)],
  ["a stated sign", csvOf(scaled({ doppler: -1 }), HEADER.replace("doppler", "doppler (Hz positive away)"))],
  ["JSON", JSON.stringify({ detections })],
  ["JSON from Python", JSON.stringify({ bragg_unit: "rad/km", detections: scaled({ bragg: 1000 }).map(snakeCased) })],
])("%s gives the true wind", async (_, text) => {
  const { height, u, v } = await levelOf(text);
  expect([height, u, v]).toEqual([90e3, expect.closeTo(40, 2), expect.closeTo(-25, 2)]);
});

test.each([
  ["cycles/m", csvOf(cycles)],
  ["cycles/m", csvOf(cycles, HEADER.replace("bragg_up", "bragg_up (1/m)"))],
  ["unit vectors", JSON.stringify({ detections: scaled({ bragg: 1 / 1.3644 }) })],
  ["in rad/km", csvOf(scaled({ bragg: 1000 }))],
  ["line 2: the Bragg vector does not point down", csvOf(scaled({ bragg: -1 }))],
  ["kilometres", csvOf(scaled({ height: 1e-3 }))],
  ["m/s", csvOf(detections, HEADER.replace("doppler", "doppler (m/s)"))],
  ["lack a column for bragg_up", csvOf(detections, HEADER.replace("bragg_up", "other"))],
  ["detections[0].doppler", JSON.stringify({ detections: [{ ...detections[0], doppler: "3" }] })],
])("doubt is refused: %s", async (words, text) => {
  await expect(readObservation(text)).rejects.toMatchObject({
    code: "invalid-data",
    message: expect.stringContaining(words),
  });
});

test("gaps, fills and repeats are left out with a warning", async () => {
  const spoilt = [
    ...detections,
    detections[0],
    { ...detections[1], doppler: "" },
    { ...detections[2], doppler: -9999 },
  ];
  const warnings = [];
  const { dwells } = await readObservation(csvOf(spoilt), { onWarning: (message) => warnings.push(message) });
  expect(dwells).toHaveLength(detections.length);
  expect(warnings).toEqual([expect.stringContaining("2 of its 63"), expect.stringContaining("repeat")]);
});

test("corrections of north and of sign turn the wind", async () => {
  const { u, v } = await levelOf(csvOf(detections), { azimuthOffset: 90, reverseDoppler: true });
  expect([u, v]).toEqual([expect.closeTo(25, 2), expect.closeTo(40, 2)]);
});

test("the limit of error suits the mesosphere, unless the user sets one, even the usual one", async () => {
  const text = csvOf(meteors({ gusts: 20 }));
  expect((await levelOf(text)).quality).toBe("good");
  expect((await levelOf(text, {}, { maxError: 1.5 })).flags).toContain("large-error");
});

test("memory, stored observations, a stream, an archive and the endpoint give the same winds", async () => {
  const hour = meteors({ count: 120, minutes: 60, gusts: 10 });
  const observation = validateObservation({ detections: hour });
  const expected = await retrieveWinds(observation, { layerDepth: 3000 });
  expect(expected.map(({ levels }) => levels[0].quality)).toEqual(["good", "good"]);
  for (const format of ["json", "netcdf"])
    expect(
      await retrieveWinds(await readObservation(await writeObservation(observation, { format })), { layerDepth: 3000 }),
    ).toEqual(expected);
  const streamed = [];
  for await (const profile of streamWinds(observation.dwells, { layerDepth: 3000 })) streamed.push(profile);
  expect(streamed).toEqual(expected);
  const { run } = await folderWith({ "a.csv": csvOf(hour.slice(0, 50)), "b.csv": csvOf(hour.slice(40)) });
  expect(JSON.parse(run("winds a.csv b.csv --layer-depth 3000 -f json").stdout).profiles).toEqual(expected);
  expect(run("info a.csv").stdout).toContain("50 scattered detections");
  const reply = await quietApp().request("/v1/winds?layerDepth=3000", upload(csvOf(hour)));
  expect((await reply.json()).profiles).toEqual(expected);
});

test("what needs beams says so", async () => {
  const observation = validateObservation({ detections });
  await expect(estimateMoments(observation)).rejects.toThrow("no beams");
  await expect(assessHealth(observation)).rejects.toThrow("no beams");
  const dwells = [...observation.dwells, ...velocityRadar({ wind: [5, 5, 0] }).dwells];
  await expect(retrieveWinds({ ...observation, dwells })).rejects.toThrow("its own mode");
});

describe.skipIf(lacksShared("data/meteors"))("real meteors", () => {
  test("agree with plain least squares", async () => {
    const text = readFileSync(sharedPath("data/meteors/detections.csv"), "utf8");
    const rows = text
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",").map(Number));
    const plain = plainFit(rows.map(([, , braggEast, braggNorth, , doppler]) => ({ braggEast, braggNorth, doppler })));
    const level = await levelOf(text, {}, { heights: [94500], layerDepth: 3000, verticalCorrection: false });
    expect(level.quality).toBe("good");
    for (const name of ["u", "v"]) {
      expect(Math.abs(level[name] - plain[name])).toBeLessThan(plain[`${name}Error`]);
      expect(Math.abs(Math.log(level[`${name}Error`] / plain[`${name}Error`]))).toBeLessThan(Math.log(1.4));
    }
  });
});

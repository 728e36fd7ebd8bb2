// The largest uploads that a Worker accepts, on a workerd whose heap is capped: past the cap it would crash.
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { WORKER_LIMITS } from "../../edge/mod.ts";
import { startWorkerd } from "../../scripts/servers.ts";
import { writeObservation } from "../../src/mod.ts";
import { formOf, observation, problemOf, upload } from "./support.ts";

const { upload: mostBytes, values: mostValues, rows } = WORKER_LIMITS;
const [first] = observation.dwells;
let server = {};

beforeAll(async () => {
  server = await startWorkerd();
});
afterAll(() => server.stop());

const post = (query, body) => fetch(`${server.url}/v1/winds${query}`, upload(body));

/** `count` dwells, a second apart. */
const repeated = (count, dwells = observation.dwells) =>
  Array.from({ length: Math.floor(count) }, (_, i) => ({
    ...dwells[i % dwells.length],
    time: new Date(i * 1000).toISOString(),
  }));

test("a bomb is stopped before it is inflated", async () => {
  const before = server.residentMegabytes();
  await problemOf(post("", gzipSync(new Uint8Array(4e8), { level: 4 })), 413);
  expect(server.residentMegabytes() - before).toBeLessThan(100);
});

test("a gzip whose checksum is wrong is refused", async () => {
  const damaged = gzipSync(await writeObservation(observation));
  damaged[damaged.length - 5] ^= 1;
  expect((await problemOf(post("", damaged), 422)).detail).toMatch(/damaged/);
});

test("lists within lists are refused, whether or not they are few enough to parse", async () => {
  const nest = (depth) => `{"dwells":${"[".repeat(depth)}${"]".repeat(depth)}}`;
  await problemOf(post("", nest(0.6 * mostValues)), 422);
  await problemOf(post("", nest(mostValues)), 413);
});

function nestedSpectra() {
  const spectra = first.ranges.map(() => Array.from({ length: 128 }, (_, bin) => 1.5 + (bin % 3)));
  return JSON.stringify({ dwells: repeated((0.99 * mostValues) / (129 * spectra.length), [{ ...first, spectra }]) });
}

async function packedSpectra() {
  const dwellBytes = (await writeObservation(observation)).length / observation.dwells.length;
  return formOf([await writeObservation({ ...observation, dwells: repeated((0.99 * mostBytes) / dwellBytes) })]);
}

function csv() {
  const row = (i) =>
    `${new Date(1000 * Math.floor(i / 100)).toISOString()},${90 * (Math.floor(i / 100) % 4)},75,${1000 + 50 * (i % 100)},1.5\n`;
  const count = Math.floor((0.99 * mostBytes) / row(399).length);
  return `time,azimuth,elevation,range,velocity\n${Array.from({ length: count }, (_, i) => row(i)).join("")}`;
}

const mostLevels = () => writeObservation({ ...observation, dwells: repeated(rows / first.ranges.length / 2) });

test.each([
  ["nested numbers", "", nestedSpectra],
  ["base64 in a form", "", packedSpectra],
  ["CSV", "", csv],
  [
    "levels",
    `?average=0.01&heights=${Array.from({ length: 2 * first.ranges.length }, (_, i) => 300 + 40 * i)}`,
    mostLevels,
  ],
])("the most %s are answered", async (_, query, body) => {
  const reply = await post(query, await body());
  expect(await reply.json()).toMatchObject({ format: "braggwind-profiles" });
});

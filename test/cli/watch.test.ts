// `braggwind watch` as a process, and its display in a browser.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { retrieveWinds, writeObservation } from "../../src/mod.ts";
import { lacksBrowser, launchBrowser } from "../support/browser.ts";
import { meteors } from "../support/meteors.ts";
import { PATIENCE, startWatch } from "./live-station.ts";
import { folderWith, observed, westerly } from "./run.ts";

const whole = westerly(observed({ minutes: 180, cycles: 24 }), (i) => 12 + i / 5);
const part = (from, to, observation = whole) => ({ ...observation, dwells: observation.dwells.slice(from, to) });

async function radar() {
  const folder = await folderWith();
  mkdirSync(folder.path("in"));
  const put = async (name, observation) =>
    writeFileSync(folder.path(`in/${name}`), await writeObservation(observation));
  return { ...folder, put, watch: (flags, env) => startWatch(folder.path("."), `in ${flags}`, env) };
}

const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder)
      .filter((name) => !name.startsWith(".braggwind-watch"))
      .map((name) => [name, readFileSync(`${folder}/${name}`, "latin1")]),
  );

test("killed again and again, it gives what one run gives, and what winds gives", async () => {
  const { put, watch, run, path } = await radar();
  const flags = "--step 10 --output";
  const steady = await watch(`${flags} steady/{date}T{hour}.nc`);
  for (let i = 0; i < 6; i++) {
    const { stop } = await watch(`${flags} killed/{date}T{hour}.nc`);
    await put(`${i}.json`, part(20 * i, 20 * i + 20));
    await sleep(90 * i);
    await stop();
  }
  await watch(`${flags} killed/{date}T{hour}.nc`);
  run(`winds in ${flags} batch/{date}T{hour}.nc`);
  const expected = filesIn(path("batch"));
  expect(Object.keys(expected)).toHaveLength(3);
  await vi.waitFor(
    () => expect([filesIn(path("steady")), filesIn(path("killed"))]).toEqual([expected, expected]),
    PATIENCE,
  );
  expect(await steady.stop("SIGTERM")).toEqual([0, null]);
});

test("it serves the newest profiles and its health, also after a restart", async () => {
  const { put, watch } = await radar();
  const start = () => watch("--output in/out/{date}.csv --port 0", { BRAGGWIND_TOKEN: "secret" });
  let { url, stop } = await start();
  const get = (path) => fetch(url + path, { headers: { Authorization: "Bearer secret" } });
  const json = async (path) => (await get(path)).json();
  expect((await fetch(`${url}v1/latest`)).status).toBe(401);
  expect(await json("v1/latest")).toMatchObject({ format: "braggwind-profiles", profiles: [] });
  await put("a.json", part(0, 60));
  const expected = JSON.parse(JSON.stringify(await retrieveWinds(part(0, 60))));
  await vi.waitFor(async () => expect((await json("v1/latest")).profiles).toEqual(expected.slice(2)), PATIENCE);
  const { beams } = await json("v1/status");
  expect(beams).toHaveLength(5);

  await stop();
  ({ url } = await start());
  // A period is served before it is saved, so the kill may have left the last one to be worked out again.
  await vi.waitFor(async () => expect((await json("v1/latest?hours=24")).profiles).toEqual(expected), PATIENCE);
  expect(await (await get("v1/latest?format=csv")).text()).toMatch(/^start,end,mode,/);
  await vi.waitFor(
    async () => expect(await json("v1/status")).toMatchObject({ beams, newestData: expected[2].end, problems: [] }),
    PATIENCE,
  );
  expect([(await get("v1/latest?hours=1e9")).status, (await get("v1/winds")).status]).toEqual([400, 404]);
});

test("it takes a meteor radar's detections", async () => {
  const { watch, path } = await radar();
  const detections = meteors({ minutes: 60 });
  writeFileSync(path("in/a.json"), JSON.stringify({ detections }));
  await watch("--output out/{date}.json");
  const first = () => JSON.parse(Object.values(filesIn(path("out")))[0]).profiles[0].levels[0];
  await vi.waitFor(() => expect(first()).toMatchObject({ u: expect.closeTo(40), v: expect.closeTo(-25) }), PATIENCE);
});

test.each([
  ["watch in", 2, "--output is missing"],
  ["watch in -o in/{date}.nc", 2, "among the radar's files"],
  ["watch in/a.json -o out/{date}.nc", 2, "is a file"],
  ["watch absent -o out/{date}.nc", 1, "no such file"],
  ["watch in -o out/{date}.svg --plot spectra", 2, "keeps no spectra"],
])("%s is refused", async (line, status, words) => {
  const result = (await folderWith({ "in/a.json": "" })).run(line);
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(words) });
});

test.skipIf(lacksBrowser("Chromium"))("the display follows the radar, and says when the station is gone", async () => {
  const { put, watch } = await radar();
  const named = { ...whole, site: { name: "<b>Hill</b>" } };
  const { url, stop } = await watch("--output out/{date}.nc --port 0");
  const browser = await launchBrowser("Chromium");
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(url);
  const shows = (selector, text) =>
    vi.waitFor(
      async () => expect(await page.$eval(selector, (element) => element.textContent)).toContain(text),
      PATIENCE,
    );
  await shows("#age", "No data yet");
  await put("a.json", part(0, 20, named));
  await shows("#profile", "00:00");
  await put("b.json", part(20, 80, named));
  await shows("#profile", "01:30");
  await shows("#age", "days old");
  await shows("#name", "<b>Hill</b>");
  expect((await page.$$("#day svg")).length).toBeGreaterThan(0);
  expect(await page.$$("#health tbody tr")).toHaveLength(5);
  await shows("#summary", "Alarm");
  await shows("#reasons", "No new data");
  await page.$eval("#level", (slider) => {
    slider.value = "0";
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  });
  await shows("#readout", `${Math.round(whole.dwells[0].ranges[0])} m`);
  await page.setViewport({ width: 360, height: 740 });
  const overhang = () => page.$eval("#health table", (table) => table.getBoundingClientRect().right - innerWidth);
  await vi.waitFor(async () => expect(await overhang()).toBeLessThanOrEqual(0), PATIENCE);
  await stop();
  await shows("#problem", "does not answer");
  await shows("#summary", "No contact");
  expect(errors).toEqual([]);
});

test("a deleted output folder is made again", async () => {
  const { put, watch, path } = await radar();
  await put("a.json", part(0, 40));
  await watch("--output out/{date}.json");
  const written = () => expect(JSON.parse(Object.values(filesIn(path("out")))[0]).profiles).toHaveLength(2);
  await vi.waitFor(written, PATIENCE);
  rmSync(path("out"), { recursive: true, maxRetries: 5 });
  await vi.waitFor(written, PATIENCE);
});

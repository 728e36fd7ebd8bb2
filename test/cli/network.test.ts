// Three stations from a folder, of which one is broken.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { lacksBrowser, launchBrowser } from "../support/browser.ts";
import { lacksTool } from "../support/needs.ts";
import { PATIENCE, startWatch } from "./live-station.ts";
import { folderWith, observed, shifted } from "./run.ts";

const HOUR = 3_600_000;
const old = observed({ minutes: 60, cycles: 8, start: "2026-03-01T12:00:00Z" });
/** Its last period ended within the last half hour. */
const recent = shifted(old, Math.floor((2 * (Date.now() - Date.parse("2026-03-01T13:00Z"))) / HOUR) / 2);
const stationFile = (name, options) =>
  `input = "${name}"\n[site]\nname = '${name} "1"'\n[options]\n${options}\n[[outputs]]\npath = "../out/${name}/{date}.json"`;

const network = () =>
  folderWith({
    "net/coast.toml": stationFile("coast", "average = 15\ntimeout = 90"),
    "net/coast/a.json": recent,
    "net/broken.toml": stationFile("broken", "avrage = 15"),
    "net/broken/a.json": recent,
    "net/hill.toml": stationFile("hill", "average = 60"),
    "net/hill/a.json": old,
  });

async function served() {
  const folder = await network();
  const watching = await startWatch(folder.path("."), "--station net --port 0");
  const get = (route) => fetch(watching.url + route);
  const states = async () =>
    (await (await get("v1/status")).json()).stations.map(({ name, state }) => `${name} ${state}`);
  await vi.waitFor(async () => expect(await states()).toEqual(["broken alarm", "hill alarm", "coast ok"]), PATIENCE);
  return { ...folder, ...watching, get, states };
}

test("winds runs each with its own options, and names the broken one", async () => {
  const { run, path } = await network();
  expect(run("winds --station net")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/broken.*"avrage".*"average"/),
  });
  expect(JSON.parse(readFileSync(path("out/hill/2026-03-01.json"))).profiles).toHaveLength(1);
  expect([existsSync(path("out/coast")), existsSync(path("out/broken"))]).toEqual([true, false]);
});

test("watch lists the worst first, and starts the broken one once it is mended", async () => {
  const { get, states, path, said } = await served();
  const latest = async () => (await get("stations/coast/v1/latest?hours=2")).json();
  await vi.waitFor(async () => expect((await latest()).profiles).toHaveLength(4), PATIENCE);
  expect((await get("stations/nowhere/v1/status")).status).toBe(404);
  await vi.waitFor(() => expect(said()).toMatch(/hill: state: alarm. No new data/), PATIENCE);
  writeFileSync(path("net/broken.toml"), stationFile("broken", ""));
  await vi.waitFor(async () => expect(await states()).toEqual(["hill alarm", "broken ok", "coast ok"]), PATIENCE);
});

test.skipIf(lacksTool("promtool", "--version"))("Prometheus accepts the metrics and the alert rules", async () => {
  const input = await (await (await served()).get("metrics")).text();
  expect(input).toContain('braggwind_reason{station="hill",kind="stale-data"} 2');
  const promtool = (...words) => spawnSync("promtool", ["check", ...words], { input, encoding: "utf8" });
  expect(promtool("metrics")).toMatchObject({ status: 0, stderr: "" });
  expect(promtool("rules", "examples/alerts.yml")).toMatchObject({ status: 0 });
  for (const [name] of readFileSync("examples/alerts.yml", "utf8").matchAll(/braggwind_\w+/g))
    expect(input).toContain(`${name}{`);
});

test.skipIf(lacksBrowser("Chromium"))("the first page leads to each station", async () => {
  const { url } = await served();
  const browser = await launchBrowser("Chromium");
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  await page.waitForSelector("#stations a");
  const links = await page.$$eval("#stations a", (all) => all.map(({ href }) => href));
  expect(links).toEqual(["broken", "hill", "coast"].map((name) => `${url}stations/${name}/`));
  await page.goto(links[2]);
  await page.waitForSelector("#profile svg");
  expect(await page.$eval("#summary", ({ textContent }) => textContent)).toMatch(/ok/i);
});

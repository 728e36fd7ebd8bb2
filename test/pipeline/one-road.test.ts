// The command, the endpoint and the page's worker are given the same sets of files.
import { expect, it } from "vitest";
import { retrieve } from "../../edge/page/worker/winds.ts";
import { writeObservation } from "../../src/mod.ts";
import { folderWith, observed } from "../cli/run.ts";
import { quietApp, upload } from "../edge/support.ts";

const observation = observed();
const part = (from, to, changes = {}) =>
  writeObservation({ ...observation, dwells: observation.dwells.slice(from, to), ...changes });
const sound = { "b.json": await part(0, 10), "c.json": await part(10, 20) };
const stray = await part(0, 5, { site: { name: "Elsewhere", latitude: 10, longitude: 100, altitude: 5 } });
const inKilometres = `time,azimuth,elevation,range,velocity\n${["0,90", "0,75", "90,75"]
  .flatMap((beam) => [0.5, 0.6, 0.7].map((range) => `2026-03-01 12:00,${beam},${range},1\n`))
  .join("")}`;

const windsOf = (profiles) =>
  profiles.map(({ levels }) => levels.map(({ u, quality }) => [u === null ? null : Math.round(10 * u) + 0, quality]));

async function atEndpoint(files) {
  const form = new FormData();
  for (const [name, content] of Object.entries(files)) form.append("file", new Blob([content]), name);
  const reply = await quietApp().request("/v1/winds", upload(form));
  const warnings = JSON.parse(reply.headers.get("Braggwind-Warnings") ?? "[]");
  return { winds: windsOf((await reply.json()).profiles), warnings };
}

async function onPage(files, id) {
  const data = { files: Object.entries(files).map(([name, content]) => new File([content], name)) };
  const job = { source: { id, data }, readOptions: {}, windOptions: {} };
  const { document, skipped, warnings } = await retrieve({ job, isNew: true }, async () => {});
  return { winds: windsOf(document.profiles), warnings: [...skipped, ...warnings] };
}

it.each([
  ["sound files", sound, []],
  ["a file that is cut short", { ...sound, "d.json": sound["c.json"].subarray(0, 99) }, [/^d\.json: /]],
  ["a stray whose name sorts first", { "a.json": stray, ...sound }, [/^a\.json: .*Elsewhere/]],
  ["ranges that look like kilometres", { "a.csv": inKilometres }, [/^a\.csv: .*(km|kilometres)/]],
])("%s: all three give the same winds and warnings", async (name, files, expected) => {
  const endpoint = await atEndpoint(files);
  expect(endpoint.warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  expect(endpoint.winds.flat().length).toBeGreaterThan(0);
  expect(await onPage(files, name)).toEqual(endpoint);

  const { stdout, stderr } = (await folderWith(files)).run(`winds ${Object.keys(files).join(" ")} --format json`);
  expect(windsOf(JSON.parse(stdout).profiles)).toEqual(endpoint.winds);
  for (const warning of endpoint.warnings) expect(stderr).toContain(warning);
  if (expected.length === 0) expect(stderr).toBe("");
});

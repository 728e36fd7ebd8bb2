// A reader that a user adds.
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { readObservation } from "../../src/mod.ts";
import { folderWith } from "../cli/run.ts";
import { problemOf, quietApp, upload } from "../edge/support.ts";

const MODULE = `export default {
  name: "ours",
  recognises: ({ text }) => text.startsWith("OURS"),
  read({ text }, { warn }) {
    warn("The last ray was left out.");
    const dwells = text.trim().split("\\n").slice(1).map((line) => {
      const [azimuth, elevation, velocity] = line.split(" ").map(Number);
      return { time: "2026-03-01T12:00:00Z", azimuth, elevation, ranges: [500], velocities: [velocity] };
    });
    return { dwells };
  },
};`;
const { default: reader } = await import(`data:text/javascript,${encodeURIComponent(MODULE)}`);
const FILE = "OURS\n0 90 0.5\n0 75 1\n90 75 2\n";
const bytes = new TextEncoder().encode(FILE);

it("gets gzip, the corrections and the warnings", async () => {
  const warnings = [];
  const options = { readers: [reader], azimuthOffset: 10, reverseDoppler: true, onWarning: (w) => warnings.push(w) };
  const { dwells } = await readObservation(gzipSync(bytes), options);
  expect(dwells.slice(1).map(({ azimuth, velocities }) => [azimuth, velocities.data[0]])).toEqual([
    [10, -1],
    [100, -2],
  ]);
  expect(warnings).toEqual(["The last ray was left out."]);
});

it("is held to the limits and to the checks of an observation", async () => {
  await expect(readObservation(bytes, { readers: [reader], limits: { dwells: 2 } })).rejects.toMatchObject({
    code: "limit-exceeded",
  });
  await expect(readObservation(new TextEncoder().encode("OURS\n0 200 1"), { readers: [reader] })).rejects.toMatchObject(
    {
      code: "invalid-data",
      field: "dwells[0].elevation",
    },
  );
});

it("is loaded by the command, which names a module that is no reader", async () => {
  const { run } = await folderWith({ "ours.mjs": MODULE, "other.mjs": "export default 1;", "a.txt": FILE });
  expect(run("info a.txt --reader ours.mjs")).toMatchObject({ status: 0, stdout: expect.stringContaining("ours") });
  expect(run("winds a.txt --reader ours.mjs --format csv")).toMatchObject({ status: 0 });
  expect(run("winds a.txt --reader other.mjs").stderr).toMatch(/other\.mjs cannot be used/);
});

it.each(["reader", "readers"])("cannot be named in a request, as %s", async (name) => {
  const reply = quietApp().request(`/v1/winds?${name}=./ours.mjs`, upload(bytes));
  expect((await problemOf(reply, 400)).code).toBe("invalid-option");
});

import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { command } from "../../src/cli/commands/plot.ts";
import { profilesDocument, readProfiles, writeProfiles } from "../../src/mod.ts";
import { FIELD_NAMES } from "../../src/plot/fields.ts";
import { plotWinds, renderPng } from "../../src/plot/mod.ts";
import { day } from "../plot/fixtures.ts";
import { folderWith, observed } from "./run.ts";

const site = { name: "Test" };
const profiles = day({ count: 6, gates: 12 });
const stored = (some, format = "json") => writeProfiles(profilesDocument(some, site), { format });

async function plot(files, operand, options = {}) {
  const { path } = await folderWith(files);
  let written = "";
  const write = async (content) => {
    written = Buffer.from(content).toString();
  };
  await command.run({ operands: [path(operand)], options, read: async (file) => readFileSync(file), write });
  return written;
}

describe("braggwind plot", () => {
  it("draws a folder of stored profiles as one figure", async () => {
    const files = { "day/a.json": await stored(profiles.slice(4)), "day/b.json": await stored(profiles.slice(0, 4)) };
    const options = { field: "speed,w", barbs: true };
    expect(await plot(files, "day", options)).toBe(plotWinds(profiles, { ...options, site }));
  });

  it.each([{}, { barbs: true }, { plotTime: "2026-03-01T01:00Z" }, { field: FIELD_NAMES.join() }])(
    "draws netCDF with %j, as the library does",
    async (options) => {
      const file = await stored(profiles, "netcdf");
      const svg = await plot({ "day.nc": file }, "day.nc", options);
      expect(svg).toContain("Test, 2026-03-01");
      expect(svg).toBe(plotWinds((await readProfiles(file)).profiles, { ...options, site }));
    },
  );

  it.each([
    [{ plot: "spectra" }, /^Stored profiles hold no spectra/],
    [{ field: "wind" }, /^field: "wind" is not a field/],
    [{}, /bad\.json: /],
  ])("refuses a bad file with %j, and tells a wrong call first", async (options, message) => {
    await expect(plot({ "bad.json": "{}" }, "bad.json", options)).rejects.toThrow(message);
  });
});

describe("the built command", () => {
  it("writes the library's PNG of stored profiles", async () => {
    const { run, path } = await folderWith({ "day.json": await stored(profiles) });
    expect(run("plot day.json --field w --output day.png")).toMatchObject({ status: 0, stderr: "" });
    const expected = await renderPng(plotWinds(profiles, { field: "w", site }));
    expect(readFileSync(path("day.png")).equals(expected)).toBe(true);
  });

  it("draws fields and spectra straight from a radar's files", async () => {
    const { run, path } = await folderWith({ "site.json": observed({ level: "spectra", bins: 64 }) });
    expect(run("winds site.json --field snr").stdout).toContain("Signal-to-noise ratio");
    expect(run("winds site.json --plot spectra --output spectra.png").status).toBe(0);
    expect(readFileSync(path("spectra.png")).toString("latin1", 1, 4)).toBe("PNG");
    expect(run("winds absent.json --field wind")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--field"),
    });
  });
});

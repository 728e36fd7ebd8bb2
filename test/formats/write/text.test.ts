import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { writeMoments, writeProfiles } from "../../../src/formats/write/mod.ts";
import { LEVELS, level, MOMENTS, profile, profiles, text } from "./fixtures.ts";

const rowsOf = (bytes) => Papa.parse(text(bytes), { header: true, skipEmptyLines: true }).data;

describe("JSON", () => {
  test.each([
    ["several profiles", profiles([profile(), profile({ mode: 'a "]}\n', levels: [], note: "No echo." })])],
    ["no profiles", profiles([])],
  ])("gives back %s to the last digit", async (_, document) => {
    expect(JSON.parse(text(await writeProfiles(document)))).toEqual(JSON.parse(JSON.stringify(document)));
  });

  test("gives back moments", async () => {
    expect(JSON.parse(text(await writeMoments(MOMENTS)))).toEqual(MOMENTS);
  });
});

describe("CSV", () => {
  test("has a row a level, with empty cells for what is missing", async () => {
    const rows = rowsOf(await writeProfiles(profiles(), { format: "csv" }));
    expect(rows).toHaveLength(LEVELS.length);
    expect(rows[1]).toMatchObject({
      start: "2026-03-01T12:00:00Z",
      height: "300.4",
      u: "-12.5",
      v: "3.04",
      w: "-0.51",
    });
    expect(rows[1]).toMatchObject({ uError: "0.3", vError: "0.4", quality: "suspect", flags: "rain unsteady" });
    expect(rows[2]).toMatchObject({ u: "", direction: "", uError: "", quality: "missing" });
    expect(Object.keys(rows[0])).toEqual(expect.arrayContaining(Object.keys(LEVELS[0])));
  });

  test("keeps very small numbers", async () => {
    const levels = [{ ...LEVELS[0], cn2: 2.5e-17 }];
    expect(rowsOf(await writeProfiles(profiles([profile({ levels })]), { format: "csv" }))[0].cn2).toBe("2.5e-17");
  });

  test("tells the receivers of moments apart", async () => {
    expect(rowsOf(await writeMoments(MOMENTS, { format: "csv" }))).toMatchObject([
      { mode: "low", azimuth: "38", range: "200", velocity: "-1.5", noise: "3e-47", receiverEast: "" },
      { range: "400", velocity: "", flags: "no-echo" },
      { time: "2026-03-01T12:00:31.949Z", receiverEast: "6000", receiverNorth: "-10", flags: "clutter rain" },
    ]);
  });

  test("control characters in a name are spelt out", async () => {
    const csv = text(await writeProfiles(profiles([profile({ mode: "a\x1b[2J\0\x85\u202eb" })]), { format: "csv" }));
    expect(csv).toContain(",a\\u001b[2J\\u0000\\u0085\\u202eb,");
  });

  test("the site can end every row", async () => {
    const site = { name: "=Hill, top", latitude: 69.586421234, altitude: 86.4 };
    const rows = rowsOf(await writeProfiles(profiles([profile()], site), { format: "csv", siteColumns: true }));
    const columns = { site: "'=Hill, top", latitude: "69.586421234", longitude: "", altitude: "86.4" };
    expect(rows).toMatchObject(LEVELS.map(() => columns));
  });

  test("a field that only a later profile has gets its column", async () => {
    const later = profile({ levels: [{ ...LEVELS[0], fadingTime: 0.5 }] });
    expect(rowsOf(await writeProfiles(profiles([profile(), later]), { format: "csv" })).at(-1).fadingTime).toBe("0.5");
  });

  test("no text becomes a formula or leaves its cell, whatever separator the spreadsheet splits on", async () => {
    const modes = fc.string({ unit: fc.constantFrom(...'=+-@",;\t\r\n a1é'), minLength: 1, maxLength: 8 });
    const staysText = async (mode) => {
      const csv = await writeProfiles(profiles([profile({ mode, levels: [LEVELS[0]] })]), { format: "csv" });
      const rows = rowsOf(csv);
      expect(rows.map((row) => row.height)).toEqual(["150"]);
      expect(rows[0].mode.replaceAll("'", "")).toBe(
        mode.replace(/[\t\r\n]/g, (control) => `\\u000${control.charCodeAt(0).toString(16)}`),
      );
      for (const cell of rows[0].mode.split(";")) expect(cell).not.toMatch(/^[\s"]*[=+\-@]/);
    };
    await fc.assert(fc.asyncProperty(modes, staysText), { seed: 1, numRuns: 300 });
  });
});

describe("table", () => {
  const tableOf = async (fields) => text(await writeProfiles(profiles([profile(fields)]), { format: "table" }));

  test("shows the wind, its errors, the flags and the note", async () => {
    const lines = (await tableOf({ mode: "low", note: "Too weak." }))
      .split("\n")
      .map((line) => line.trim().replace(/ +/g, " "));
    expect(lines).toEqual([
      "Tromsø, 2026-03-01T12:00:00Z to 2026-03-01T12:29:52.500Z, mode low",
      "height speed from u ± v ± w ± confidence quality flags",
      "m m/s deg m/s m/s m/s m/s m/s m/s",
      "150 9.73 328 5.13 0.30 -8.27 0.40 0.06 0.05 0.99 good",
      "300 12.86 104 -12.50 0.30 3.04 0.40 -0.51 0.05 0.49 suspect rain unsteady",
      "450 - - - - - - - - - missing no-echo",
      "600 4.00 360 0.00 0.30 -4.00 0.40 - - 0.99 good precipitation-only",
      "Note: Too weak.",
      "",
    ]);
  });

  test("just east of north is 360, only calm is 0, and zero has no sign", async () => {
    const rows = (await tableOf({ levels: [level(100, -0.004, -9, 0), level(200, 0, 0, 0)] })).split("\n").slice(3, 5);
    expect(rows.map((row) => row.trim().split(/ +/).slice(2, 4))).toEqual([
      ["360", "0.00"],
      ["0", "0.00"],
    ]);
  });

  test("users' text cannot steer a terminal", async () => {
    expect(await tableOf({ mode: "\x1b[2J\r\x9b\u202e" })).toContain("mode \\u001b[2J\\u000d\\u009b\\u202e\n");
  });

  test("names the receiver of moments", async () => {
    const table = text(await writeMoments(MOMENTS, { format: "table" }));
    expect(table).toContain("azimuth 0°, elevation 90°, receiver 6000 m east -10 m north 0 m up");
    expect(table).toMatch(/4000 +2000 +3.00e-47 +-7.3 +0.25 +0.13 +0.50 +clutter rain/);
  });
});

test("what only one technique gives is in every format, and only when it is given", async () => {
  const levels = [{ ...LEVELS[2], transverseWind: 7.25, transverseWindError: 0.5, transverseAzimuth: 90 }];
  const document = profiles([profile({ levels: [] }), profile({ start: "2026-03-01T12:30:00Z", levels })]);
  const [row] = rowsOf(await writeProfiles(document, { format: "csv" }));
  expect(row).toMatchObject({ transverseWind: "7.25", transverseAzimuth: "90" });
  expect(row).not.toHaveProperty("apparentSpeed");
  expect(text(await writeProfiles(document, { format: "table" }))).toMatch(/across +± +toward.*7.25 +0.50 +90/s);
  const netcdf = text(await writeProfiles(document, { format: "netcdf" }));
  expect(["transverse_wind_error", "apparent_speed"].map((name) => netcdf.includes(name))).toEqual([true, false]);
});

test("SVG is the figure that the options ask for", async () => {
  const svg = text(await writeProfiles(profiles(), { format: "svg", plot: "hodograph", title: "a <b>" }));
  expect(svg).toMatch(/^(<\?xml.*\n)?<svg/);
  expect(svg).toMatch(/a &(lt|#60);b/);
});

test("a wrong format, option or argument is named", async () => {
  await expect(writeMoments(MOMENTS, { format: "bufr" })).rejects.toMatchObject({
    code: "invalid-option",
    field: "format",
  });
  await expect(writeProfiles(profiles(), { fromat: "csv" })).rejects.toMatchObject({ field: "fromat" });
  await expect(writeProfiles([profile()])).rejects.toThrow("profilesDocument(");
});

import { describe, expect, it } from "vitest";
import { readObservation, retrieveWinds } from "../../../src/mod.ts";
import { BEAMS, HEIGHTS, near, pslBlock, rangesOf, refusalOf, SITE, TIME, valuesOf, velocitiesOf } from "./samples.ts";

const FIRST_ROW = 10;
const edited = (edit, more = {}) => readObservation(pslBlock({ edit, ...more }));
const withCells = (row, cells) => (lines) =>
  lines.with(FIRST_ROW + row, Object.assign(lines[FIRST_ROW + row].split(/ +/), cells).join(" "));

describe("NOAA PSL and LAP-XM", () => {
  it("reads a block, with velocities positive away", async () => {
    const { site, dwells } = await readObservation(pslBlock());
    expect(site).toEqual(SITE);
    expect(dwells.map(({ azimuth, elevation }) => [azimuth, elevation])).toEqual(BEAMS);
    expect(dwells.map(({ velocities }) => valuesOf(velocities))).toEqual(BEAMS.map((beam) => near(velocitiesOf(beam))));
    expect(dwells[0]).toMatchObject({
      time: TIME,
      duration: 1500,
      averaged: true,
      pulseWidth: 7e-7,
      sampleInterval: 0.004,
    });
    expect(dwells[0].errors).toBeUndefined();
  });

  it("takes HT as the oblique beams' height, and places the vertical beam by its own delays", async () => {
    const { dwells } = await readObservation(pslBlock());
    expect(dwells[0].ranges).toEqual(near(rangesOf(BEAMS[0])));
    expect(dwells[1].ranges).toEqual(near(rangesOf(BEAMS[0])));
    // 1 µs later is 149.9 m further, and half the spacing.
    const own = await edited((lines) => lines.with(7, "14.2 14.2 0 2400 3400 8 8 800 400"));
    const [first, second] = rangesOf(BEAMS[0]);
    expect(own.dwells[1].ranges.slice(0, 2)).toEqual(
      near([first + 149.896, first + 149.896 + (second - first) / 2], 2),
    );
  });

  it("gives one profile for each time and mode, at the file's heights", async () => {
    const times = ["26 03 15 12 30 00 0", "26 03 15 12 45 00 0"];
    const text = times.flatMap((time) => [700, 1400, 1400].map((pulse) => pslBlock({ time, pulse }))).join("");
    const profiles = await retrieveWinds(await readObservation(text));
    expect(new Set(profiles.map(({ start, mode }) => start + mode)).size).toBe(6);
    expect(profiles[0].levels.map(({ height }) => height)).toEqual(near(HEIGHTS, 1));
  });

  it.each([
    ["0.0 with no count", { 3: "0.0", 8: "0" }],
    ["too few records for a consensus", { 8: "3" }],
    ["the fill 999999", { 3: "999999" }],
    ["the fill 9999.", { 3: "9999." }],
  ])("takes %s as missing in that gate only", async (_, cells) => {
    const { dwells } = await edited(withCells(2, cells));
    expect(valuesOf(dwells[0].velocities)).toEqual(near(velocitiesOf(BEAMS[0]).with(2, NaN)));
  });

  it("keeps a true 0.0", async () => {
    expect((await edited(withCells(2, { 3: "0.0" }))).dwells[0].velocities.data[2]).toBe(0);
  });

  it("goes by the labels", async () => {
    const withWinds = (line, i) =>
      i < 9 ? line : line.replace(/^(\S+ +){3}/, `$&${i === 9 ? "U V W QC" : "1 2 3 0"} `);
    const plain = await readObservation(pslBlock());
    expect(await edited((lines) => lines.map(withWinds))).toEqual(plain);
    expect(await edited((lines) => lines.with(9, "HT SPD DIR Radials..."))).toEqual(plain);
  });

  it("reads the older revisions' conventions", async () => {
    const angles = "126.3 7500 999 999 306.3 7500 216.3 7500 36.3 7500";
    const { site, dwells } = await edited((lines) => lines.with(0, "Bodega  Bay").with(8, angles), {
      revision: "4.1",
      time: "98 12 31 20 00 00 300",
    });
    expect(site).toMatchObject({ name: "Bodega Bay", longitude: -116.5 });
    expect(dwells.map(({ elevation }) => elevation)).toEqual([75, 75, 75, 75]);
    expect(dwells[1].time).toBe("1999-01-01T01:00:00Z");
    expect(valuesOf(dwells[1].velocities)).toEqual(near(velocitiesOf(BEAMS[2])));
  });

  it.each([
    ["a missing row", pslBlock({ edit: (lines) => lines.slice(0, -1) }), /line 18: .* 7 of its 8 gates/],
    ["a short row", `${pslBlock().slice(0, -30)}\n$\n`, /line 18: expected 18 columns/],
    ["a cut in the only header", pslBlock().slice(0, 70), /cut short|line 5/],
    ["a word for a number", pslBlock({ edit: withCells(1, { 4: "x" }) }), /line 12: .* RAD, found "x"/],
    ["30 February", pslBlock({ time: "26 02 30 12 00 00 0" }), /line 4: .*time/],
    ["two stations", pslBlock() + pslBlock().replace("54321", "XYZ"), /line 20: "XYZ"/],
    ["a huge count of gates", pslBlock().replace("25 5 8", "25 5 999999999"), /999999999 gates/],
  ])("names the line of %s", async (_, text, message) => expect((await refusalOf(text)).message).toMatch(message));
});

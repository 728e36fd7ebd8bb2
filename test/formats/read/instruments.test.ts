import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { estimateMoments, readObservation, retrieveWinds } from "../../../src/mod.ts";
import { lacksShared, sharedPath } from "../../support/needs.ts";
import { expectSurvives } from "./damage.ts";
import { halo, meridian, mrrBlock, SODAR_BEAMS, SODAR_HEIGHTS, sodarBlock } from "./instrument-samples.ts";
import {
  cmaRad,
  HEIGHTS,
  near,
  pslBlock,
  radialAt,
  refusalOf,
  TIME,
  valuesOf,
  windAt,
  withWarnings,
} from "./samples.ts";

describe("a Halo file", () => {
  it("has gates at their centres, the SNR from the intensity, and the Nyquist velocity of its band", async () => {
    const { dwells } = await readObservation(halo());
    expect(dwells[1]).toMatchObject({
      time: "2026-03-15T12:30:03.600Z",
      azimuth: 90,
      elevation: 75,
      ranges: [15, 45, 75, 105],
    });
    expect(valuesOf(dwells[1].velocities)).toEqual([-1.5, -0.5, 0.5, NaN]);
    expect(valuesOf(dwells[1].snr)).toEqual(near([-10, 0, 10, NaN]));
    expect(dwells[1].nyquistVelocity).toBeCloseTo(19.5, 0);
  });

  it.each([
    ["20260315 23:59:50.00", [23.99, 0.01]],
    ["20260316 00:00:01.00", [23.99, 24.01]],
  ])("passes midnight when it starts at %s", async (start, hours) => {
    const { dwells } = await readObservation(halo({ start, hours }));
    expect(dwells.map(({ time }) => time)).toEqual(["2026-03-15T23:59:24Z", "2026-03-16T00:00:36Z"]);
  });

  it("may have overlapping gates, or be joined to another", async () => {
    const { dwells } = await readObservation(
      halo() + halo({ hours: [13], formula: "Gate length / 2 + (range gate x 3)" }),
    );
    expect(dwells.map(({ ranges }) => ranges[1])).toEqual([45, 45, 18]);
  });

  const sound = halo({ hours: [12, 13] });
  it.each([
    ["a lost gate", sound.replace(/ {2}1 .*\r\n/, ""), [13], /line 12: expected gate 1, found 2/],
    ["gates after the last ray's", `${sound}  0 1.0 1.5 0\r\n  1 1.0 1.5 0\r\n  2 1.0 1.5 0\r\n`, [12, 13], /left out/],
    ["a damaged second header", sound + halo({ hours: [14] }).replace("Number of", "Nu"), [12, 13], /lacks "Number/],
  ])("loses no other ray to %s", async (_, text, hours, warning) => {
    const warnings = [];
    const { dwells } = await readObservation(text, { onWarning: (message) => warnings.push(message) });
    expect(dwells.map(({ time }) => new Date(time).getUTCHours())).toEqual(hours);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("is refused if no ray is sound", async () =>
    expect((await refusalOf(halo({ hours: [12] }).replace(/ {2}1 .*\r\n/, ""))).message).toMatch(
      /line 12: expected gate 1/,
    ));

  it("looks down on the far side when it passes the horizon", async () => {
    const { dwells } = await readObservation(halo().replace(/90\.00\s+75\.00/, "90.00 180.01"));
    expect(dwells[1]).toMatchObject({ azimuth: 270, elevation: expect.closeTo(-0.01, 6) });
  });

  it("spaces overlapping gates by the length of a point", async () => {
    const text = halo().replace("System ID:\t7", "Scan type:\tStare - overlapping\r\nGate length (pts):\t20");
    expect((await readObservation(text)).dwells[0].ranges).toEqual([15, 16.5, 18, 19.5]);
  });
});

describe("a Metek sodar's file", () => {
  const truth = SODAR_BEAMS.flatMap((beam) => SODAR_HEIGHTS.map((height) => radialAt(beam, height)));

  it("has spectra about its mixer's frequency, without the gates that hear only noise", async () => {
    const dwells = await estimateMoments(await readObservation(sodarBlock()));
    expect(dwells.flatMap(({ gates }) => gates.map(({ velocity }) => velocity))).toEqual(near(truth, 1));
    expect(dwells[0].gates.map(({ height }) => height)).toEqual(near(SODAR_HEIGHTS, 1));
  });

  it("says so if it is cut after a block's spectra", async () => {
    const { dwells, warnings } = await withWarnings(
      `${sodarBlock()}SN1  12.5\n${sodarBlock({ stamp: "260315124000 UTC" })}`,
    );
    expect([dwells.length, warnings]).toEqual([
      2 * SODAR_BEAMS.length,
      [expect.stringMatching(/cut after its spectra/)],
    ]);
  });

  it("gives its radial velocities if it has no spectra, less those with an error code", async () => {
    const { dwells } = await readObservation(sodarBlock({ rows: "V", stamp: "260315133000 UTC+01" }));
    expect(dwells.flatMap(({ velocities }) => valuesOf(velocities))).toEqual(near(truth.with(2, NaN), 1));
    expect(dwells[0]).toMatchObject({ time: TIME, duration: 600, averaged: true });
  });

  it("warns of a failed thermometer", async () => {
    const { dwells, warnings } = await withWarnings(sodarBlock({ temperature: "-48.86" }));
    expect([dwells[0].wavelength * 2000, warnings]).toEqual([
      expect.closeTo(300.3, 0),
      [expect.stringMatching(/below -40/)],
    ]);
  });

  it("is named as such if it holds only winds", async () =>
    expect((await refusalOf(sodarBlock({ rows: "" }))).message).toMatch(/Metek sodar's file of finished winds/));
});

describe("an MRR-2 file", () => {
  it("has rain falling, and no gate at the antenna", async () => {
    const [{ time, gates }] = await estimateMoments(await readObservation(mrrBlock()));
    expect([time, ...gates.map(({ range }) => range)]).toEqual([TIME, 100, 200]);
    expect(gates.map(({ velocity }) => velocity)).toEqual(near([-6, -6], 1));
  });

  it("loses only the block that lacks a row", async () => {
    const { dwells, warnings } = await withWarnings(mrrBlock("260315122950 UTC").replace(/F07.*\r\n/, "") + mrrBlock());
    expect(dwells.map(({ time }) => time)).toEqual([TIME]);
    expect(warnings).toEqual([expect.stringMatching(/lacks the row F07/)]);
  });

  it("is read in the older layout", async () => {
    const old = mrrBlock()
      .replace("MRR ", "T:")
      .replace(/^(H {2}|TF |F\d\d)/gm, (key) => `M:${key === "TF " ? key : key.toLowerCase()}=`);
    const [{ gates }] = await estimateMoments(await readObservation(old));
    expect(gates.map(({ velocity }) => velocity)).toEqual(near([-6, -6], 1));
  });

  it("is refused if it is processed or names no clear zone", async () => {
    expect((await refusalOf(mrrBlock(undefined, "AVE"))).message).toMatch(/Give the .raw file/);
    expect((await refusalOf(mrrBlock("260315123000 CST"))).message).toMatch(/time-zone option/);
  });
});

describe("a Meridian Project file", () => {
  it("gives the wind and the site, and no widths", async () => {
    const { warnings, ...observation } = await withWarnings(meridian());
    const [{ levels }] = await retrieveWinds(observation);
    const truth = HEIGHTS.flatMap((height) => [height, windAt(height).u, windAt(height).v]);
    expect(levels.slice(0, -1).flatMap(({ height, u, v }) => [height, u, v])).toEqual(near(truth, 1));
    expect([observation.site, warnings]).toEqual([
      { name: "OQZQB", latitude: 20.25, longitude: 110.5, altitude: 30 },
      [],
    ]);
    expect(observation.dwells[0]).toMatchObject({ time: TIME, duration: 900, frequency: 50e6, sampleInterval: 0.02 });
    expect([observation.dwells[0].width, observation.dwells[0].velocities.data.at(-1)]).toEqual([undefined, NaN]);
  });

  it("warns that another station's order of beams is not known", async () =>
    expect((await withWarnings(meridian("OTHER"))).warnings).toEqual([expect.stringMatching(/only for Qinzhou/)]));
});

describe.each([
  ["Halo", halo({ hours: [12.5] }), halo()],
  ["sodar", sodarBlock(), sodarBlock() + sodarBlock({ stamp: "260315124000 UTC" })],
  [
    "sodar's radials",
    sodarBlock({ rows: "V" }),
    sodarBlock({ rows: "V" }) + sodarBlock({ rows: "V", stamp: "260315124000 UTC" }),
  ],
  ["MRR-2", mrrBlock(), mrrBlock() + mrrBlock("260315123010 UTC")],
  [
    "Meridian",
    meridian()
      .split(/(?<=\n)/, 11)
      .join(""),
    meridian(),
  ],
  ["PSL", pslBlock(), pslBlock() + pslBlock({ time: "26 03 15 13 00 00 0" })],
  ["CMA RAD", cmaRad().split("RAD THIRD")[0], cmaRad()],
])("a file of %s", (_, start, whole) => {
  const dataOf = (dwell) => valuesOf(dwell.velocities ?? dwell.spectra);

  it("keeps what is whole, and gives no wrong number, wherever its writing has stopped", async () => {
    const [least, all] = [(await readObservation(start)).dwells, (await readObservation(whole)).dwells];
    const step = Math.ceil((whole.length - start.length) / 400);
    for (let end = whole.length - 1; end > start.length; end -= end > whole.length - 60 ? 1 : step) {
      const { dwells } = await readObservation(whole.slice(0, end));
      expect(dwells.length).toBeGreaterThanOrEqual(least.length);
      const isRight = (dwell, i) => dataOf(dwell).every((x, j) => Number.isNaN(x) || x === dataOf(all[i])[j]);
      expect([end, dwells.every(isRight)]).toEqual([end, true]);
    }
  });

  it("needs no last line break", async () =>
    expect(await withWarnings(whole.trimEnd())).toEqual(await withWarnings(whole)));

  it("warns if it stops within its data", async () => {
    const cut = whole.slice(0, whole.lastIndexOf("\n", (start.length + whole.length) / 2) + 6);
    expect((await withWarnings(cut)).warnings.join()).toMatch(/left out|cut short/);
  });

  it("gives an error or a result when cut or corrupted", () => expectSurvives(Buffer.from(whole)), 60_000);

  it.each([{ dwells: 1 }, { gates: 1 }, { values: 10 }])("is held to the limit %j", async (limits) =>
    expect((await refusalOf(whole, { limits })).code).toBe("limit-exceeded"),
  );
});

describe.skipIf(lacksShared("data/native"))("real instruments' files", () => {
  const file = (name) => readFileSync(sharedPath(`data/${name}`));
  const table = (text) =>
    `${text}`
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(","));
  const expectAgreement = (differences, count, share, median, ninetieth) => {
    const sorted = differences.toSorted((a, b) => a - b);
    expect(sorted.length / count).toBeGreaterThanOrEqual(share);
    expect(sorted[Math.floor(0.5 * sorted.length)]).toBeLessThanOrEqual(median);
    expect(sorted[Math.floor(0.9 * sorted.length)]).toBeLessThanOrEqual(ninetieth);
  };

  it("all have echoes", async () => {
    for (const name of readdirSync(sharedPath("data/native"))) {
      const dwells = await estimateMoments(await readObservation(file(`native/${name}`)));
      expect([name, dwells.some(({ gates }) => gates.some(({ velocity }) => velocity !== null))]).toEqual([name, true]);
    }
  });

  it("give the sodar's own winds", async () => {
    const profiles = await retrieveWinds(await readObservation(file("native/night.sdr.gz")), { average: 10 });
    const rows = table(file("sodar/night-vendor.csv"));
    const differences = rows.flatMap(([time, height, u, v]) => {
      const level = profiles
        .find(({ start }) => start === time)
        ?.levels.find((each) => Math.abs(each.height - height) < 4);
      return level?.quality === "good" ? [Math.hypot(level.u - u, level.v - v)] : [];
    });
    expectAgreement(differences, rows.length, 0.6, 0.85, 2.2);
  });

  it("give the MRR-2's own velocities, as means over its minutes", async () => {
    const dwells = await estimateMoments(await readObservation(file("native/snow.raw.gz")));
    const rows = table(file("mrr/snow-vendor.csv"));
    const differences = rows.flatMap(([time, range, velocity]) => {
      const found = dwells
        .filter((dwell) => Math.floor((Date.parse(dwell.time) - Date.parse(time) - 1) / 60_000) === 0)
        .flatMap(({ gates }) => gates.find((gate) => gate.range === Number(range))?.velocity ?? []);
      return found.length > 0 ? [Math.abs(found.reduce((a, b) => a + b) / found.length - velocity)] : [];
    });
    expectAgreement(differences, rows.length, 0.9, 0.05, 0.15);
  });

  it("give the rows of Qinzhou's table", async () => {
    const name = readdirSync(sharedPath("data/native")).find((each) => each.endsWith("_ST.TXT"));
    const { dwells } = await readObservation(file(`native/${name}`));
    const rows = table(gunzipSync(file("qinzhou/radials.csv.gz"))).filter(([time]) => time === dwells[0].time);
    for (const { azimuth, elevation, velocities } of dwells) {
      const own = rows.filter(
        (row) => Number(row[2]) === 90 - elevation && (elevation === 90 || Number(row[1]) === azimuth),
      );
      expect(valuesOf(velocities)).toEqual(near(own.map((row) => Number.parseFloat(row[4]))));
    }
  });
});

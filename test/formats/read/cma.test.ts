import { describe, expect, it } from "vitest";
import { readObservation } from "../../../src/mod.ts";
import * as sample from "./samples.ts";

const { cmaFft, cmaRad, expectSample, refusalOf, valuesOf } = sample;

describe("CMA RAD", () => {
  it("applies the beam order, the azimuth corrections and the sign", async () => {
    const { site, dwells } = await readObservation(cmaRad());
    expect(site).toEqual(sample.SITE);
    expectSample(dwells, "velocities");
    expect(dwells[0]).toMatchObject({ ...sample.RADAR, averaged: true, duration: 300 });
    expect([dwells[0].snr.data[0], dwells[0].width.data[0]]).toEqual([12, 0.8]);
  });

  it("gives each beam its own angles", async () => {
    const text = cmaRad()
      .replace("15.0 15.0 15.0 15.0", "11.0 12.0 13.0 14.0")
      .replace("036.3 036.3 036.3 036.3", "001.0 002.0 -03.0 /////");
    const angles = (await readObservation(text)).dwells.flatMap(({ azimuth, elevation }) => [azimuth, elevation]);
    expect(angles).toEqual([91, 79, 0, 90, 272, 78, 177, 77, 0, 76]);
  });

  it("tells modes apart, and names them alike in files that were joined", async () => {
    const file = cmaRad() + sample.cmaRadMode("06.4") + sample.cmaRadMode("06.4");
    const { dwells } = await readObservation(file + file.replaceAll("202603151", "202603161"));
    expect(dwells).toHaveLength(30);
    expect([...new Set(dwells.map(({ mode }) => mode))]).toEqual(["800ns-50us", "6400ns-50us", "6400ns-50us-2"]);
  });

  it("knows the fills of real files", async () => {
    const rows = "00300 ////// ////// //////\n00420 0000.8 9999.0 -000.0\n00540 ////// ////// 0001.5\n00660";
    const [dwell] = (await readObservation(cmaRad().replace(/00300 .*?00660/s, rows))).dwells;
    expect(valuesOf(dwell.velocities).slice(0, 3)).toEqual([NaN, 0, -1.5]);
    expect(valuesOf(dwell.snr).slice(0, 4)).toEqual([NaN, NaN, NaN, 12]);
  });

  it.each([
    ["an unknown beam", cmaRad().replace("ELWSN/", "EXWSN/"), /line 4: .*EXWSN/],
    ["a missing tilt", cmaRad().replace("15.0", "////"), /zenith angle of beam E/],
  ])("refuses %s", async (_, text, message) => expect((await refusalOf(text)).message).toMatch(message));
});

describe("CMA FFT", () => {
  it("reads every mode, the site and the spectra", async () => {
    const { site, dwells } = await readObservation(Buffer.concat([cmaFft(), sample.cmaFftMode(6.4), Buffer.alloc(4)]));
    expect(site).toEqual(sample.SITE);
    expectSample(dwells.slice(0, 5), "spectra");
    expectSample(dwells.slice(5), "spectra");
    expect(dwells[0]).toMatchObject({ ...sample.RADAR, mode: "800ns-50us", duration: 300 });
    expect(dwells[5].mode).toBe("6400ns-50us");
  });

  it("holds declared sizes against the file and the limits", async () => {
    expect((await refusalOf(cmaFft().subarray(0, -1))).message).toMatch(/mode 1: .*cut short/);
    const huge = cmaFft();
    huge.writeInt16LE(30_000, 184 + 74);
    expect((await refusalOf(huge)).code).toBe("limit-exceeded");
  });
});

import { describe, expect, it } from "vitest";
import { retrieveWinds } from "../../../src/mod.ts";
import { simulate } from "../../../src/simulate/mod.ts";
import { observeApertures } from "./apertures.ts";

const technique = "transverse-beam";

/** Apertures far wider apart than the beam's footprint, so that each gives a spectral line of its own. */
const WIDE = {
  wavelength: 0.33,
  height: 600,
  beamWidth: 2,
  sampleInterval: 0.0025,
  samples: 2048,
  dwells: 8,
  turbulence: 0.15,
  fringes: { separation: 300, azimuth: 90, frequencyOffset: 100 },
};

/** Apertures within the footprint, whose pattern is a fan of lobes. */
const CLOSE = {
  ...WIDE,
  wavelength: 6,
  height: 3000,
  beamWidth: 16,
  sampleInterval: 0.04,
  samples: 2048,
  turbulence: 0.1,
};

const withFringes = (radar, changes) => ({ ...radar, fringes: { ...radar.fringes, ...changes } });

async function levelsOf(observation, options) {
  return (await retrieveWinds(observation, { technique, ...options }))[0].levels;
}

async function expectWind(radar, u, expected, flags) {
  const [level] = await levelsOf(observeApertures(radar, [u, 0.3]));
  // A dwell may be left out as a transient: few scatterers make the power swell.
  expect(level.flags.filter((flag) => flag !== "transient")).toEqual(flags);
  expect(Math.abs(level.transverseWind - expected)).toBeLessThan(Math.max(0.5, 0.05 * Math.abs(u)));
  expect(Math.abs(level.transverseWind - expected)).toBeLessThan(4 * level.transverseWindError);
  expect(Math.abs(level.w - 0.3)).toBeLessThan(4 * level.wError);
  expect(level).toMatchObject({ transverseAzimuth: expect.closeTo(90), u: null, v: null });
}

describe("point scatterers that cross two apertures' fringes at 10 dB", () => {
  it.each([2, -2, 5, -10, 20, -40])("give %i m/s with its sign where the fringes move", async (u) => {
    await expectWind(WIDE, u, u, ["too-few-beams"]);
  });

  it.each([2, -40])("give %i m/s with fringes at both ends that move the other way", async (u) => {
    await expectWind(withFringes(WIDE, { ends: "both", frequencyOffset: -100 }), u, u, ["too-few-beams"]);
  });

  it.each([2, -10, 40])("give the size of %i m/s where the fringes stand still in quiet air", async (u) => {
    await expectWind({ ...withFringes(WIDE, { frequencyOffset: 0 }), turbulence: 0.1 }, u, Math.abs(u), [
      "sign-unknown",
    ]);
  });

  it.each([4, -40])("give %i m/s in a fan of moving lobes", async (u) => {
    await expectWind(withFringes(CLOSE, { separation: 25, frequencyOffset: 4 }), u, u, ["too-few-beams"]);
  });

  it.each([0, Math.PI])("give the speed in still lobes, for feeds %f rad apart", async (phase) => {
    const radar = { ...withFringes(CLOSE, { separation: 40, frequencyOffset: 0, ends: "both" }), phase };
    await expectWind(radar, -15, 15, ["sign-unknown"]);
  });

  it("give no wind where turbulence hides still fringes", async () => {
    const radar = { ...withFringes(WIDE, { frequencyOffset: 0 }), turbulence: 1.5, dwells: 3 };
    const [level] = await levelsOf(observeApertures(radar, [2, 0]));
    expect(level).toMatchObject({ transverseWind: null, flags: ["no-fringes"] });
  });

  it("are ambiguous where the fringes move more slowly than the wind can", async () => {
    const [level] = await levelsOf(
      observeApertures({ ...withFringes(WIDE, { frequencyOffset: 10 }), dwells: 4 }, [-30, 0]),
    );
    expect(level.flags).toContain("ambiguous");
  });
});

describe("two pairs of apertures", () => {
  const layout = {
    format: "braggwind-layout",
    version: 1,
    frequency: 915e6,
    power: 1000,
    pulseWidth: 7e-7,
    sites: [{ name: "radar", antenna: { beamWidth: 3 } }],
    links: [{ azimuth: 0, elevation: 90 }],
    heights: [600, 900],
    sampling: { dwell: 8, nyquistVelocity: 30, bins: 128 },
  };
  const options = { technique, snr: 10, wind: () => [-14, 9, 0.3], fringeAzimuths: [30, 130] };
  const { observation } = simulate(layout, options);

  it("give the whole wind", async () => {
    for (const { quality, u, v, w, uError, vError, wError } of await levelsOf(observation)) {
      expect(quality).toBe("good");
      expect(Math.max(Math.abs(u + 14) / uError, Math.abs(v - 9) / vError, Math.abs(w - 0.3) / wError)).toBeLessThan(3);
    }
  });

  it("give it on a tilted beam too", async () => {
    const tilted = simulate(
      { ...layout, links: [{ azimuth: 200, elevation: 75 }], heights: [700] },
      options,
    ).observation;
    expect(await levelsOf(tilted)).toMatchObject([
      { quality: "good", u: expect.closeTo(-14, -0.3), v: expect.closeTo(9, -0.3) },
    ]);
  });

  it("do not take rain beside the air for the fringes' two lines", async () => {
    const wet = simulate(layout, { ...options, cycles: 4, rain: { overAir: 0, share: 1 } }).observation;
    expect((await levelsOf(wet)).map(({ quality }) => quality)).not.toContain("good");
  });

  it.each([
    [{ fringes: undefined }, /needs the field fringes/],
    [{ beamWidth: undefined }, /needs the field beamWidth/],
    [{ fringes: { separation: 300, azimuth: 0, frequencyOffset: 500 } }, /half the sampling rate/],
    [{ fringes: { separation: 300, azimuth: 0, ends: "both" }, receiver: { east: 50, north: 0 } }, /is bistatic/],
    [{ fringes: { separation: -1, azimuth: 0 } }, /dwells\[0\]\.fringes\.separation/],
  ])("are refused with %j", async (changes, message) => {
    const changed = { dwells: [{ ...observation.dwells[0], ...changes }] };
    await expect(levelsOf(changed)).rejects.toMatchObject({
      code: "invalid-data",
      message: expect.stringMatching(message),
    });
  });
});

import { describe, expect, it } from "vitest";
import { simulate } from "../../src/simulate/mod.ts";
import { Random } from "../../src/simulate/random.ts";
import {
  bandOf,
  beams,
  decibels,
  deviation,
  dwellsOf,
  echoOf,
  hybrid,
  LEVELS,
  LIGHT,
  mean,
  profiler,
  radians,
  STILL,
  sum,
} from "./measure.ts";

const QUIET = { ...STILL, snr: 40, width: 0.1, cycles: 1, bins: 256, averages: 400 };
const GATE_DEPTH = (LIGHT * profiler.pulseWidth) / 2;
const steps = (from, to, count) => Array.from({ length: count }, (_, i) => from + ((i + 0.5) * (to - from)) / count);

describe("a wide volume", () => {
  it("has the broadening of a beam, and the power of the link budget", () => {
    const options = { ...QUIET, width: undefined, speed: 30, turbulence: 0.5, wideVolume: true };
    const echo = echoOf(dwellsOf(beams([[0, 90]], [1000]), options)[0]);
    expect(echo.width).toBeCloseTo(Math.hypot(0.5, (30 * radians(9)) / (4 * Math.sqrt(Math.LN2))), 1);
    expect(echo.snr).toBeCloseTo(40, 0);
  });

  it("has the mean velocity of random scatterers weighted by the bistatic radar equation", () => {
    const [beam, broad, height, baseline, speed] = [20, 60, 800, 1500, 40];
    const sites = [
      { name: "main", antenna: { beamWidth: beam } },
      { name: "east", east: baseline, antenna: { beamWidth: broad } },
    ];
    const layout = {
      ...hybrid,
      sites,
      links: [hybrid.links[1]],
      heights: [height],
      sampling: { nyquistVelocity: 100 },
    };
    const random = new Random(1);
    const slant = Math.hypot(height, baseline);
    const gain = (cosine, width) => 2 ** (-4 * (Math.acos(cosine) / radians(width)) ** 2);
    let [total, moment] = [0, 0];
    for (let i = 0; i < 400_000; i++) {
      const [x, y, z] = [random.between(-600, 600), random.between(-600, 600), random.between(300, 1200)];
      const [out, back] = [Math.hypot(x, y, z), Math.hypot(x - baseline, y, z)];
      const pulse = Math.max(0, 1 - Math.abs(out + back - height - slant) / (2 * GATE_DEPTH)) ** 2;
      const sineOfHalf = Math.sqrt((1 + (x * (x - baseline) + y * y + z * z) / (out * back)) / 2);
      const gains = gain(z / out, beam) * gain((z * height - (x - baseline) * baseline) / (back * slant), broad);
      const power = (pulse * gains * sineOfHalf ** (-11 / 3)) / (out * back) ** 2;
      total += power;
      moment += (power * speed * (x / out + (x - baseline) / back)) / 2;
    }
    const options = { ...QUIET, level: "velocities", wind: () => [speed, 0, 0] };
    const [narrow, wide] = [false, true].map(
      (wideVolume) => echoOf(dwellsOf(layout, { ...options, wideVolume })[0]).velocity,
    );
    expect(Math.abs(narrow - moment / total)).toBeGreaterThan(0.3);
    expect(wide).toBeCloseTo(moment / total, 1);
  });
});

describe.each(LEVELS)("in %s", (level) => {
  const options = { ...QUIET, level };

  it("a thin layer in shear draws the echo to its own height", () => {
    const narrow = { ...beams([[0, 90]], [1000, 1100, 1300]), sites: [{ name: "radar", antenna: { beamWidth: 2 } }] };
    const wind = (height) => [0, 0, (height - 1000) / 50];
    const [dwell] = dwellsOf(narrow, { ...options, wind, width: 0.3, layers: { heights: [1040] } });
    dwell.ranges.forEach((range, gate) => {
      const heights = steps(range - GATE_DEPTH, range + GATE_DEPTH, 4000);
      const even = heights.map((height) => ((1 - Math.abs(height - range) / GATE_DEPTH) / height) ** 2);
      const powers = heights.map((height, i) => even[i] * (Math.abs(height - 1040) < 10 ? 100 : 1));
      expect(echoOf(dwell, gate)).toMatchObject({
        velocity: expect.closeTo(sum(heights.map((height, i) => powers[i] * wind(height)[2])) / sum(powers), 1),
        snr: expect.closeTo(40 + decibels(sum(powers) / sum(even)), 0),
      });
    });
  });

  it("aspect sensitivity gives the effective angle and the power ratio of Hocking's formulas", () => {
    const [vertical, tilted] = dwellsOf(
      beams(
        [
          [0, 90],
          [90, 78],
        ],
        [2000],
      ),
      { ...options, width: 0.5, wind: () => [20, 0, 0], aspectWidth: 8 },
    ).map((dwell) => echoOf(dwell));
    // The two-way beam falls to 1/e at this angle.
    const beam = Math.sin(radians(9) / Math.sqrt(8 * Math.LN2));
    const [aspect, tilt] = [Math.sin(radians(8)), Math.sin(radians(12))];
    expect(tilted.velocity).toBeCloseTo((20 * tilt) / (1 + (beam / aspect) ** 2), 1);
    expect(tilted.snr - vertical.snr).toBeCloseTo(decibels(Math.exp(-(tilt ** 2) / (beam ** 2 + aspect ** 2))), 0);
  });

  it("a lee wave gives each beam the wind of its own place", () => {
    const leeWave = { amplitude: 2, wavelength: 8000, depth: 4000, phase: 90 };
    const { observation, trueWind } = simulate(
      beams(
        [
          [0, 90],
          [90, 60],
          [270, 60],
          [0, 60],
        ],
        [2000],
      ),
      { ...options, wind: "calm", leeWave },
    );
    // Half way up there is only w, and the site is under its node.
    const radial = 2 * Math.sin((2 * Math.PI * 2000 * Math.tan(radians(30))) / 8000) * Math.sin(radians(60));
    expect(observation.dwells.map((dwell) => echoOf(dwell).velocity)).toEqual(
      [0, -radial, radial, 0].map((value) => expect.closeTo(value, 1)),
    );
    // By continuity, u is the amplitude times the wavelength over twice the depth.
    expect(trueWind(0)).toMatchObject({ u: expect.closeTo(-2), v: expect.closeTo(0), w: expect.closeTo(0) });
  });

  it("a diverging wind moves outward all round a low cone, and sinks", () => {
    const cone = beams(
      [0, 120, 240].map((azimuth) => [azimuth, 5]),
      [500],
    );
    const { observation, trueWind } = simulate(
      { ...cone, sampling: {} },
      { ...options, averages: 40, wind: "calm", divergence: 4e-4 },
    );
    for (const dwell of observation.dwells) {
      const expected = 2e-4 * dwell.ranges[0] * Math.cos(radians(5)) ** 2 - 0.2 * Math.sin(radians(5));
      expect(echoOf(dwell).velocity).toBeCloseTo(expected, 1);
    }
    expect(trueWind(500)).toMatchObject({ u: 0, v: 0, w: expect.closeTo(-0.2) });
  });

  it("a second-trip echo has the wind of its true height", () => {
    const layout = { ...beams([[0, 90]], [500, 1500, 2500]), sampling: { pulsePeriod: 4e-5, nyquistVelocity: 30 } };
    const folded = 1500 + (LIGHT * 4e-5) / 2;
    const wind = (height) => [0, 0, height / 2000];
    const [dwell] = dwellsOf(layout, { ...options, wind, snr: 15, secondTrip: { height: folded, snr: 45 } });
    expect([0, 1, 2].map((gate) => echoOf(dwell, gate).velocity)).toEqual(
      [500, folded, 2500].map((height) => expect.closeTo(height / 2000, 1)),
    );
  });

  it("snow falls slowly above a melting layer, which is bright", () => {
    const layout = beams([[0, 90]], [1500, 2000, 2500]);
    const wet = {
      ...options,
      wind: "calm",
      snr: 0,
      cycles: 20,
      averages: 10,
      meltingLayer: 2000,
      rain: { overAir: 40 },
    };
    const { observation, truth } = simulate(layout, wet);
    const meanOf = (field) =>
      [0, 1, 2].map((gate) => mean(observation.dwells.map((dwell) => echoOf(dwell, gate)[field])));
    expect(meanOf("velocity")).toEqual([expect.closeTo(-6, 0), expect.closeTo(-3.5, 0), expect.closeTo(-1, 1)]);
    expect(meanOf("snr")).toEqual([40, 48, 35].map((snr) => expect.closeTo(snr, 0)));
    expect(truth[0].meltingLayerHeight).toBe(2000);
  });
});

describe("a convective boundary layer", () => {
  const heights = steps(175, 2525, 47);
  const layout = { ...beams([[0, 90]], heights), origin: { latitude: 0, longitude: 90, altitude: 0 } };
  const options = { ...STILL, level: "velocities", wind: "calm", snr: 20, boundaryLayer: true };
  const brightest = ({ snr: { data } }) => heights[data.indexOf(Math.max(...data))];

  it("has its brightest echo at its top, which grows from sunrise and is gone at night", () => {
    const { observation, truth } = simulate(layout, { ...options, minutes: 1440, cycles: 96 });
    // At 90°E the run starts at 06:00 solar time.
    for (const hours of [2.25, 4.25, 8.25, 10.25]) {
      const top = 1500 * Math.sqrt(Math.min(1, hours / 9));
      expect(Math.abs(brightest(observation.dwells[4 * hours]) - top)).toBeLessThan(40);
      expect(Math.abs(truth[Math.floor(2 * hours)].boundaryLayerHeight - top)).toBeLessThan(40);
    }
    expect(deviation([...observation.dwells[72].snr.data])).toBeLessThan(0.01);
    expect(truth[36].boundaryLayerHeight).toBeNull();
  });

  it("has more width and more variance of w inside than above", () => {
    const steady = { ...options, boundaryLayer: { daily: false }, minutes: 1000, turbulence: 0.4 };
    const dwells = dwellsOf({ ...layout, heights: [500, 2200] }, steady);
    const spreadOfW = (gate) => deviation(dwells.map((dwell) => dwell.velocities.data[gate]));
    expect(spreadOfW(0)).toBeCloseTo(1.5 * Math.sqrt(1.8 * (1 / 3) ** (2 / 3) * (1 - 0.8 / 3) ** 2), 1);
    expect(spreadOfW(1)).toBeLessThan(0.05);
    const [dwell] = dwellsOf(
      { ...layout, heights: [500, 2200] },
      { ...steady, level: "spectra", snr: 50, cycles: 1, averages: 1000 },
    );
    expect([0, 1].map((gate) => bandOf(dwell, gate).width)).toEqual([
      expect.closeTo(Math.hypot(0.4, 0.75), 1),
      expect.closeTo(0.4, 1),
    ]);
  });
});

// Reflection, clutter, the wide volume and oscillators in a plan, and what is said to limit each height.
import { describe, expect, it } from "vitest";
import { clutterPower, shareClearOf } from "../../src/design/clutter.ts";
import { compareRadars, evaluateLayout, exampleLayout } from "../../src/design/mod.ts";
import { retrieveWinds } from "../../src/mod.ts";
import { simulate } from "../../src/simulate/mod.ts";
import { hybridAt, varied } from "./layouts.ts";

const RADIANS = Math.PI / 180;
const steps = (from, to, count) => Array.from({ length: count }, (_, i) => from + ((i + 0.5) * (to - from)) / count);
const limitOf = (layout) => evaluateLayout(layout).limits[0];

function withOscillator(oscillator, changes = {}) {
  const sites = exampleLayout("hybrid").sites.map((site) => (site.name === "east" ? { ...site, oscillator } : site));
  return varied("hybrid", { sites, heights: [1500], ...changes });
}

describe("quasi-specular reflection", () => {
  const specular = { strength: 15, width: 8 };

  /** Sums a 9° beam's two-way pattern ray by ray: the gain in dB, and the mean tilt over that of the axis. */
  function summed(zenith) {
    let [plain, power, moment] = [0, 0, 0];
    for (const along of steps(-20, 20, 100))
      for (const across of steps(-20, 20, 100)) {
        const pattern = 2 ** ((-8 * (along ** 2 + across ** 2)) / 81);
        const [x, y] = [Math.sin((zenith + along) * RADIANS) * Math.cos(across * RADIANS), Math.sin(across * RADIANS)];
        const echo = pattern * (1 + 10 ** 1.5 * Math.exp(-(x * x + y * y) / Math.sin(8 * RADIANS) ** 2));
        [plain, power, moment] = [plain + pattern, power + echo, moment + echo * x];
      }
    return { gain: 10 * Math.log10(power / plain), tilt: moment / power / Math.sin(zenith * RADIANS) };
  }

  it("strengthens a profiler's beams and slows its wind as a sum over the beam does", () => {
    const { links, limits, levels } = evaluateLayout(varied("profiler", { heights: [2000], atmosphere: { specular } }));
    expect(links[0].gates[0].specularGain).toBeCloseTo(summed(0).gain, 1);
    expect(links[1].gates[0].specularGain).toBeCloseTo(summed(15).gain, 0.7);
    expect(limits[0].speedBias / (summed(15).tilt - 1)).toBeCloseTo(1, 1);
    expect(limits[0].limit).toBe("reflection");
    expect(levels[0].horizontalError).toBeGreaterThan(10 * (1 - summed(15).tilt) * 0.95);
  });

  it("reaches a bistatic link over the middle of its path, and not over its transmitter", () => {
    const links = [45, 90].map((elevation) => ({ receiver: "east", azimuth: 90, elevation }));
    const layout = varied("two-terminal", { links, heights: [2000], atmosphere: { specular } });
    const [middle, overhead] = evaluateLayout(layout).links.map(({ gates }) => gates[0].specularGain);
    expect(middle).toBeCloseTo(10 * Math.log10(1 + 10 ** 1.5), 0);
    expect(overhead).toBeLessThan(0.01);
  });

  it("adds to the power and the SNR, and only between its heights", () => {
    const [plain, layered] = [undefined, { ...specular, from: 1000, to: 2000 }].map(
      (given) =>
        evaluateLayout(varied("profiler", { heights: [500, 1500, 2500], atmosphere: { specular: given } })).links[0]
          .gates,
    );
    for (const name of ["receivedPower", "snr"]) {
      expect(layered.map((gate, i) => gate[name] - plain[i][name])).toEqual([0, expect.closeTo(summed(0).gain, 1), 0]);
    }
  });
});

it("predicts the bias of winds that are simulated over the whole volume", async () => {
  const sites = exampleLayout("hybrid").sites.map((site, i) => ({ ...site, antenna: { beamWidth: i ? 90 : 9 } }));
  const atmosphere = { gusts: 0, verticalGusts: 0, windSpeed: 20 };
  const layout = varied("hybrid", { sites, atmosphere, power: 1e7, heights: [1000, 1100, 1200] });
  const { observation } = simulate(layout, { speed: 20, direction: 270, wideVolume: true, level: "velocities" });
  const [{ levels }] = await retrieveWinds(observation, { heights: layout.heights });
  const { speedBias, causes } = evaluateLayout(layout).limits[1];
  expect(speedBias).toBeLessThan(-0.005);
  // The hybrid is symmetric about the north-east, so the bias in a west wind is the mean over all directions.
  expect(speedBias / (levels[1].u / 20 - 1)).toBeCloseTo(1, 0.5);
  expect(causes.wideVolume / Math.hypot(levels[1].u - 20, levels[1].v)).toBeCloseTo(1, 0.5);
});

describe("a free oscillator", () => {
  it("passes whole into the wind where there is no direct signal", () => {
    // At 45° the east link's Bragg vector has an eastward part of sin(45°) / 2, and 1e-9 is 0.15 m/s.
    const { causes, limit } = limitOf(withOscillator({ stability: 1e-9, directSignal: false }));
    expect(causes.oscillator).toBeCloseTo(0.1499 / (Math.SQRT1_2 / 2), 3);
    expect(limit).toBe("oscillator");
  });

  it("leaves only the error of its measurement where there is one, which a longer period lessens", () => {
    const errorOf = (average) =>
      limitOf(withOscillator({ stability: 1e-9 }, { sampling: { average, pulsePeriod: 4e-5 } })).causes.oscillator;
    expect(errorOf(30)).toBeLessThan(0.02);
    expect(errorOf(30) / errorOf(120)).toBeCloseTo(2, 6);
    expect(limitOf(withOscillator("locked")).causes.oscillator).toBe(0);
  });

  it("is common to a receiver's beams, and so cancels between opposed ones", () => {
    const sites = exampleLayout("profiler").sites;
    const beside = { ...sites[0], name: "beside", east: 1, oscillator: { stability: 1e-8, directSignal: false } };
    const links = exampleLayout("profiler").links.map((link) => ({ ...link, receiver: "beside" }));
    const { levels, limits } = evaluateLayout(
      varied("profiler", { sites: [...sites, beside], links, heights: [1000] }),
    );
    expect(limits[0].causes.oscillator).toBeLessThan(0.01);
    expect(levels[0].wError).toBeCloseTo(1.5 / Math.cos(13 * RADIANS), 1);
  });

  it("is warned of where it can leave the spectrum", () => {
    const codesOf = (stability) => evaluateLayout(withOscillator({ stability })).warnings.map(({ code }) => code);
    expect([codesOf(1e-8), codesOf(1e-6)]).toEqual([[], ["oscillator"]]);
  });
});

describe("ground clutter", () => {
  it("is the radar equation summed over the ground within the gate", () => {
    let sum = 0;
    for (const x of steps(-1600, 1600, 800))
      for (const y of steps(-1600, 1600, 800)) {
        const [r1, r2] = [Math.hypot(x - 1000, y), Math.hypot(x + 1000, y)];
        if (Math.abs((r1 + r2) / 2 - 1500) < 25) sum += 16 / (r1 * r2) ** 2;
      }
    const radar = { power: 1000, wavelength: 0.5, gateDepth: 50 };
    const wanted = (1000 * 1e-7 * 0.25 * sum) / (4 * Math.PI) ** 3;
    expect(clutterPower({ strength: -70 }, radar, 1500, 2000) / wanted).toBeCloseTo(1, 1.7);
    expect(clutterPower({ strength: -70, height: 5 }, radar, 10_000, 2000)).toBe(0);
  });

  it("hides the part of an echo over which it stands", () => {
    // This clutter meets the echo's peak two of its widths out, at one standard deviation of the echo.
    expect(
      shareClearOf({ snr: 1e6 * 0.25 * Math.E ** 2, width: 0.1 }, { snr: 1e6 * 0.5, width: 0.2 }, 0, 10),
    ).toBeCloseTo(0.3173, 2);
  });
});

it.each([
  ["gusts", varied("hybrid", { heights: [800] })],
  ["signal", varied("hybrid", { heights: [3000] })],
  ["signal", varied("hybrid", { heights: [9000] })],
  ["geometry", hybridAt([150, 0], [0, 150], { heights: [1000] })],
  ["geometry", hybridAt([1000, 0], [2000, 0], { heights: [1000] })],
  ["geometry", hybridAt([200_000, 0], [0, 1500], { heights: [1000] })],
  ["clutter", varied("hybrid", { heights: [150] })],
  ["clutter", varied("hybrid", { heights: [2000], clutter: { strength: -50, width: 0.3 } })],
])("names %s as the limit (%#)", (limit, layout) => {
  expect(limitOf(layout).limit).toBe(limit);
});

it("warns of a site that no link uses", () => {
  const { sites } = exampleLayout("hybrid");
  expect(evaluateLayout(varied("hybrid", { sites: [...sites, { ...sites[1], name: "barn" }] })).warnings).toEqual([
    { code: "unlinked-site", links: [], message: expect.stringContaining('"barn"') },
  ]);
});

it("compares SNR and detectability as two evaluations of the same volume do", () => {
  const half = 5000 * Math.sqrt(3);
  const common = { power: 1e4, polarisation: "horizontal", heights: [5000] };
  const sampling = { pulsePeriod: 1e-4, bins: 64, dwell: 600 };
  const sites = [
    { name: "west", east: -half, antenna: { beamWidth: 0.5 } },
    { name: "east", east: half, antenna: { size: [4, 4] } },
    { name: "middle", antenna: { beamWidth: 0.5 } },
    { name: "beside", antenna: { size: [4, 4] } },
  ];
  const gateOf = (frequency, pulseWidth, nyquistVelocity, link) =>
    evaluateLayout({
      ...common,
      frequency,
      pulseWidth,
      sites,
      links: [link],
      sampling: { ...sampling, nyquistVelocity },
    }).links[0].gates[0];
  const mono = gateOf(50e6, 2e-6, 10, { transmitter: "middle", receiver: "beside", elevation: 90 });
  const bi = gateOf(400e6, 1e-6, 5, { transmitter: "west", receiver: "east", azimuth: 90, elevation: 30 });
  const ratios = compareRadars({ scatterAngle: 60, wavelengthRatio: 1 / 8, pulseRatio: 1 / 2 });
  const decibels = (ratio) => 10 * Math.log10(ratio);
  // The comparison leaves out the overlap of the beams.
  const overlap = bi.loss - mono.loss;
  // A quarter as many pulses are integrated coherently.
  expect(bi.snr - mono.snr + overlap).toBeCloseTo(decibels(ratios.snr / 4), 1);
  expect(bi.detectability - mono.detectability + overlap).toBeCloseTo(decibels(ratios.detectability), 1);
});

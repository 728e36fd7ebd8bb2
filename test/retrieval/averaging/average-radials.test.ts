import { describe, expect, it } from "vitest";
import { flagsOf } from "../../../src/profile/flags.ts";
import { averageRadials } from "../../../src/retrieval/averaging/average-radials.ts";
import { randomNumbers, rms, steps } from "../../support/radars.ts";
import { beamOf, echoOf, PERIOD, peakOf } from "../../support/records.ts";

const EAST = [90, 75];
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** [gate]: the means of one beam's first peaks. `echo` may change what the tracker made of each. */
function radialsOf(peakAt, { echo = () => ({}), minutes = 30, ...radar } = {}) {
  const spread = beamOf(EAST, (_, gate) => [peakAt(gate)], radar);
  const beam = { ...spread, times: spread.times.map((time) => (time * minutes) / 30) };
  const air = beam.peaks.map(([peak]) => echoOf(peak, echo(peak)));
  const tracked = [{ beam, air, precipitation: air.map(() => undefined) }];
  return averageRadials(tracked, { ...PERIOD, end: minutes * 60_000 })[0].air;
}
const radialOf = (inDwells, centre, peak = {}, radar = {}) =>
  radialsOf(() => peakOf(centre, { inDwells, ...peak }), { heights: [500], dwells: inDwells.length, ...radar })[0];

const GUSTS = [0.1, -0.2, 0.25, -0.05, 0.15, -0.3, 0.2, 0, -0.1, -0.05];
const gusty = (velocityAt) => GUSTS.map((gust, dwell) => velocityAt(dwell) + gust);

describe("a steady echo", () => {
  it("has the mean of its dwells, and the standard error of that mean", () => {
    const values = gusty(() => 3);
    const sampleVariance = values.reduce((sum, value) => sum + (value - mean(values)) ** 2, 0) / 9;
    expect(radialOf(values, 3.1)).toMatchObject({
      velocity: expect.closeTo(mean(values), 9),
      variance: expect.closeTo(sampleVariance / 10, 5),
      trend: 0,
      used: 10,
      strays: 0,
      shiftProbability: 0,
      flags: 0,
    });
  });

  it("gives a noisy dwell little weight, and a missing one none", () => {
    const values = [...gusty(() => 3).slice(0, 8), Number.NaN, 5];
    const radial = radialOf(values, 3, { dwellVariance: [...new Array(9).fill(1e-4), 25] });
    expect(radial.velocity).toBeCloseTo(mean(values.slice(0, 8)), 2);
    expect(radial).toMatchObject({ used: 9, strays: 0 });
  });

  it("is less sure by a tenth of its width beside precipitation", () => {
    const beam = beamOf(EAST, () => [peakOf(3), peakOf(-2)], { heights: [500] });
    const [air, rain] = beam.peaks[0].map((peak) => echoOf(peak));
    const varianceBeside = (echo) =>
      averageRadials([{ beam, air: [air], precipitation: [echo] }], PERIOD)[0].air[0].variance;
    expect(varianceBeside(rain) - varianceBeside(undefined)).toBeCloseTo(0.05 ** 2, 9);
  });

  it("keeps an error that all dwells share", () => {
    const [plain, biased] = [0, 0.09].map((systematic) =>
      radialOf(
        gusty(() => 3),
        3,
        { systematic },
      ),
    );
    expect(biased.variance - plain.variance).toBeCloseTo(0.09, 9);
  });

  it.each([
    [3, 0.3, 0.1],
    [10, 0.3, 0.1],
    [10, 0.1, 0.5],
    [30, 0.8, 0.1],
  ])("has honest errors from %i dwells with gusts of %f m/s and noise of %f", (dwells, gust, noise) => {
    const { normal } = randomNumbers(dwells);
    const peakAt = () =>
      peakOf(3, {
        inDwells: steps(0, 0, dwells).map(() => 3 + Math.hypot(gust, noise) * normal()),
        dwellVariance: noise ** 2,
      });
    const radials = radialsOf(peakAt, { heights: steps(500, 10, 2000), dwells, minutes: dwells });
    const ratio = rms(radials.map(({ velocity, variance }) => (velocity - 3) / Math.sqrt(variance)));
    expect(ratio).toBeGreaterThan(0.85);
    expect(ratio).toBeLessThan(1.15);
  });

  it.each([2, 3, 10])("has honest errors from %i dwells in half an hour, while the wind wanders", (dwells) => {
    const { normal } = randomNumbers(dwells);
    // A random walk of 1.2 m/s in half an hour, in steps of 10 s, as the beam sees it.
    const stride = (1.2 / Math.sqrt(180)) * Math.cos((75 * Math.PI) / 180);
    const truths = [];
    const peakAt = () => {
      let velocity = 3;
      const course = steps(0, 0, 180).map(() => (velocity += stride * normal()));
      truths.push(mean(course));
      const inDwells = steps(0.5, 1, dwells).map(
        (dwell) => course[Math.floor((180 * dwell) / dwells)] + 0.2 * normal(),
      );
      return peakOf(mean(inDwells), { inDwells, dwellVariance: 0.1 ** 2 });
    };
    const radials = radialsOf(peakAt, { heights: steps(500, 20, 1000), dwells });
    const ratio = rms(radials.map(({ velocity, variance }, gate) => (velocity - truths[gate]) / Math.sqrt(variance)));
    expect(ratio).toBeGreaterThan(0.85);
    expect(ratio).toBeLessThan(1.15);
  });
});

describe("stray dwells", () => {
  it.each([[[4]], [[0]], [[9]], [[1, 5, 6]]])("at %j are left out, and do not widen the error", (strays) => {
    const values = gusty((dwell) => (strays.includes(dwell) ? 9 : 3));
    const radial = radialOf(values, 3);
    expect(radial.velocity).toBeCloseTo(mean(values.filter((value) => value < 5)), 9);
    expect(radial.variance).toBeLessThan(0.1 ** 2);
    expect([radial.strays, flagsOf(radial.flags)]).toEqual([strays.length, ["outlier"]]);
  });

  it("do not include thermals, which are skewed but move the gates around them too", () => {
    const values = [...steps(-0.9, 0.04, 22), 0.3, 0.6, 1, 1.4, 1.9, 2.5, 3.2, 4];
    const inDwells = values.map((_, dwell) => values[(7 * dwell) % values.length]);
    const [, radial] = radialsOf(() => peakOf(-0.4, { inDwells }), { heights: [500, 600, 700], dwells: values.length });
    expect(radial).toMatchObject({ velocity: expect.closeTo(mean(values), 9), strays: 0 });
    expect(radialOf(inDwells, -0.4).strays).toBeGreaterThan(2);
  });

  it("are not seen in strong turbulence", () => {
    const values = GUSTS.map((gust) => 3 + 7 * gust);
    expect(radialOf(values, 3)).toMatchObject({ velocity: expect.closeTo(mean(values), 9), strays: 0 });
  });
});

describe("a change within the period", () => {
  it("that is steady gives the trend, and the velocity at the middle even if the last dwells are missing", () => {
    const values = steps(0, 1, 10).map((dwell) => (dwell < 7 ? 3 + (4 * (dwell - 4.5)) / 10 : Number.NaN));
    expect(radialOf(values, 2.4)).toMatchObject({
      velocity: expect.closeTo(3, 6),
      trend: expect.closeTo(4, 6),
      strays: 0,
      shiftProbability: 0,
    });
  });

  const stepping = (before, gates) =>
    radialsOf(() => peakOf(before > 4 ? 3 : -1, { inDwells: gusty((dwell) => (dwell < before ? 3 : -1)) }), {
      heights: steps(500, 100, gates),
      dwells: 10,
    });

  it.each([2, 5, 8])("that is sudden, after %i dwells of 10, is a shift and not strays", (before) => {
    for (const radial of stepping(before, 3)) {
      expect(radial.strays).toBe(0);
      expect(radial.shiftProbability).toBeGreaterThan(0.9);
    }
  });

  it("that is sudden in one gate alone is no front, but widens the error", () => {
    const [radial] = stepping(5, 1);
    expect(radial).toMatchObject({ strays: 0, shiftProbability: 0 });
    expect(radial.variance).toBeGreaterThan(
      10 *
        radialOf(
          gusty(() => 3),
          3,
        ).variance,
    );
  });
});

it("dwells that fold are dealiased with their echo", () => {
  const values = gusty(() => 15);
  const inDwells = values.map((value) => value - 10 * Math.round(value / 10));
  const radial = radialOf(inDwells, -5, {}, { span: 10, echo: () => ({ velocity: 15 }) });
  expect(radial.velocity).toBeCloseTo(mean(values), 9);
  expect(flagsOf(radial.flags)).toEqual(["unfolded"]);
});

it("the weighting by coherent integration is undone", () => {
  const [span, pulses, velocity, width] = [20, 50, 8, 1];
  const response = (at) =>
    (Math.sin((Math.PI * at) / span) / (pulses * Math.sin((Math.PI * at) / (span * pulses)))) ** 2;
  const axis = steps(velocity - 5, 0.01, 1001);
  const powers = axis.map(
    (at) => (0.01 * response(at) * Math.exp(-(((at - velocity) / width) ** 2) / 2)) / (width * Math.sqrt(2 * Math.PI)),
  );
  const snr = powers.reduce((sum, power) => sum + power);
  const moment = (of) => powers.reduce((sum, power, i) => sum + power * of(axis[i]), 0) / snr;
  const seen = moment((at) => at);
  expect(velocity - seen).toBeGreaterThan(0.1);
  const peak = { snr, spectralVariance: moment((at) => (at - seen) ** 2) };
  expect(radialOf(new Array(10).fill(seen), seen, peak, { span, pulses })).toMatchObject({
    velocity: expect.closeTo(velocity, 1.7),
    snr: expect.closeTo(1, 1.2),
    spectralVariance: expect.closeTo(width ** 2, 1.2),
  });
});

describe("neighbouring gates", () => {
  const middleOf = (offset, peak) =>
    radialsOf((gate) => (gate === 1 ? peakOf(3 + offset, { dwellVariance: 2, ...peak }) : peakOf(3)), {
      heights: [500, 600, 700],
    })[1].velocity;

  it("never smooth a clear echo", () => {
    expect(middleOf(0.5, {})).toBeCloseTo(3.5, 9);
  });

  it("steady a faint one, unless it really differs", () => {
    expect(middleOf(0.5, { significance: 4 })).toBeGreaterThan(3);
    expect(middleOf(0.5, { significance: 4 })).toBeLessThan(3.25);
    expect(middleOf(3, { significance: 4 })).toBeCloseTo(6, 9);
  });
});

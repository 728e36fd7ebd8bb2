import { describe, expect, it } from "vitest";
import { loadKernels } from "../../../src/kernel/load.ts";
import { windSettings } from "../../../src/options/retrieval.ts";
import { trackEchoes } from "../../../src/retrieval/tracking/track-echoes.ts";
import { PLAIN } from "../../../src/spectra/kinds.ts";
import { FIVE_BEAMS, radialOf, randomNumbers, steps, THREE_BEAMS } from "../../support/radars.ts";
import { beamOf, beamsIn, HEIGHTS, peakOf, priorOf, windAt } from "../../support/records.ts";

const kernels = await loadKernels();
const WIND = [9, -6, 0.1];

const track = (beams, { prior = [], ...options } = {}) => trackEchoes(kernels, beams, prior, windSettings(options));
/** [beam][gate] */
const velocitiesOf = (tracked, kind = "air") => tracked.map((beam) => beam[kind].map((echo) => echo?.velocity));
const radialsOf = (wind, beams = FIVE_BEAMS, heights = HEIGHTS) =>
  beams.map((beam) => heights.map((height) => expect.closeTo(radialOf(beam, windAt(wind, height)), 6)));
const none = (beams = FIVE_BEAMS) => beams.map(() => HEIGHTS.map(() => undefined));
const folded = (span) => (radial) => [peakOf(radial - span * Math.round(radial / span))];

describe("among several peaks", () => {
  it("the one that continues the profile is taken, though others are stronger", () => {
    const { uniform } = randomNumbers(1);
    const stray = (radial) => peakOf(radial + (uniform() < 0.5 ? -1 : 1) * (3 + 6 * uniform()), { snr: 3 });
    const beams = beamsIn(WIND, (radial) => [...(uniform() < 0.4 ? [stray(radial)] : []), peakOf(radial)]);
    expect(velocitiesOf(track(beams))).toEqual(radialsOf(WIND));
  });

  it("a gate with only a stray peak stays empty", () => {
    const beams = beamsIn(WIND, (radial, { beam, gate }) => [peakOf(radial + (beam === 2 && gate === 4 ? 7 : 0))]);
    const expected = radialsOf(WIND);
    expected[2][4] = undefined;
    expect(velocitiesOf(track(beams))).toEqual(expected);
  });

  it("a sharp shear layer is followed", () => {
    const wind = (height) => (height < 850 ? WIND : [-3, 4, 0.1]);
    expect(velocitiesOf(track(beamsIn(wind)))).toEqual(radialsOf(wind));
  });

  it.each(["stillTarget", "bird", "carrier"])("one with the signs of a %s loses to a plain one", (kind) => {
    const beams = beamsIn(WIND, (radial, { beam }) =>
      [peakOf(0, { signs: { [kind]: PLAIN }, snr: 100 }), peakOf(radial)].slice(beam === 0 ? 1 : 0),
    );
    expect(velocitiesOf(track(beams))).toEqual(radialsOf(WIND));
  });

  it("two equal winds leave little lead, and a prior decides between them", () => {
    const other = [-9, 6, 0.1];
    const both = (radial, { beam }) => [
      peakOf(radial),
      ...(beam > 0 ? [peakOf(radialOf(FIVE_BEAMS[beam], other))] : []),
    ];
    const beams = beamsIn(WIND, both);
    for (const { lead } of track(beams)[1].air) expect(lead).toBeLessThan(1);
    for (const wind of [WIND, other]) {
      const tracked = track(beams, { prior: priorOf(wind) });
      expect(velocitiesOf(tracked)).toEqual(radialsOf(wind));
      for (const { lead } of tracked[1].air) expect(lead).toBeGreaterThan(3);
    }
  });

  it("a prior does not keep out a wind that all beams agree on", () => {
    expect(velocitiesOf(track(beamsIn(WIND), { prior: priorOf([-20, 15], 0.1) }))).toEqual(radialsOf(WIND));
  });
});

describe("aliases", () => {
  const heights = steps(300, 100, 40);
  const jet = (height) => [height / 70, -height / 200, 0];

  it.each([
    ["three", THREE_BEAMS],
    ["five", FIVE_BEAMS],
  ])("are followed up through two folds on %s beams", (_, beams) => {
    const tracked = track(beamsIn(jet, folded(8), { beams, heights, span: 8 }));
    expect(velocitiesOf(tracked)).toEqual(radialsOf(jet, beams, heights));
  });

  it("are not tried without unfolding", () => {
    const tracked = track(beamsIn(jet, folded(8), { heights, span: 8 }), { unfolding: false });
    const echoes = tracked.flatMap(({ air }) => air).filter(Boolean);
    expect(echoes.length).toBeGreaterThan(heights.length);
    for (const echo of echoes) expect(echo.velocity).toBe(echo.peak.velocity);
  });

  it("of a storm are settled by its prior, though there are more of them than hypotheses", () => {
    const storm = [-70, -55, 0];
    const tracked = track(beamsIn(storm, folded(5), { span: 5 }), { prior: priorOf(storm, 2.5 ** 2) });
    expect(velocitiesOf(tracked)).toEqual(radialsOf(storm));
  });

  it("from the lowest gate on are settled by a rough prior", () => {
    const gale = [45, 0, 0];
    const beams = beamsIn(gale, folded(12), { span: 12 });
    expect(track(beams)[2].air[0].velocity).toBeCloseTo(radialOf([90, 75], gale) - 12, 6);
    expect(velocitiesOf(track(beams, { prior: priorOf([40, 4], 6) }))).toEqual(radialsOf(gale));
  });
});

describe("precipitation", () => {
  const RAIN = [9, -6, -5.9];
  const rainOf = (beam) => peakOf(radialOf(FIVE_BEAMS[beam], RAIN), { snr: 30, spectralVariance: 1 });

  it("is tracked beside the air's weaker echo", () => {
    const tracked = track(beamsIn(WIND, (radial, { beam }) => [rainOf(beam), peakOf(radial)]));
    expect(velocitiesOf(tracked)).toEqual(radialsOf(WIND));
    expect(velocitiesOf(tracked, "precipitation")).toEqual(radialsOf(RAIN));
  });

  it("alone is not taken for the air, unless separation is off", () => {
    const beams = beamsIn(WIND, (_, { beam }) => [rainOf(beam)]);
    expect(velocitiesOf(track(beams))).toEqual(none());
    expect(velocitiesOf(track(beams), "precipitation")).toEqual(radialsOf(RAIN));
    expect(velocitiesOf(track(beams, { rainSeparation: false }))).toEqual(radialsOf(RAIN));
  });

  it.each([
    ["at 40 km", RAIN, { heights: steps(40_000, 100, 8) }],
    ["as slowly as snow for a lidar", [9, -6, -1.2], { header: { wavelength: 1.5e-6 } }],
  ])("does not fall %s", (_, wind, radar) => {
    expect(velocitiesOf(track(beamsIn(wind, undefined, radar)), "precipitation")).toEqual(none());
  });

  it("is the one echo of a rain radar, whose weaker peaks are ghosts", () => {
    const peaks = () => [peakOf(-1.3, { snr: 10 }), peakOf(-8, { snr: 0.5, spectralVariance: 1 })];
    const [{ air, precipitation }] = track([beamOf([0, 90], peaks, { header: { wavelength: 0.0124 }, span: 12 })]);
    expect(air).toEqual(none()[0]);
    expect(precipitation.map(({ velocity }) => velocity)).toEqual(HEIGHTS.map(() => -1.3));
  });

  it("does not fall at 30 m/s, which only a vertical beam can tell from a gale", () => {
    const [vertical] = velocitiesOf(track(beamsIn([9, -6, -30])), "precipitation");
    expect(vertical).toEqual(none()[0]);
  });
});

describe("faint peaks", () => {
  const faint = (radial) => peakOf(radial, { significance: 2.8, evidence: 1.5, variance: 0.05, snr: 0.01 });

  it("are kept where they continue a clear echo", () => {
    const beams = beamsIn(WIND, (radial, { gate }) => [gate < 6 ? peakOf(radial) : faint(radial)]);
    expect(velocitiesOf(track(beams))).toEqual(radialsOf(WIND));
  });

  it("are dropped where they stand alone", () => {
    const beams = beamsIn(WIND, (radial, { gate }) => (gate === 4 ? [faint(radial)] : []), { beams: THREE_BEAMS });
    expect(velocitiesOf(track(beams))).toEqual(none(THREE_BEAMS));
  });
});

it("a period without peaks, or without beams, has no echoes", () => {
  expect(velocitiesOf(track(beamsIn(WIND, () => [])))).toEqual(none());
  expect(track([])).toEqual([]);
});

it("the peaks and the prior are left as they were", () => {
  const input = { beams: beamsIn([40, 0, 0], folded(12), { span: 12 }), prior: priorOf([40, 0]) };
  const before = structuredClone(input);
  track(input.beams, { prior: input.prior });
  expect(input).toEqual(before);
});

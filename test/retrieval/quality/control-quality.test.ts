import { describe, expect, it } from "vitest";
import { loadKernels } from "../../../src/kernel/load.ts";
import { windSettings } from "../../../src/options/retrieval.ts";
import { flagsOf } from "../../../src/profile/flags.ts";
import { invertWinds } from "../../../src/retrieval/inversion/invert-winds.ts";
import { controlQuality } from "../../../src/retrieval/quality/control-quality.ts";
import { PLAIN, STRAY } from "../../../src/spectra/kinds.ts";
import { RADIANS, THREE_BEAMS } from "../../support/radars.ts";
import { beamsIn, HEIGHTS, peakOf, priorOf, profileOf } from "../../support/records.ts";

const kernels = await loadKernels();
const WIND = [9, -6, 0.1];
const ALL = [...HEIGHTS.keys()];

/** For each flag that is raised, the levels that have it. */
function doubtsOf(beams, { prior = [], faults = [], ...options } = {}) {
  const settings = windSettings(options);
  const levels = invertWinds(kernels, beams.map(profileOf), HEIGHTS, settings);
  const doubts = {};
  controlQuality(levels, faults, prior, settings).forEach(({ flags }, level) => {
    for (const flag of flagsOf(flags)) doubts[flag] = [...(doubts[flag] ?? []), level];
  });
  return doubts;
}
/** Beams whose peaks have other fields in some gates. */
const changed = (gates, fields, radar?) =>
  beamsIn(WIND, (radial, { gate }) => [peakOf(radial, gates.includes(gate) ? fields : {})], radar);
const eastward = (speeds) => (height) => [speeds[HEIGHTS.indexOf(height)], 0, 0];

it("a plain profile raises no doubt", () => {
  expect(doubtsOf(beamsIn(WIND))).toEqual({});
});

it("maxError is the limit on the error of the vector, to a percent", () => {
  // u and v each come from the difference of two beams with errors of 0.1 m/s.
  const error = Math.SQRT2 * (0.1 / (Math.SQRT2 * Math.sin(15 * RADIANS)));
  expect(doubtsOf(beamsIn(WIND), { maxError: 1.01 * error })).toEqual({});
  expect(doubtsOf(beamsIn(WIND), { maxError: 0.99 * error })).toEqual({ "large-error": ALL });
});

it("w is held to the same limit by itself", () => {
  const beams = [0, 120, 240].map((azimuth) => [azimuth, 1]);
  expect(doubtsOf(beamsIn(WIND, undefined, { beams }))).toEqual({ "w-uncertain": ALL });
});

it("a level without a wind has too few beams if some saw nothing, and poor geometry if all saw it", () => {
  const oneLost = (radial, { beam, gate }) => (beam === 1 && gate === 2 ? [] : [peakOf(radial)]);
  expect(doubtsOf(beamsIn(WIND, oneLost, { beams: THREE_BEAMS }))).toEqual({ "too-few-beams": [2] });
  expect(doubtsOf(beamsIn(WIND, undefined, { beams: THREE_BEAMS.slice(0, 2) }))).toEqual({ "poor-geometry": ALL });
});

it.each([
  ["ambiguous", { echo: { lead: 1 } }],
  ["unsteady", { radial: { shiftProbability: 0.9 } }],
])("%s is raised at the level that earns it, and only there", (flag, fields) => {
  expect(doubtsOf(changed([3], fields))).toEqual({ [flag]: [3] });
});

describe("a level that birds have touched", () => {
  const withBirds = (speeds, gates) =>
    beamsIn(eastward(speeds), (radial, { gate }) => [peakOf(radial, { birdShare: gates.includes(gate) ? 0.9 : 0 })]);

  it("is doubted if its wind breaks from the sound ones, by however little a clean level may", () => {
    const speeds = [5, 5, 5, 9, 5, 5, 5, 5];
    expect(doubtsOf(withBirds(speeds, [3]))["point-targets"]).toContain(3);
    expect(doubtsOf(withBirds(speeds, []))).toEqual({});
  });

  it("passes if it joins them", () => {
    expect(doubtsOf(withBirds(new Array(8).fill(5), [3]))).toEqual({});
  });

  it("is doubted where there is no sound level to join", () => {
    expect(doubtsOf(changed(ALL, { birdShare: 0.9 }))).toEqual({ "point-targets": ALL });
    expect(doubtsOf(changed(ALL, { birdShare: 0.1 }))).toEqual({});
  });
});

describe("a weak echo", () => {
  const weak = { evidence: 0.1, significance: 2 };

  it("passes between clear ones", () => {
    expect(doubtsOf(changed([3], weak))).toEqual({});
  });

  it("far above the last clear one is confirmed by a prior that it fits, and not by another", () => {
    const beams = changed([4, 5, 6, 7], weak);
    expect(doubtsOf(beams, { prior: priorOf(WIND) })).toEqual({});
    expect(doubtsOf(beams, { prior: priorOf([-9, 6]) })["weak-echo"]).toContain(7);
  });
});

describe("beams disagree", () => {
  it("where one of a redundant set is far off", () => {
    const beams = beamsIn(WIND, (radial, { beam, gate }) => [peakOf(radial + (beam === 2 && gate === 3 ? 1.5 : 0))]);
    expect(doubtsOf(beams)["beams-disagree"]).toEqual([3]);
  });

  it("not over a misfit that is significant but harmless", () => {
    const beams = beamsIn(WIND, (radial, { beam }) => [peakOf(radial + (beam === 2 ? 0.1 : 0), { variance: 1e-5 })]);
    expect(doubtsOf(beams)).toEqual({});
  });

  it("everywhere, while a fault cannot be pinned on one beam", () => {
    expect(doubtsOf(beamsIn(WIND), { faults: [{ isLeftOut: false }] })).toEqual({ "beams-disagree": ALL });
    expect(doubtsOf(beamsIn(WIND), { faults: [{ isLeftOut: true }] })).toEqual({});
  });
});

it.each([
  ["a spike", [5, 5, 5, 20, 5, 5, 5, 5], [3]],
  ["a spike two levels deep", [5, 5, 5, 20, 21, 5, 5, 5], [3, 4]],
  ["a spike beside the lowest level", [5, 20, 5, 5, 5, 5, 5, 5], [1]],
  ["a wild lowest level", [25, 5, 5, 5, 5, 5, 5, 5], [0]],
  ["a wild top", [5, 5, 5, 5, 5, 5, 5, 25], [7]],
  ["a sharp shear layer", [5, 5, 5, 5, 20, 20, 20, 20], undefined],
  ["a sharp jet", [4, 4, 6, 14, 22, 14, 6, 4], undefined],
])("continuity in height, in %s", (_, speeds, discontinuous) => {
  expect(doubtsOf(beamsIn(eastward(speeds)))).toEqual({ discontinuous });
});

it("a profile that is folded from its lowest level is ambiguous, until a prior settles it", () => {
  const beams = beamsIn([30, 0, 0], undefined, { span: 12 });
  expect(doubtsOf(beams)).toEqual({ ambiguous: ALL });
  expect(doubtsOf(beams, { prior: priorOf([26, 3], 6) })).toEqual({});
  expect(doubtsOf(beams, { prior: priorOf([-16, 0], 6) })).toEqual({ ambiguous: ALL });
});

describe("a strong layer with a wind of its own", () => {
  const wind = eastward([5, 5, 5, 5, 5, 25, 25, 25]);
  const layer = (snr, pulsePeriod) =>
    beamsIn(wind, (radial, { gate }) => [peakOf(radial, { snr: gate > 4 ? snr : 1 })], {
      header: { sampleInterval: 100 * pulsePeriod, coherentIntegrations: 100 },
    });

  it("may be a second trip if a cloud could lie one unambiguous range higher", () => {
    // The jump of power in such shear leaves the height of the two levels beside it in doubt.
    expect(doubtsOf(layer(30, 40e-6))).toMatchObject({ "large-error": [4, 5], "second-trip": [6, 7] });
  });

  it("may be one also where ambiguous levels lead to it in small steps", () => {
    const peaksAt = (radial, { gate }) => [
      peakOf(radial, { snr: gate > 2 ? 4 : 1, echo: { lead: gate === 3 || gate === 4 ? 1 : 20 } }),
    ];
    const header = { sampleInterval: 4e-3, coherentIntegrations: 100 };
    const beams = beamsIn(eastward([5, 5, 5, 9, 13, 17, 17, 17]), peaksAt, { header });
    expect(doubtsOf(beams)).toEqual({ ambiguous: [3, 4], "second-trip": [5, 6, 7] });
  });

  it("may be one if the air's echo goes on beside it, in the two beams that can show that", () => {
    const peaksAt = (radial, { beam, gate }) => [
      peakOf(radial),
      ...(gate > 4 && beam % 2 === 0 && beam > 0 ? [peakOf((radial * 5) / 25)] : []),
    ];
    const header = { sampleInterval: 4e-3, coherentIntegrations: 100 };
    expect(doubtsOf(beamsIn(wind, peaksAt, { header }))).toEqual({ "second-trip": [5, 6, 7] });
  });

  it("is not, if that is 30 km up, if it is no stronger than the air below, or if a sonde has its wind", () => {
    expect(doubtsOf(layer(30, 200e-6))).not.toHaveProperty("second-trip");
    expect(doubtsOf(layer(1, 40e-6))).toEqual({});
    expect(doubtsOf(layer(30, 40e-6), { prior: priorOf(wind, 6) })).not.toHaveProperty("second-trip");
  });
});

it("a calm passes, unless its echoes show the signs of still targets", () => {
  const calm = (stillTarget) => beamsIn([0, 0, 0], () => [peakOf(0, { signs: { stillTarget } })]);
  expect(doubtsOf(calm(STRAY + 1))).toEqual({});
  expect(doubtsOf(calm(PLAIN))).toEqual({ "weak-echo": ALL });
});

it("without quality control, only the limits on error and speed remain", () => {
  const off = { qualityControl: false };
  expect(doubtsOf(changed([3], { echo: { lead: 0 }, radial: { shiftProbability: 1 }, birdShare: 1 }), off)).toEqual({});
  expect(doubtsOf(beamsIn([160, 0, 0]), { ...off, maxError: 0.1 })).toEqual({ "large-error": ALL, implausible: ALL });
});

import { describe, expect, it } from "vitest";
import { loadKernels } from "../../../src/kernel/load.ts";
import { validateObservation } from "../../../src/mod.ts";
import { windSettings } from "../../../src/options/retrieval.ts";
import { flagsOf } from "../../../src/profile/flags.ts";
import { chosenPeaks } from "../../../src/retrieval/peaks/chosen-velocities.ts";
import { detectPeaks } from "../../../src/retrieval/peaks/detect-peaks.ts";
import { isStillTarget } from "../../../src/retrieval/peaks/gains.ts";
import { sharesShift } from "../../../src/retrieval/peaks/sidelobes.ts";
import {
  FIVE_BEAMS,
  randomNumbers,
  rms,
  STEP,
  spectraRadar,
  steps,
  swinging,
  timeAt,
  velocityRadar,
} from "../../support/radars.ts";

const kernels = await loadKernels();
const ONE_BEAM = { beams: [[90, 75]], wind: [0, 0, 0], cycles: 10 };

function beamsOf(observation, options?) {
  const { dwells, site } = validateObservation(observation);
  return detectPeaks(
    kernels,
    { mode: null, clock: 0, start: 0, end: 1, dwells },
    site,
    windSettings(options),
    chosenPeaks,
  ).beams;
}
const clear = (peaks) => peaks.filter(({ significance }) => significance > 6);
const inDwells = ({ series, times }, { offset }) => [...series.velocity.subarray(offset, offset + times.length)];
/** Echoes that differ from gate to gate, as no carrier does. */
const rising = (gate) => 2 + 0.7 * gate;

describe("in spectra", () => {
  it("each echo is a peak with its velocity, width and power, the strongest first", () => {
    const echoes = (_, { gate }) => [
      { velocity: rising(gate), width: 0.5, snr: 0 },
      { velocity: -rising(gate), width: 0.9, snr: 6 },
    ];
    const [beam] = beamsOf(spectraRadar(ONE_BEAM, echoes));
    beam.peaks.forEach((peaks, gate) => {
      const moments = clear(peaks).map((peak) => [
        peak.velocity,
        Math.sqrt(peak.spectralVariance),
        Math.log10(peak.snr),
      ]);
      expect(moments).toEqual([
        [-rising(gate), 0.9, 0.6].map((value) => expect.closeTo(value, 0.8)),
        [rising(gate), 0.5, 0].map((value) => expect.closeTo(value, 0.8)),
      ]);
    });
  });

  it("the beam has the middle of each dwell, and the span of its velocity axis", () => {
    const [beam] = beamsOf(spectraRadar({ ...ONE_BEAM, cycles: 3 }));
    expect(beam.times).toEqual([10, 30, 50].map((seconds) => Date.parse(timeAt(seconds))));
    expect(beam.span).toBeCloseTo(128 * STEP, 9);
  });

  it("a peak has its velocity in each dwell, with errors that match the noise", () => {
    const velocityAt = (gate, cycle) => rising(gate % 10) + 0.1 * cycle;
    const radar = { ...ONE_BEAM, heights: steps(500, 100, 40) };
    const [beam] = beamsOf(
      spectraRadar(radar, (_, { gate, cycle }) => [{ velocity: velocityAt(gate, cycle), snr: -5 }]),
    );
    const sigmas = beam.peaks.flatMap(([peak], gate) =>
      inDwells(beam, peak).map(
        (velocity, dwell) =>
          (velocity - velocityAt(gate, dwell)) / Math.sqrt(beam.series.variance[peak.offset + dwell]),
      ),
    );
    expect(rms(sigmas)).toBeGreaterThan(0.7);
    expect(rms(sigmas)).toBeLessThan(1.3);
  });

  it("an echo across the end of the axis is one peak", () => {
    const [beam] = beamsOf(spectraRadar(ONE_BEAM, (_, { gate }) => [{ velocity: 12.7, snr: 15 - 3 * gate }]));
    for (const peaks of beam.peaks)
      expect(clear(peaks).map(({ velocity }) => (velocity + 25.6) % 25.6)).toEqual([expect.closeTo(12.7, 0.7)]);
  });

  it("noise gives no clear peak", () => {
    const [beam] = beamsOf(spectraRadar({ ...ONE_BEAM, heights: steps(500, 100, 100) }, () => []));
    expect(clear(beam.peaks.flat())).toEqual([]);
  });

  it("a burst in one dwell and gate is removed, and recorded", () => {
    const bird = ({ gate, cycle }) => (gate === 4 && cycle === 3 ? [{ velocity: -6, snr: 25 }] : []);
    const radar = spectraRadar(ONE_BEAM, (_, at) => [{ velocity: rising(at.gate), snr: 0 }, ...bird(at)]);
    const [beam] = beamsOf(radar);
    expect(clear(beam.peaks[4])).toMatchObject([{ velocity: expect.closeTo(rising(4), 0.7) }]);
    expect([...beam.flags].map(flagsOf)).toEqual(steps(0, 1, 8).map((gate) => (gate === 4 ? ["transient"] : [])));
    const unfiltered = beamsOf(radar, { transientFilter: false })[0].peaks[4];
    expect(unfiltered).toContainEqual(expect.objectContaining({ velocity: expect.closeTo(-6, 0) }));
  });

  it("minSnr leaves out the weaker peaks, and minRange the nearer gates", () => {
    const radar = spectraRadar(ONE_BEAM, (_, { gate }) => [{ velocity: rising(gate), snr: 14 - 4 * gate }]);
    const [beam] = beamsOf(radar, { minSnr: 0, minRange: 600 });
    expect(beam.peaks.map((peaks) => peaks.length)).toEqual([0, 1, 1, 1, 0, 0, 0, 0]);
    expect([...beam.flags].map(flagsOf)).toEqual([["no-data"], ...new Array(7).fill([])]);
  });
});

describe("in an instrument's velocities", () => {
  const beamWith = (values, header = {}, options?) =>
    beamsOf(
      swinging({ ...ONE_BEAM, cycles: values.length, heights: [500] }, (_, { cycle }) => ({
        velocities: [values[cycle]],
        ...header,
      })),
      options,
    )[0];
  const setsOf = (beam) => beam.peaks[0].map(({ velocity, consensus }) => [velocity, consensus.dwells]);

  it("dwells that agree are one peak at their mean, and a lone stray is none", () => {
    expect(setsOf(beamWith([3.1, 2.8, 14, 3.3, null, 2.9, 3.4]))).toEqual([[expect.closeTo(3.1, 5), 5]]);
  });

  it("two sets are two peaks, and the larger has more evidence", () => {
    const beam = beamWith([-4, 3, 3.2, -4.2, 3.4, 2.8, -4.4, 3.1]);
    expect(setsOf(beam)).toEqual([
      [expect.closeTo(3.1, 5), 5],
      [expect.closeTo(-4.2, 5), 3],
    ]);
    expect(beam.peaks[0][0].logLikelihood.noise).toBeLessThan(beam.peaks[0][1].logLikelihood.noise);
  });

  it("values on both sides of the Nyquist velocity are one peak", () => {
    const beam = beamWith([4.8, -4.9, 4.7, -4.7, 4.6], { nyquistVelocity: 5 });
    expect(beam.span).toBe(10);
    expect(setsOf(beam)).toEqual([[expect.closeTo(4.9, 5), 5]]);
  });

  it("an undeclared fill value is no peak", () => {
    expect(setsOf(beamWith([-9999, -9999, 2, -9999]))).toEqual([[2, 1]]);
  });

  it("the classic chain keeps one set, if it has its share of the dwells", () => {
    const values = [-4, 3, 3.2, -4.2, 3.4];
    expect(setsOf(beamWith(values, {}, { chain: "classic" }))).toEqual([[expect.closeTo(3.2, 5), 3]]);
    expect(setsOf(beamWith(values, {}, { chain: "classic", consensusShare: 0.7 }))).toEqual([]);
  });

  it("the input is left as it was", () => {
    const { normal } = randomNumbers(1);
    const observation = validateObservation(velocityRadar(ONE_BEAM, () => 3 * normal()));
    const before = structuredClone(observation);
    beamsOf(observation, { chain: "classic", minRange: 700 });
    expect(observation).toEqual(before);
  });
});

describe("a line with one Doppler shift in all beams", () => {
  const marksAt = (line, options?, beams = FIVE_BEAMS) => {
    const echoes = (velocity, { gate }) => [
      { velocity, snr: 6 - 2 * gate },
      ...(gate === 3 ? [{ velocity: line, snr: 10 }] : []),
    ];
    const found = beamsOf(spectraRadar({ wind: [20, 12, 2.5], beams, cycles: 4 }, echoes), options);
    return found.map(({ peaks }) => clear(peaks[3]).map(isStillTarget));
  };

  it.each([-7, -5])("at %f m/s is likely a still target, and the air's echo beside it is not", (line) => {
    expect(marksAt(line)).toEqual(new Array(5).fill([true, false]));
  });

  it("is not weighed when the clutter filter is off", () => {
    expect(marksAt(-7, { clutterFilter: false })).toEqual(new Array(5).fill([false, false]));
  });

  it("is not a wind across a pair of opposite beams, which gives them the vertical beam's shift", () => {
    const peaks = beamsOf(spectraRadar({ wind: [12, 0, 0], cycles: 4 })).flatMap(({ peaks }) => clear(peaks.flat()));
    expect(peaks).toHaveLength(40);
    expect(peaks.filter(sharesShift)).toEqual([]);
  });
});

import { describe, expect, it } from "vitest";
import { loadKernels } from "../../../src/kernel/load.ts";
import { windSettings } from "../../../src/options/retrieval.ts";
import { flagsOf } from "../../../src/profile/flags.ts";
import { invertWinds } from "../../../src/retrieval/inversion/invert-winds.ts";
import { FIVE_BEAMS, RADIANS, radialOf, steps, THREE_BEAMS } from "../../support/radars.ts";
import { beamOf, beamsIn, braggOf, HEIGHTS, peakOf, profileOf } from "../../support/records.ts";

const kernels = await loadKernels();
const WIND = [9, -6, 0.2];
const [SINE, COSINE] = [Math.sin(15 * RADIANS), Math.cos(15 * RADIANS)];

const invert = (beams, heights = [800], options?) =>
  invertWinds(kernels, beams.map(profileOf), heights, windSettings(options));
const near = ([u, v, w], digits = 4) => ({
  u: expect.closeTo(u, digits),
  v: expect.closeTo(v, digits),
  w: Number.isNaN(w) ? w : expect.closeTo(w, digits),
});
const errorOf = ({ wind }) => Math.sqrt(wind.uVariance + wind.vVariance);

/** By cofactors. */
function inverse(m) {
  const cofactor = (i, j) =>
    m[(i + 1) % 3][(j + 1) % 3] * m[(i + 2) % 3][(j + 2) % 3] -
    m[(i + 1) % 3][(j + 2) % 3] * m[(i + 2) % 3][(j + 1) % 3];
  const determinant = m[0].reduce((sum, value, j) => sum + value * cofactor(0, j), 0);
  return m.map((row, i) => row.map((_, j) => cofactor(j, i) / determinant));
}

it("the wind, its covariance and its misfit are those of weighted least squares", () => {
  const beams = [
    [0, 90],
    [20, 74],
    [130, 70],
    [200, 77],
    [290, 72],
  ];
  const [variances, errors] = [
    [0.01, 0.04, 0.02, 0.09, 0.03],
    [0.05, -0.1, 0.08, 0.2, -0.06],
  ];
  const rows = beams.map((beam, i) => ({
    bragg: braggOf(beam),
    velocity: radialOf(beam, WIND) + errors[i],
    weight: 1 / variances[i],
  }));
  const sum = (of) => rows.reduce((total, row) => total + row.weight * of(row), 0);
  const covariance = inverse([0, 1, 2].map((i) => [0, 1, 2].map((j) => sum(({ bragg }) => bragg[i] * bragg[j]))));
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const wind = covariance.map((row) => sum(({ bragg, velocity }) => dot(row, bragg) * velocity));

  const [level] = invert(
    beamsIn(WIND, (radial, { beam }) => [peakOf(radial + errors[beam], { variance: variances[beam] })], { beams }),
  );
  expect(level).toMatchObject({
    wind: {
      ...near(wind),
      uVariance: expect.closeTo(covariance[0][0], 4),
      vVariance: expect.closeTo(covariance[1][1], 4),
      wVariance: expect.closeTo(covariance[2][2], 5),
      uvCovariance: expect.closeTo(covariance[0][1], 4),
    },
    chiSquare: expect.closeTo(
      sum(({ bragg, velocity }) => (velocity - dot(bragg, wind)) ** 2),
      3,
    ),
    freedom: 2,
  });
});

it("errors grow to cover a misfit that the beams' own errors do not explain", () => {
  const [plain, misfit] = [0, 1].map(
    (bias) => invert(beamsIn(WIND, (radial, { beam }) => [peakOf(radial + (beam === 2 ? bias : 0))]))[0],
  );
  expect(misfit.wind.u - WIND[0]).toBeCloseTo(1 / (2 * SINE), 4);
  expect(errorOf(misfit)).toBeGreaterThan(2 * errorOf(plain));
});

describe("levels", () => {
  const sheared = (height) => [height / 50, 3 - height / 200, 0];

  it("between gates get a linear shear exactly, from beams whose gates lie at different heights", () => {
    const beams = THREE_BEAMS.map((beam, i) =>
      beamOf(beam, (height) => [peakOf(radialOf(beam, sheared(height)))], {
        heights: steps(400 + 30 * i, 90 + 15 * i, 8),
      }),
    );
    for (const { height, wind } of invert(beams, [555, 700, 912])) expect(wind).toMatchObject(near(sheared(height)));
  });

  it("reach half a gate beyond the last one, with a larger error, and no further", () => {
    const [below, last, beyond, far] = invert(beamsIn(WIND), [440, 1200, 1240, 1260]);
    expect(beyond.wind).toMatchObject(near(WIND));
    expect(errorOf(beyond)).toBeGreaterThan(errorOf(last));
    for (const level of [below, far]) expect(level).toMatchObject({ samples: [], absent: [], wind: { u: Number.NaN } });
  });

  it("are not interpolated across a gate without an echo", () => {
    const [level] = invert(beamsIn(WIND, (radial, { gate }) => (gate === 3 ? [] : [peakOf(radial)])));
    expect(level.samples).toEqual([]);
    expect(level.absent.map(({ gate }) => gate)).toEqual([3, 3, 3, 3, 3]);
  });
});

describe("beams that cannot give every component", () => {
  const levelFrom = (beams, options?) => invert(beamsIn(WIND, undefined, { beams }), [800], options)[0];

  it("give those that they can", () => {
    expect(levelFrom([[0, 90]]).wind).toMatchObject({ u: Number.NaN, v: Number.NaN, w: expect.closeTo(0.2, 4) });
    expect(
      levelFrom([
        [90, 75],
        [270, 75],
      ]).wind,
    ).toMatchObject({ u: expect.closeTo(9, 3), v: Number.NaN, w: expect.closeTo(0.2, 4) });
  });

  it("give u and v from two tilted beams, with an error that covers the w that was assumed", () => {
    const { wind, flags } = levelFrom(THREE_BEAMS.slice(1));
    const bias = (WIND[2] * COSINE) / SINE;
    expect(wind).toMatchObject(near([9 + bias, -6 + bias, Number.NaN]));
    expect(Math.sqrt(wind.uVariance)).toBeGreaterThan(bias);
    expect(flagsOf(flags)).toEqual(["w-assumed"]);
  });

  it("take w as zero without the vertical correction, and still report it", () => {
    const bias = (WIND[2] * COSINE) / SINE;
    expect(levelFrom(THREE_BEAMS, { verticalCorrection: false }).wind).toMatchObject(
      near([9 + bias, -6 + bias, 0.2], 3),
    );
  });
});

describe("precipitation", () => {
  const RAIN = [10, -6, -6];
  const levelWith = (airAt) =>
    invert(
      beamsIn(WIND, (radial, { beam }) => [
        ...airAt(radial, beam),
        peakOf(radialOf(FIVE_BEAMS[beam], RAIN), { isFalling: true }),
      ]),
    )[0];

  it("yields to the air's echo while that gives a good wind", () => {
    expect(levelWith((radial) => [peakOf(radial)])).toMatchObject({ scatterer: "air", wind: near(WIND) });
  });

  it.each([
    ["is missing", () => []],
    ["is seen in one beam only", (radial, beam) => (beam === 0 ? [peakOf(radial)] : [])],
    ["is too noisy", (radial) => [peakOf(radial, { variance: 1 })]],
  ])("gives the wind by itself where the air's echo %s", (_, airAt) => {
    expect(levelWith(airAt)).toMatchObject({ scatterer: "precipitation", wind: near(RAIN) });
  });
});

it("a divergence is told from w by cones at two elevations", () => {
  const divergence = 3e-4;
  const beams = [10, 60].flatMap((elevation) => steps(0, 45, 8).map((azimuth) => [azimuth, elevation]));
  const outflow = ([, elevation], height) =>
    ((divergence / 2) * height * Math.cos(elevation * RADIANS)) / Math.tan(elevation * RADIANS);
  const [level] = invert(
    beamsIn(WIND, (radial, { beam, height }) => [peakOf(radial + outflow(beams[beam], height), { variance: 1e-3 })], {
      beams,
    }),
  );
  expect(level.divergence.value / divergence).toBeCloseTo(1, 3);
  expect(level.wind).toMatchObject(near(WIND, 2));
});

describe("aspect sensitivity", () => {
  // A Gaussian beam times a Gaussian fall of reflectivity, summed over the angle from the zenith in the beam's plane.
  const [tilt, beamWidth, aspectWidth] = [10, 5, 7];
  const seenAt = (zenith) => {
    const angles = steps(zenith - 15, 0.05, 601);
    const powers = angles.map(
      (angle) =>
        2 ** (-8 * ((angle - zenith) / beamWidth) ** 2) *
        Math.exp(-((Math.sin(angle * RADIANS) / Math.sin(aspectWidth * RADIANS)) ** 2)),
    );
    const power = powers.reduce((sum, value) => sum + value);
    return { power, angle: angles.reduce((sum, angle, i) => sum + angle * powers[i], 0) / power };
  };
  const levelAt = (wavelength) => {
    const beams = FIVE_BEAMS.map(([azimuth, elevation]) => [azimuth, elevation < 90 ? 90 - tilt : 90]);
    const peaksAt = (_, { beam }) => {
      const [azimuth, elevation] = beams[beam];
      const { power, angle } = seenAt(90 - elevation);
      return [peakOf(radialOf([azimuth, 90 - angle], [30, 0, 0]), { snr: power * Math.sin(elevation * RADIANS) ** 2 })];
    };
    return invert(beamsIn([0, 0, 0], peaksAt, { beams, header: { wavelength, beamWidth } }))[0];
  };
  const factor = Math.sin(tilt * RADIANS) / Math.sin(seenAt(tilt).angle * RADIANS);

  it("is corrected at VHF", () => {
    expect(factor).toBeGreaterThan(1.08);
    expect(levelAt(6)).toMatchObject({ aspectFactor: expect.closeTo(factor, 2), wind: { u: expect.closeTo(30, 0.6) } });
  });

  it("is not looked for at UHF", () => {
    const { aspectFactor, wind } = levelAt(0.32);
    expect([aspectFactor, wind.u]).toEqual([undefined, expect.closeTo(30 / factor, 3)]);
  });
});

it("a thin layer widens the error in shear, and not in a uniform wind", () => {
  const errorIn = (wind, contrast) => {
    const beams = beamsIn(wind, (radial, { gate }) => [peakOf(radial, { snr: gate === 3 ? contrast : 1 })]);
    return errorOf(invert(beams, HEIGHTS)[3]);
  };
  const sheared = (height) => [height / 25, 0, 0];
  // The layer may lie up to half a gate off, where the wind differs by 2 m/s.
  expect(errorIn(sheared, 100)).toBeGreaterThan(1.2);
  expect(errorIn(sheared, 100)).toBeLessThan(2.1);
  expect(errorIn(WIND, 100)).toBeCloseTo(errorIn(sheared, 1), 4);
});

it.each([20, 50, 65])("the error covers the pull of a sheet that lies %i m above a level", (offset) => {
  // Each gate weighs the air and the sheet by a Gaussian in range, whose deviation is 0.35 of the 100 m between gates.
  const sheet = HEIGHTS[3] + offset;
  const ofSheet = (height) => 30 * Math.exp(-0.5 * ((sheet - height) / 35) ** 2);
  const seenHeight = (height) => (height + ofSheet(height) * sheet) / (1 + ofSheet(height));
  const beams = beamsIn(
    (height) => [seenHeight(height) / 25, 0, 0],
    (radial, { height }) => [peakOf(radial, { snr: 1 + ofSheet(height), variance: 1e-4 })],
  );
  const { wind } = invert(beams, HEIGHTS)[3];
  const ratio = Math.abs(wind.u - HEIGHTS[3] / 25) / Math.sqrt(wind.uVariance);
  expect(ratio).toBeGreaterThan(0.4);
  expect(ratio).toBeLessThan(1.3);
});

it("a strong steady w widens the error with height, as the beams part", () => {
  const heights = HEIGHTS.map((height) => 5 * height);
  const errorsIn = (w) => invert(beamsIn([9, -6, w], undefined, { heights }), heights).map(errorOf);
  const [still, wave] = [errorsIn(0.2), errorsIn(2)];
  expect(still.at(-1)).toBeCloseTo(still[0], 4);
  expect(wave[0]).toBeGreaterThan(2 * still[0]);
  expect(wave.at(-1)).toBeGreaterThan(2 * wave[0]);
});

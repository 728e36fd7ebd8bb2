import { describe, expect, it } from "vitest";
import { groupIntoBeams, isBistatic, isSameLink, isVertical, placeGates } from "../../src/observation/beams.ts";
import { RADIANS, randomNumbers, steps, THREE_BEAMS, timeAt } from "../support/radars.ts";

const RANGES = [500, 600, 700];
const REMOTE = { east: 1200, north: 0, up: 0 };

const dwellAt = (azimuth, elevation, { ranges = RANGES, ...others } = {}) => ({
  time: timeAt(0),
  azimuth,
  elevation,
  ranges,
  velocities: { shape: [ranges.length], data: new Float32Array(ranges.length) },
  ...others,
});
const sizesOf = (dwells) => groupIntoBeams(dwells, {}).map((beam) => beam.dwells.length);

describe("dwells are one beam", () => {
  it("if their pointing jitters by tenths of a degree", () => {
    const { uniform } = randomNumbers(1);
    const dwells = steps(0, 0, 20).flatMap(() =>
      THREE_BEAMS.map(([azimuth, elevation]) => dwellAt(azimuth + uniform() - 0.5, elevation - 0.4 * uniform())),
    );
    expect(sizesOf(dwells)).toEqual([20, 20, 20]);
  });

  it("at the zenith, whatever their azimuths", () => {
    expect(sizesOf([dwellAt(0, 90), dwellAt(135, 90), dwellAt(270, 89.8)])).toEqual([3]);
  });

  it("with their mean pointing, across north too, and their mean ranges", () => {
    const [{ header }, ...others] = groupIntoBeams(
      [dwellAt(359.4, 75.2), dwellAt(0.2, 74.6, { ranges: [501, 601, 701] })],
      {},
    );
    expect(others).toEqual([]);
    expect(header).toEqual({
      time: timeAt(0),
      azimuth: expect.closeTo(359.8, 1),
      elevation: expect.closeTo(74.9, 2),
      ranges: [500.5, 600.5, 700.5],
    });
  });

  it("with the longest one's gates, if some stop short", () => {
    const [beam, ...others] = groupIntoBeams([dwellAt(0, 75, { ranges: [500, 600] }), dwellAt(0, 75)], {});
    expect(others).toEqual([]);
    expect(beam.points.map(({ range }) => range)).toEqual(RANGES.map((range) => expect.closeTo(range, 6)));
  });
});

describe("dwells are different beams", () => {
  it.each([
    ["a degree apart in a low scan", dwellAt(10, 2), dwellAt(11, 2)],
    ["at low elevations that give other heights", dwellAt(10, 0.5), dwellAt(10, 0.9)],
    ["with other gates", dwellAt(0, 75), dwellAt(0, 75, { ranges: [550, 650, 750] })],
    ["with another receiver", dwellAt(0, 90), dwellAt(0, 90, { receiver: REMOTE })],
    [
      "with the narrow beam at the other end",
      dwellAt(0, 90, { receiver: REMOTE }),
      dwellAt(0, 90, { receiver: REMOTE, beamOrigin: "receiver" }),
    ],
  ])("%s", (_, first, second) => {
    expect(sizesOf([first, second, first])).toEqual([2, 1]);
  });

  it("if their spectra have other velocity axes, but not for a rounding error", () => {
    const spectraAt = (sampleInterval) => {
      const { velocities, ...header } = dwellAt(0, 75);
      return { ...header, wavelength: 0.32, sampleInterval, spectra: { shape: [3, 8], data: new Float32Array(24) } };
    };
    expect(sizesOf([0.007, Math.fround(0.007), 0.008].map(spectraAt))).toEqual([2, 1]);
  });

  it("up to a limit, past which the period is refused", () => {
    const dwells = steps(0, 1, 4097).map((i) =>
      dwellAt(0, 75, { ranges: [100 * 1.05 ** (i % 64)], receiver: { ...REMOTE, east: i >> 6 } }),
    );
    expect(() => groupIntoBeams(dwells, {})).toThrow(/more than 4096 beams/);
  });
});

describe("gates", () => {
  it("are listed from the lowest up, with their places in the dwell", () => {
    const { points, order } = placeGates(dwellAt(90, 60, { ranges: [700, 500, 600] }), {});
    expect(order).toEqual([1, 2, 0]);
    expect(points.map(({ height }) => height)).toEqual(
      RANGES.map((r) => expect.closeTo(r * Math.sin(60 * RADIANS), 6)),
    );
  });

  it("at or before the direct signal are left out", () => {
    const { points, order } = placeGates(dwellAt(0, 90, { receiver: REMOTE, ranges: [500, 600, 900] }), {});
    expect(order).toEqual([2]);
    // A right triangle of 500, 1200 and 1300 m has a path of 1800 m.
    expect(points[0].height).toBeCloseTo(500, 6);
  });

  it("are not taken from an earlier beam that had as many", () => {
    const heightAt = (range) => placeGates(dwellAt(0, 90, { ranges: [range] }), {}).points[0].height;
    expect([300, 400, 300].map(heightAt)).toEqual([300, 400, 300]);
  });

  it("of a low beam lie over an earth of 4/3 its radius", () => {
    const [range, radius] = [100_000, (4 / 3) * 6_371_000];
    const [{ height, bragg }] = placeGates(dwellAt(90, 1, { ranges: [range] }), {}).points;
    // Doviak and Zrnić 1993, eq. 2.28.
    expect(height).toBeCloseTo(
      Math.sqrt(range ** 2 + radius ** 2 + 2 * range * radius * Math.sin(RADIANS)) - radius,
      3,
    );
    const turn = Math.atan((range * Math.cos(RADIANS)) / (radius + range * Math.sin(RADIANS)));
    expect(bragg[2]).toBeCloseTo(Math.sin(RADIANS + turn), 9);
  });
});

it("a beam within 3° of the zenith is vertical", () => {
  const tilted = (angle) => isVertical([Math.sin(angle * RADIANS), 0, Math.cos(angle * RADIANS)]);
  expect([0, 2.9, 3.1, 15].map(tilted)).toEqual([true, true, false, false]);
});

it("a link is bistatic only if its ends differ", () => {
  const links = [{}, { transmitter: REMOTE }, { transmitter: REMOTE, receiver: { ...REMOTE } }, { receiver: REMOTE }];
  expect(links.map(isBistatic)).toEqual([false, false, false, true]);
});

it("a link is the same with its ends stated or left to their defaults", () => {
  const link = { azimuth: 0, elevation: 75 };
  const site = { east: 0, north: 0, up: 0 };
  expect(isSameLink({ ...link, transmitter: REMOTE }, { ...link, transmitter: REMOTE, receiver: REMOTE })).toBe(true);
  expect(isSameLink({ ...link, receiver: REMOTE }, { ...link, transmitter: site, receiver: REMOTE })).toBe(true);
  expect(isSameLink(link, { ...link, azimuth: 90 })).toBe(false);
});

it("places gates anew when the caller has changed its list of ranges", () => {
  const header = { time: timeAt(0), azimuth: 17, elevation: 90, ranges: [500, 600] };
  placeGates(header, {});
  header.ranges[1] = 900;
  expect(placeGates(header, {}).points[1].height).toBeCloseTo(900, 3);
});

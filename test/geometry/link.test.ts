import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LinkGeometry } from "../../src/geometry/link.ts";
import { toEarthFixed, toGeodetic } from "../../src/geometry/wgs84.ts";
import { retrieveWinds } from "../../src/mod.ts";
import { lacksShared, sharedPath } from "../support/needs.ts";
import { observationOf, RADIANS, timeAt } from "../support/radars.ts";

const at = (east, north, up = 0) => ({ east, north, up });
const WAVELENGTH = 0.33;
const WIND = [7, -4, 0.6];
const [U, V, W] = WIND;

/** The link whose narrow beam goes from `transmitter` to `point`, and the range of that point. */
function aim(transmitter, receiver, point) {
  const [east, north, up] = [point.east - transmitter.east, point.north - transmitter.north, point.up - transmitter.up];
  const back = Math.hypot(point.east - receiver.east, point.north - receiver.north, point.up - receiver.up);
  const elevation = Math.atan2(up, Math.hypot(east, north)) / RADIANS;
  const link = { azimuth: Math.atan2(east, north) / RADIANS, elevation, transmitter, receiver };
  return { link, range: (Math.hypot(east, north, up) + back) / 2 };
}

function dopplerAt(transmitter, receiver, point) {
  const { link, range } = aim(transmitter, receiver, point);
  const { bragg } = new LinkGeometry(link, {}).atRange(range);
  return (-2 * (bragg[0] * U + bragg[1] * V + bragg[2] * W)) / WAVELENGTH;
}

describe("Waterman's special cases, with the path running east", () => {
  const tilt = 20 * RADIANS;
  const across = at(0, 3000 * Math.sin(tilt), 3000 * Math.cos(tilt));
  const projected = V * Math.sin(tilt) + W * Math.cos(tilt);

  it("monostatic", () => {
    expect(dopplerAt(at(0, 0), at(0, 0), across)).toBeCloseTo((-2 / WAVELENGTH) * projected, 9);
  });

  it("bistatic, in the plane across mid-path", () => {
    const halfScatterAngle = Math.atan2(3000, 5000);
    const expected = ((-2 * Math.sin(halfScatterAngle)) / WAVELENGTH) * projected;
    expect(dopplerAt(at(-5000, 0), at(5000, 0), across)).toBeCloseTo(expected, 9);
  });

  it("bistatic, in the great-circle plane", () => {
    const [near, far] = [Math.atan2(2000, 1500), Math.atan2(2000, 8500)];
    const expected = (-U * (Math.cos(near) - Math.cos(far)) - W * (Math.sin(near) + Math.sin(far))) / WAVELENGTH;
    expect(dopplerAt(at(0, 0), at(10000, 0), at(1500, 0, 2000))).toBeCloseTo(expected, 9);
  });
});

it("gives half the rate of change of the path, whichever end steers the beam", () => {
  const metres = (least, most) => fc.integer({ min: least, max: most });
  const place = (low, high) =>
    fc.record({ east: metres(-9000, 9000), north: metres(-9000, 9000), up: metres(low, high) });
  const distance = (a, b, seconds) =>
    Math.hypot(a.east + U * seconds - b.east, a.north + V * seconds - b.north, a.up + W * seconds - b.up);
  const property = fc.property(place(-200, 200), place(-200, 200), place(500, 9000), (one, other, point) => {
    const halfPath = (seconds) => (distance(point, one, seconds) + distance(point, other, seconds)) / 2;
    const { link, range } = aim(one, other, point);
    for (const steered of [link, { ...link, transmitter: other, receiver: one, beamOrigin: "receiver" }]) {
      const { bragg, height } = new LinkGeometry(steered, {}).atRange(range);
      expect(height).toBeCloseTo(point.up, 4);
      expect(bragg[0] * U + bragg[1] * V + bragg[2] * W).toBeCloseTo((halfPath(0.001) - halfPath(-0.001)) / 0.002, 6);
    }
  });
  fc.assert(property, { seed: 1 });
});

describe("the errors of u, v and w for unit error in each radial velocity", () => {
  const errorsOf = async (links) => {
    const dwells = links.map(({ link, range }, i) => ({
      ...link,
      time: timeAt(i),
      ranges: [range],
      velocities: [0],
      errors: [1],
    }));
    const [{ levels }] = await retrieveWinds(observationOf(dwells));
    // A lone velocity is also allowed 0.15 m/s of gusts.
    return ["uError", "vError", "wError"].map((name) => levels[0][name] / Math.hypot(1, 0.15));
  };
  const origin = at(0, 0);

  it.each([
    [0.2, 14.4],
    [1 / 3, 8.8],
    [0.6, 5.3],
    [1, 3.7],
    [2, 2.8],
  ])("a hybrid with baseline / height %f: %f", async (ratio, error) => {
    const receivers = [origin, at(3000 * ratio, 0), at(0, 3000 * ratio)];
    const errors = await errorsOf(receivers.map((receiver) => aim(origin, receiver, at(0, 0, 3000))));
    expect(errors).toEqual([expect.closeTo(error, 1), expect.closeTo(error, 1), expect.closeTo(1, 4)]);
  });

  it.each([
    [3, 5.4],
    [5, 2.7],
  ])("%i beams at 15°: %f", async (beams, error) => {
    const out = 3000 * Math.tan(15 * RADIANS);
    const points = [at(0, 0, 3000), at(out, 0, 3000), at(0, out, 3000), at(-out, 0, 3000), at(0, -out, 3000)];
    const [u, v] = await errorsOf(points.slice(0, beams).map((point) => aim(origin, origin, point)));
    expect([u, v]).toEqual([expect.closeTo(error, 1), expect.closeTo(error, 1)]);
  });
});

describe("WGS84", () => {
  it("has the defined axes, and converts both ways", () => {
    expect(toEarthFixed({ latitude: 0, longitude: 90, altitude: 10 })[1]).toBeCloseTo(6378147, 6);
    expect(toEarthFixed({ latitude: 90, longitude: 0, altitude: 0 })[2]).toBeCloseTo(6356752.314245, 5);
    for (const latitude of [-90, -45.5, 0, 12, 89.999]) {
      const found = toGeodetic(toEarthFixed({ latitude, longitude: 33, altitude: 12000 }));
      expect([found.latitude, found.altitude]).toEqual([expect.closeTo(latitude, 9), expect.closeTo(12000, 5)]);
    }
  });

  it("measures height and wind from the ground below a distant volume", () => {
    // The equator is a circle, so plane trigonometry gives the answer.
    const site = { latitude: 0, longitude: 10, altitude: 0 };
    const [radius, distance, elevation] = [6378137, 150000, 2 * RADIANS];
    const [along, up] = [distance * Math.cos(elevation), radius + distance * Math.sin(elevation)];
    const { height, bragg } = new LinkGeometry({ azimuth: 90, elevation: 2, transmitter: site }, site).atRange(
      distance,
    );
    expect(height).toBeCloseTo(Math.hypot(along, up) - radius, 4);
    expect(bragg[2]).toBeCloseTo(Math.sin(elevation + Math.atan2(along, up)), 9);
    expect(bragg[1]).toBeCloseTo(0, 9);
  });
});

describe.skipIf(lacksShared("data/codar"))("a real bistatic ocean radar", () => {
  it("has the vendor's direction of the Bragg vector in every cell", () => {
    const text = readFileSync(sharedPath("data/codar/ELTm_BRLO_2020_10_01_0000.euv"), "utf8");
    const placeOf = (key) => {
      const [latitude, longitude] = text
        .match(new RegExp(`%${key}:(.*)`))[1]
        .trim()
        .split(/\s+/)
        .map(Number);
      return { latitude, longitude, altitude: 0 };
    };
    const [site, transmitter] = [placeOf("Origin"), placeOf("TransmitterLocation")];
    const baseline = new LinkGeometry(
      { azimuth: 0, elevation: 0, transmitter, receiver: site, beamOrigin: "receiver" },
      site,
    ).atDistance(0).fromBroadEnd;
    const cells = text
      .split("%TableStart:")[1]
      .split("%TableEnd")[0]
      .split("\n")
      .filter((line) => /^\s+-?\d/.test(line));
    expect(cells).toHaveLength(540);
    for (const cell of cells) {
      const values = cell.trim().split(/\s+/).map(Number);
      const { link, range } = aim(at(-baseline[0], -baseline[1]), at(0, 0), at(1000 * values[11], 1000 * values[12]));
      const { bragg } = new LinkGeometry(link, {}).atRange(range);
      const difference = ((Math.atan2(-bragg[0], -bragg[1]) / RADIANS - values[16] + 900) % 360) - 180;
      expect(Math.abs(difference)).toBeLessThan(0.06);
    }
  });
});

import { expect, it } from "vitest";
import { LinkGeometry } from "../../src/geometry/link.ts";
import { wideVolumeShift } from "../../src/geometry/wide-volume.ts";

const RADIANS = Math.PI / 180;

/** Sums the bistatic radar equation over a lattice of air, with a Gaussian beam and a gate far thinner than it. */
function integrated(point, receiver, width) {
  const centre = point.fromNarrowEnd;
  const distance = Math.hypot(...centre);
  const [reach, steps, depth] = [2.4 * width * distance, 70, 0.02 * width * distance];
  const sums = [0, 0, 0, 0];
  let total = 0;
  const offsets = Array.from({ length: 2 * steps + 1 }, (_, i) => (reach * (i - steps)) / steps);
  for (const dx of offsets)
    for (const dy of offsets)
      for (const dz of offsets) {
        const at = [centre[0] + dx, centre[1] + dy, centre[2] + dz];
        const back = [at[0] - receiver.east, at[1] - receiver.north, at[2]];
        const [r1, r2] = [Math.hypot(...at), Math.hypot(...back)];
        const gate = ((r1 + r2) / 2 - point.range) / depth;
        if (Math.abs(gate) > 5) continue;
        const off = Math.acos(Math.min(1, (at[0] * centre[0] + at[1] * centre[1] + at[2] * centre[2]) / r1 / distance));
        const bragg = at.map((part, i) => (part / r1 + back[i] / r2) / 2);
        const lit = 2 ** (-4 * (off / width) ** 2) * Math.exp(-(gate ** 2) / 2);
        const power = (lit * Math.hypot(...bragg) ** (-11 / 3)) / (r1 * r2) ** 2;
        for (const [i, value] of [...bragg, at[2]].entries()) sums[i] += power * value;
        total += power;
      }
  return { bragg: point.bragg.map((part, i) => sums[i] / total - part), height: sums[3] / total - centre[2] };
}

it.each([
  [{ azimuth: 0, elevation: 90 }, { east: 1500, north: 0, up: 0 }, 1000],
  [{ azimuth: 0, elevation: 90 }, { east: -500, north: 1400, up: 0 }, 3000],
  [{ azimuth: 60, elevation: 35 }, { east: 4000, north: 0, up: 0 }, 2500],
])("gives the means of an integral over the volume for the beam %j and the receiver %j", (beam, receiver, distance) => {
  const point = new LinkGeometry({ ...beam, receiver }, {}).atDistance(distance);
  const [found, wanted] = [wideVolumeShift(point, 9 * RADIANS), integrated(point, receiver, 9 * RADIANS)];
  const miss = Math.hypot(...found.bragg.map((part, i) => part - wanted.bragg[i]));
  expect(miss / Math.hypot(...wanted.bragg)).toBeLessThan(0.06);
  expect(Math.abs(found.height - wanted.height)).toBeLessThan(0.1 * Math.abs(wanted.height) + 0.3);
});

it("shortens a monostatic Bragg vector by the mean cosine of the rays, without turning it", () => {
  const point = new LinkGeometry({ azimuth: 30, elevation: 75 }, {}).atDistance(2000);
  const variance = (6 * RADIANS) ** 2 / (8 * Math.LN2);
  const { bragg } = wideVolumeShift(point, 6 * RADIANS);
  expect(bragg).toEqual(point.bragg.map((part) => expect.closeTo(-variance * part, 5)));
});

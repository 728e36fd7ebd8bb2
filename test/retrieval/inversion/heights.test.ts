import { expect, it } from "vitest";
import { retrieveWinds } from "../../../src/mod.ts";
import { observationOf, RADIANS, steps, timeAt } from "../../support/radars.ts";

it("gives a steered hybrid a level for each height that its receivers point at", async () => {
  const heights = steps(400, 200, 12);
  const [baseline, wind] = [1500, [9, -4, 0]];
  const dwells = heights.flatMap((height, turn) => {
    const time = timeAt(20 * turn);
    const slant = Math.hypot(baseline, height);
    const remote = [0, 1].map((axis) => ({
      time,
      receiver: { east: axis === 0 ? baseline : 0, north: axis === 1 ? baseline : 0, up: 0 },
      beamOrigin: "receiver",
      azimuth: axis === 0 ? 270 : 180,
      elevation: Math.atan2(height, baseline) / RADIANS,
      ranges: [(height + slant) / 2],
      velocities: [(-wind[axis] * baseline) / slant / 2],
    }));
    return [{ time, azimuth: 0, elevation: 90, ranges: [height], velocities: [0] }, ...remote];
  });
  const [{ levels }] = await retrieveWinds(observationOf(dwells));
  expect(levels.map(({ height }) => Math.round(height))).toEqual(heights);
  for (const level of levels) expect(level).toMatchObject({ u: expect.closeTo(9, 1), v: expect.closeTo(-4, 1) });
});

import { expect, it } from "vitest";
import { retrieveWinds, validateObservation } from "../../src/mod.ts";
import { restoredSizes, restoreOmittedGates } from "../../src/observation/omitted-gates.ts";
import { randomNumbers, steps, timeAt, velocityRadar } from "../support/radars.ts";

const GAP = Number.NaN;
/** Dwells of one beam. Each velocity is a hundredth of its range. */
const dwellsAt = (...lists) =>
  validateObservation({
    dwells: lists.map((ranges, i) => ({
      time: timeAt(i),
      azimuth: 0,
      elevation: 75,
      ranges,
      velocities: ranges.map((range) => range / 100),
      snr: ranges.map(() => 7),
    })),
  }).dwells;
const velocitiesOf = (dwells) => dwells.map(({ velocities }) => [...velocities.data]);

it("gates that were left out come back empty, from the beam's lowest to each dwell's highest", () => {
  const dwells = dwellsAt([100, 200, 300, 600], [200, 500], [300]);
  const restored = restoreOmittedGates(dwells);
  expect(restored.map(({ ranges }) => ranges)).toEqual([6, 5, 3].map((count) => steps(100, 100, count)));
  expect(velocitiesOf(restored)).toEqual([
    [1, 2, 3, GAP, GAP, 6],
    [GAP, 2, GAP, GAP, 5],
    [GAP, GAP, 3],
  ]);
  expect([...restored[1].snr.data]).toEqual([GAP, 7, GAP, GAP, 7]);
  expect(restoredSizes(dwells)).toEqual([6, 5, 3]);
});

it("ranges that were rounded keep their values", () => {
  const [first, second] = restoreOmittedGates(dwellsAt([310, 930, 1550, 2170, 3420], [930, 2800]));
  expect(first.ranges).toEqual([310, 930, 1550, 2170, 2800, 3420]);
  expect(second.ranges).toEqual(first.ranges.slice(0, 5));
});

it.each([
  ["are uneven in the same way in every dwell", [100, 200, 300, 500, 900], [100, 200, 300, 500, 900]],
  ["lie on no grid", [100, 200, 350, 575], [100, 200, 350]],
  ["stop sooner in one dwell", steps(100, 100, 8), steps(100, 100, 5)],
  ["are twice as far apart in another mode", steps(100, 100, 8), steps(100, 200, 6)],
  ["would fill little of their grid", [100, 101, 9000], [100, 101]],
  ["are listed downward", [600, 300, 200, 100], [500, 200]],
])("gates stay as they are if they %s", (_, ...lists) => {
  const dwells = dwellsAt(...lists);
  expect(restoreOmittedGates(dwells)).toEqual(dwells);
});

it("a table gives the same winds with and without its empty rows", async () => {
  const random = randomNumbers(1);
  const radar = { wind: (height) => [5 + height / 200, -3, 0.1], cycles: 3, heights: steps(500, 100, 30) };
  const whole = velocityRadar(radar, (velocity, { cycle, gate }) =>
    (cycle > 0 || gate > 1) && gate < 29 && random.uniform() < 0.3 ? null : velocity + 0.2 * random.normal(),
  );
  const dwells = whole.dwells.map(({ ranges, velocities, ...header }) => ({
    ...header,
    ranges: ranges.filter((_, gate) => velocities[gate] !== null),
    velocities: velocities.filter((velocity) => velocity !== null),
  }));
  const [expected, found] = await Promise.all([whole, { ...whole, dwells }].map((one) => retrieveWinds(one)));
  const windsOf = (profiles) =>
    profiles.flatMap(({ mode, levels }) =>
      levels.map(({ height, u, quality }) => [mode, height, u?.toFixed(6), quality]),
    );
  expect(windsOf(found)).toEqual(windsOf(expected));
  expect(found[0].levels.filter(({ quality }) => quality === "good").length).toBeGreaterThan(20);
});

import { expect, it } from "vitest";
import { unnamedModes } from "../../src/observation/modes.ts";
import { RADIANS, steps, THREE_BEAMS } from "../support/radars.ts";

/** One dwell of each beam, with gates `spacing` metres apart in height. */
const cycle = (spacing, pulseWidth?, beams = THREE_BEAMS) =>
  beams.map(([azimuth, elevation]) => ({
    azimuth,
    elevation,
    pulseWidth,
    ranges: steps(300, spacing, 4).map((height) => height / Math.sin(elevation * RADIANS)),
  }));
const namesOf = (...cycles) => unnamedModes(cycles.flat()).map(({ mode, dwells }) => [mode, dwells.length]);

it("modes are named for their pulses, and keep their dwells in order", () => {
  const [low, high, lowAgain] = [cycle(60, 4e-7), cycle(200, 1.4e-6), cycle(60, 4e-7)];
  expect(unnamedModes([...low, ...high, ...lowAgain])).toEqual([
    { mode: "400ns", dwells: [...low, ...lowAgain] },
    { mode: "1400ns", dwells: high },
  ]);
});

it.each([
  ["no pulse is stated", undefined, undefined],
  ["only some dwells state a pulse", 4e-7, undefined],
  ["the pulse is the same", 4e-7, 4e-7],
])("modes are named for their gates where %s", (_, low, high) => {
  expect(namesOf(cycle(60, low), cycle(200, high))).toEqual([
    ["60m", 3],
    ["200m", 3],
  ]);
});

it("a name does not depend on which beam comes first", () => {
  expect(namesOf(cycle(60).reverse(), cycle(200).reverse())).toEqual(namesOf(cycle(60), cycle(200)));
});

it("three modes are told apart", () => {
  expect(namesOf(cycle(60), cycle(120), cycle(500)).map(([name]) => name)).toEqual(["60m", "120m", "500m"]);
});

it("a mode that only the vertical beam has is a mode of its own", () => {
  expect(namesOf(cycle(100, 7e-7), cycle(30, 2e-7, [[0, 90]]))).toEqual([
    ["700ns", 3],
    ["200ns", 1],
  ]);
});

it("beams that each have their own gates or pulse are one mode", () => {
  const tilted = [
    [0, 45],
    [90, 45],
  ];
  expect(namesOf(cycle(100, 4e-7, [[0, 90]]), cycle(100, 7e-7, tilted))).toEqual([[null, 3]]);
});

it("dwells of one setting, or of one gate, have no name", () => {
  expect(namesOf(cycle(60, 4e-7), cycle(60, 4.1e-7))).toEqual([[null, 6]]);
  expect(namesOf(cycle(60).map((dwell) => ({ ...dwell, ranges: [500] })))).toEqual([[null, 3]]);
});

it("a lidar and a radar are two modes, though they share no beam", () => {
  const radar = cycle(60).map((dwell) => ({ ...dwell, frequency: 915e6 }));
  const lidar = cycle(60, undefined, [[45, 60]]).map((dwell) => ({ ...dwell, wavelength: 1.54e-6 }));
  expect(namesOf(radar, lidar)).toEqual([
    ["328mm", 3],
    ["1540nm", 1],
  ]);
});

import { expect, it } from "vitest";
import { readObservation } from "../../../src/mod.ts";

const HEADER = ["HeaderSize=4", "ScanAngle (°)=30.000", "DirectionOffset (°)=5.000", "CNRThreshold=-22.000"];
const TITLES = ["Timestamp", "Position", "100m CNR (dB)", "100m Radial Wind Speed (m/s)"];
const fileOf = (...rows) =>
  new TextEncoder().encode([...HEADER, ...[TITLES, ...rows].map((cells) => cells.join("\t")), ""].join("\r\n"));

it("reads a WindCube's rays, whose heights are vertical and whose speeds are toward the lidar", async () => {
  const { dwells } = await readObservation(
    fileOf(
      ["2026/03/01 12:00:00.00", "90", "-10", "2.5"],
      ["2026/03/01 12:00:01.00", "V", "-10", "-0.5"],
      ["2026/03/01 12:00:02.00", "180", "-30", "7"],
    ),
  );
  expect(dwells.map((dwell) => [dwell.azimuth, dwell.elevation, dwell.ranges[0], dwell.velocities.data[0]])).toEqual([
    [95, 60, expect.closeTo(115.47, 2), -2.5],
    [0, 90, 100, 0.5],
    [185, 60, expect.closeTo(115.47, 2), Number.NaN],
  ]);
});

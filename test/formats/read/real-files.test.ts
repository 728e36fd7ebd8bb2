import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { estimateMoments, readObservation, retrieveWinds } from "../../../src/mod.ts";
import { lacksShared, lacksTool, sharedPath } from "../../support/needs.ts";
import { near, refusalOf } from "./samples.ts";

function pathOf(folder, start) {
  const path = sharedPath(`data/${folder}`);
  return join(
    path,
    readdirSync(path).find((name) => name.startsWith(start)),
  );
}

function compressedCopy(path) {
  const folder = mkdtempSync(join(tmpdir(), "braggwind-read-"));
  try {
    execFileSync("nccopy", ["-k", "nc4", "-d", "4", "-s", path, join(folder, "copy.nc")]);
    return readFileSync(join(folder, "copy.nc"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describe.skipIf(lacksShared("data") || lacksTool("ncgen", "-h"))("real files", () => {
  describe.each([
    ["classic", readFileSync],
    ["netCDF-4", compressedCopy],
  ])("as %s", (_, load) => {
    it("the MST radar's dwell has the echoes that plain NumPy finds", async () => {
      const [{ gates }] = await estimateMoments(await readObservation(load(pathOf("aberystwyth", "radar"))));
      const strong = gates.filter(({ snr }) => snr !== null && snr > 0);
      const velocities = strong.map(({ velocity }) => velocity);
      expect(Math.abs(strong.length - 53)).toBeLessThanOrEqual(3);
      expect(Math.abs(strong.at(-1).height - 16_000)).toBeLessThan(500);
      expect([Math.min(...velocities), Math.max(...velocities)]).toEqual(near([-0.71, 0.52], 1));
    });

    it("the ARM lidar's scan gives the wind of plain least squares", async () => {
      const [{ levels }] = await retrieveWinds(await readObservation(load(pathOf("arm", "sgpdlppi"))));
      const { u, v, w } = levels.find(({ height }) => Math.abs(height - 915 * Math.sin(Math.PI / 3)) < 1);
      expect([u, v, w]).toEqual(near([-0.64, 4.57, 0.05], 1));
    });

    it("the radiosonde is refused as one", async () => {
      expect((await refusalOf(load(pathOf("arm", "sgpsonde")))).message).toMatch(/radiosonde/);
    });
  });

  it("the PSL file has both oblique radials just where the vendor has a wind", async () => {
    const { dwells } = await readObservation(readFileSync(pathOf("noaa-psl", "ctd21125")));
    const oblique = dwells
      .filter(({ elevation }) => elevation < 89)
      .map(({ velocities }) => Array.from(velocities.data));
    const pairs = oblique.flatMap((first, i) =>
      i % 2 ? [] : first.map((velocity, gate) => velocity + oblique[i + 1][gate]),
    );
    expect(pairs.filter(Number.isFinite)).toHaveLength(224);
    expect(new Set(dwells.map(({ time, mode }) => time + mode)).size).toBe(8);
  });

  it("the RASS file is refused as one", async () => {
    expect((await refusalOf(readFileSync(pathOf("noaa-psl", "ctd22187")))).message).toMatch(/RASS/);
  });
});

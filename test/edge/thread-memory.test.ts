import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { startNode } from "../../scripts/servers.ts";
import { writeObservation } from "../../src/mod.ts";
import { lacksTool } from "../support/needs.ts";
import { observation, problemOf, upload } from "./support.ts";

/** The spectra are one chunk, compressed at zlib's level 6. */
async function netcdf4() {
  const folder = mkdtempSync(join(tmpdir(), "braggwind-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [classic, packed] = ["classic.nc", "packed.nc"].map((name) => join(folder, name));
  writeFileSync(classic, await writeObservation(observation, { format: "netcdf" }));
  execFileSync("nccopy", ["-k", "nc4", "-d", "6", "-c", `dwell/${observation.dwells.length}`, classic, packed]);
  return readFileSync(packed);
}

function startOfChunk(bytes, leastLength) {
  const header = Buffer.of(0x78, 0x9c);
  for (let at = bytes.indexOf(header); at >= 0; at = bytes.indexOf(header, at + 1)) {
    try {
      if (inflateSync(bytes.subarray(at), { info: true }).engine.bytesWritten >= leastLength) return at;
    } catch {
      // The two bytes were there by chance.
    }
  }
  throw new Error("No chunk is that long.");
}

test.skipIf(lacksTool("ncdump"))("a netCDF-4 chunk may not inflate without bound, nor spoil the next", async () => {
  const server = await startNode({ BRAGGWIND_LIMITS: "bytes=3e6,values=1e6" }, ["--threads", "1"]);
  onTestFinished(() => server.stop());
  const post = (body) => fetch(`${server.url}/v1/winds`, upload(body));
  const good = await netcdf4();
  const before = await (await post(good)).json();
  expect(before.format).toBe("braggwind-profiles");

  const zeros = deflateSync(new Uint8Array(1.5e8));
  const bomb = Buffer.from(good);
  bomb.set(zeros, startOfChunk(good, zeros.length));
  await problemOf(post(bomb), 413);
  expect(await (await post(good)).json()).toEqual(before);
});

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { meteors } from "../../support/meteors.ts";
import { lacksTool } from "../../support/needs.ts";
import { roughly } from "../../support/roughly.ts";
import { command } from "./command.ts";
import { dwells, file, fileWith, result, withFile } from "./site.ts";
import { eventually, inEachBrowser, named, scratchFolder } from "./visit.ts";

/** The file in nine parts of ten minutes. */
const parts = Object.fromEntries(
  Array.from({ length: 9 }, (_, i) => [`${i}.json`, fileWith({ dwells: dwells.slice(10 * i, 10 * i + 10) })]),
);

/** A .npy file of float64 zeros. */
function npy(shape) {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(", ")}), }`.padEnd(117);
  const values = Buffer.alloc(8 * shape.reduce((a, b) => a * b));
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, "latin1"), values]);
}

inEachBrowser("files on the page", (open, browser) => {
  it("are joined when chosen in the dialog", async () => {
    const [early, late] = [dwells.slice(0, 40), dwells.slice(40)].map((part) => fileWith({ dwells: part }));
    const folder = scratchFolder({ "late.json.gz": gzipSync(late), "early.json": early });
    const page = await open();
    await (await page.tab.$("#files")).uploadFile(join(folder, "late.json.gz"), join(folder, "early.json"));
    await page.reach("done", "2 files");
    expect(await page.winds()).toEqual({ ...roughly(result), inputs: expect.any(Array) });
  });

  it("may be a meteor radar's detections", async () => {
    const folder = scratchFolder({ "meteors.json": JSON.stringify({ detections: meteors() }) });
    const page = await open();
    await (await page.tab.$("#files")).uploadFile(join(folder, "meteors.json"));
    await page.reach("done", "meteors.json");
    expect((await page.winds()).profiles[0].levels).toMatchObject([{ height: 90e3, u: expect.closeTo(40) }]);
  });

  // WebDriver BiDi has no way to drag a folder in from outside.
  if (browser === "Chromium") {
    it("come from a dropped folder, and each of their modes is offered", async () => {
      const modes = ["high", "low"].map((mode) => [
        `${mode}.json`,
        fileWith({ dwells: dwells.map((dwell) => ({ ...dwell, mode })) }),
      ]);
      const folder = scratchFolder({ ...Object.fromEntries(modes), ".DS_Store": "not data" });
      const page = await open();
      const session = await page.tab.createCDPSession();
      const data = { items: [], files: [folder], dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"]) {
        await session.send("Input.dispatchDragEvent", { type, x: 600, y: 30, data });
      }
      await page.reach("done", "2 files: 6 profiles");
      expect(await page.count("#overview rect.panel")).toBe(2);
      await page.tab.select("#mode", "low");
      await eventually(() => page.titleOf("#spectra")).toContain("mode low");
    });
  }

  it.skipIf(lacksTool("ncdump"))("may be netCDF-4", async () => {
    const folder = scratchFolder({ "classic.nc": command(["convert", "-", "--format", "netcdf"], file) });
    execFileSync("nccopy", ["-k", "nc4", "-d", "4", "classic.nc", "packed.nc"], { cwd: folder });
    const page = await open();
    await page.drop({ "packed.nc": readFileSync(join(folder, "packed.nc")) });
    await page.reach("done", "packed.nc");
    expect(await page.winds()).toEqual({ ...roughly(result), inputs: expect.any(Array) });
  });

  it("may be NumPy arrays, each with its description", async () => {
    const descriptionAt = (time) =>
      JSON.stringify({
        holds: "velocities",
        ranges: [100, 200],
        dwells: [0, 120, 240].map((azimuth) => ({ time, azimuth, elevation: 75 })),
      });
    const page = await open();
    await page.drop({
      ...{ "a.npy": npy([3, 2]), "a.json": descriptionAt("2026-01-01T00:00:00Z") },
      ...{ "b.npy": npy([3, 2]), "b.json": descriptionAt("2026-01-01T01:00:00Z") },
    });
    await page.reach("done", /^4 files: 2 profiles from 6 dwells, .* good\.$/);
  });

  it("that are bad, or of another site, are named and do not stop the set", async () => {
    const page = await open();
    const elsewhere = fileWith({ site: { name: "Elsewhere" } });
    await page.drop({ "0-cut.json": file.subarray(0, 5000), ...parts, "4-empty.nc": "", "5-other.json": elsewhere });
    await page.reach("done", /^12 files: 3 profiles .* 3 files skipped\.$/);
    expect(await page.texts("#skipped li")).toEqual(
      [/^0-cut\.json: .*JSON/, /^4-empty\.nc: /, /^5-other\.json: .*"Elsewhere"/].map((text) =>
        expect.stringMatching(text),
      ),
    );
    expect(await page.winds()).toEqual({ ...roughly(result), inputs: expect.any(Array) });
  });

  it("that are in doubt have their warnings in sight", async () => {
    const page = await withFile(open());
    const rows = ["0,90", "0,75", "90,75"].flatMap((beam) =>
      [0.5, 0.6].map((km) => `2026-03-01 12:00,${beam},${km},1\n`),
    );
    await page.drop({ "km.csv": `time,azimuth,elevation,range,velocity\n${rows.join("")}` });
    await page.waitFor("#file-warnings li");
    expect(await page.texts("#file-warnings li")).toEqual([expect.stringMatching(/^km\.csv: .*(km|kilometres)/)]);
  });

  it("that fail leave the last result, with the fault in sight", async () => {
    const page = await withFile(open());
    await page.click(named("This profile in numbers"));
    await page.drop({ "cut.json": file.subarray(0, 5000) });
    await page.reach("failed", "No winds came from cut.json. The figures still show site.json");
    expect(await page.text("#problem")).toMatch(/^cut\.json: .*JSON/);
    expect(await page.isInSight("#problem")).toBe(true);
    expect(await page.winds()).toEqual({ ...roughly(result), inputs: expect.any(Array) });
    await page.fill("#option-average", "45");
    await page.reach("done", "site.json: 2 profiles");

    const name = `<img src=x onerror="alert(1)">`;
    await page.drop({ [name]: fileWith({ site: { name } }) });
    await page.reach("done", name);
    expect(await page.isInSight("#problem")).toBe(false);
    expect(await page.text("#profile")).toContain(name);
    expect(await page.count("main img")).toBe(0);
  });

  it("that lack a correction are read again when it is given", async () => {
    const rows = [0, 120, 240].map((azimuth) => `03/04/2026 12:00,${azimuth},75,100,1`);
    const page = await withFile(open());
    await page.drop({ "dates.csv": ["time,azimuth,elevation,range,velocity", ...rows].join("\n") });
    await page.reach("failed", "dates.csv");
    await page.tab.select("#option-dateOrder", "dmy");
    await page.reach("done", "dates.csv");
    expect(await page.titleOf("#profile")).toContain("2026-04-03");
  });

  it("show their first winds while the rest are read, and can be cancelled and tried again", async () => {
    const page = await withFile(open());
    // Pressed from within the page, so that the work cannot end first on a fast machine.
    await page.tab.$eval("#status", (line) => {
      const observer = new MutationObserver(() => {
        if (!line.textContent.includes("the first 4")) return;
        observer.disconnect();
        globalThis.whileRead = [
          document.querySelector("#overview svg").ariaLabel,
          document.querySelector("#downloads").disabled,
        ];
        document.querySelector("#cancel").click();
      });
      observer.observe(line, { childList: true });
    });
    await page.drop(parts);
    await page.reach("cancelled", "The figures still show site.json");
    expect(await page.tab.evaluate(() => globalThis.whileRead)).toEqual([
      expect.stringMatching(/00:00 to 00:3\d UTC$/),
      true,
    ]);
    await page.click(named("Try 9 files again"));
    await page.reach("done", "9 files: 3 profiles");
    expect(await page.winds()).toEqual({ ...roughly(result), inputs: expect.any(Array) });
  });
});

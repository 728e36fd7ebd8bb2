import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { FLAG_MEANINGS, FORMATS, writeProfiles } from "../../../src/mod.ts";
import { lacksChromium } from "../../support/browser.ts";
import { lacksTool } from "../../support/needs.ts";
import { roughly } from "../../support/roughly.ts";
import { command, downloadOf, drop, eventually, placeIn, reach, servedPage, windsOf } from "./driver.ts";

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "braggwind-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

describe.skipIf(lacksChromium())("the page's winds", () => {
  const open = servedPage();
  const file = command(["simulate", "profiler", "--minutes", "90", "--cycles", "18", "--bins", "64", "--clutter"]);
  const expected = (...flags) => command(["winds", "-", ...flags], file);
  const result = JSON.parse(expected("--format", "json"));

  async function openWithFile(settings?) {
    const page = await open("", settings);
    await drop(page, { "site.json": file });
    await reach(page, "done", "site.json");
    return page;
  }

  it("open on a simulated example, and every example gives good winds and spectra", async () => {
    const page = await open();
    await reach(page, "done", "Simulated cold front");
    expect(await page.locator("#barbs .barb").count()).toBeGreaterThan(200);
    for (const [label, name] of [
      ["Bistatic", "bistatic"],
      ["Hybrid", "hybrid"],
      ["Dirty spectra", "rain"],
    ]) {
      await page.getByRole("button", { name: label }).click();
      await reach(page, "done", name);
      const [good, all] = /(\d+) of (\d+) levels good/.exec(await page.textContent("#status")).slice(1);
      expect(good / all).toBeGreaterThan(0.5);
      await page.locator("#spectra:not([aria-busy]) .chosen circle").first().waitFor();
    }
    for (const mark of ["clutter", "interference", "rain"]) {
      expect(await page.locator(`#spectra path.${mark}`).count()).toBeGreaterThan(0);
    }
  });

  it("show the command's numbers for a dropped file", async () => {
    const page = await openWithFile();
    await page.getByText("This profile in numbers").click();
    await page.locator("tbody").waitFor();
    const rows = await page.$$eval("tbody tr", (all) =>
      all.map((row) => [...row.cells].map((cell) => cell.textContent)),
    );
    const numberIn = (text) => (text === "–" ? null : Number.parseFloat(text.replace("−", "-")));
    const near = (value) => (value === null ? null : expect.closeTo(value, 1.9));
    expect(rows.map((cells) => [...cells.slice(3, 6).map(numberIn), cells[7]]).reverse()).toEqual(
      result.profiles[1].levels.map(({ u, v, w, quality }) => [near(u), near(v), near(w), quality]),
    );
  });

  it("download the command's winds, in every format", async () => {
    const page = await openWithFile();
    const winds = await windsOf(page);
    expect(winds).toEqual(roughly(result));
    for (const [format, { label, ending }] of Object.entries(FORMATS)) {
      const { name, bytes } = await downloadOf(page, "Winds", label);
      expect(name).toBe(`site-winds${ending}`);
      expect(bytes.toString("latin1"), format).toBe(
        Buffer.from(await writeProfiles(winds, { format })).toString("latin1"),
      );
    }
    const moments = await downloadOf(page, "Moments of each dwell", "JSON");
    expect(JSON.parse(moments.bytes)).toEqual(roughly(JSON.parse(command(["moments", "-", "--format", "json"], file))));
    const converted = await downloadOf(page, "The input, converted", "netCDF");
    expect(JSON.parse(command(["winds", "-", "--format", "json"], converted.bytes))).toEqual(result);

    await page.getByText("Options for SVG and BUFR").click();
    await page.getByLabel("Plot", { exact: true }).selectOption("spectra");
    expect(String((await downloadOf(page, "Winds", "SVG")).bytes)).toMatch(/<title>Spectra.* 00:30 to /);
  });

  it("show the spectra and the reasons of a level that is picked by pointer or by keyboard", async () => {
    const page = await openWithFile();
    const heading = () => page.textContent("#reasons h2");
    const titleOf = ({ height, quality }) => `The level at ${height.toFixed(0)} m is ${quality}`;
    const { levels } = result.profiles[1];
    await page.mouse.click(...(await placeIn(page, "#profile", [5, levels[1].height + 20])));
    await eventually(heading).toBe(titleOf(levels[1]));
    expect(await page.textContent("#reasons")).toContain(FLAG_MEANINGS.clutter);
    await eventually(() => page.locator("#spectra .spectrum").count()).toBe(5);

    await page.getByRole("slider", { name: "Level" }).press("End");
    await eventually(heading).toBe(titleOf(levels.at(-1)));
    expect(await page.locator("#reasons li code").allTextContents()).toEqual(levels.at(-1).flags);

    const spectraTitle = () => page.getAttribute("#spectra > svg", "aria-label");
    await page.getByRole("slider", { name: "Period" }).press("ArrowRight");
    await eventually(spectraTitle).toContain("01:00 to");
    await page.mouse.click(...(await placeIn(page, "#barbs", [Date.parse(result.profiles[0].start) + 600_000, 1000])));
    await eventually(spectraTitle).toContain("00:00 to");
    expect(await heading()).toContain("1000 m");

    await page.getByLabel("Show up to").fill("650");
    await page.keyboard.press("Enter");
    await eventually(heading).toContain("600 m");
  });

  it("follow the options at once, and name a bad one", async () => {
    const page = await openWithFile();
    await page.getByLabel("Chain", { exact: true }).selectOption("classic");
    await page.getByLabel("Clutter filter").press("Space");
    await page.getByLabel("Average").fill("45");
    await reach(page, "done", "2 profiles");
    const flags = ["--chain", "classic", "--no-clutter-filter", "--average", "45", "--format", "json"];
    expect(await windsOf(page)).toEqual(roughly(JSON.parse(expected(...flags))));

    await page.getByLabel("Average").fill("soon");
    await reach(page, "failed");
    expect(await page.textContent("#problem")).toBe('Average: expected a number, found "soon"');
    expect(await page.getByLabel("Average").getAttribute("aria-invalid")).toBe("true");
    await page.getByRole("button", { name: "Restore defaults" }).click();
    await reach(page, "done", "3 profiles");
    expect(await windsOf(page)).toEqual(roughly(result));
  });

  it("say that a correction made for one file holds for the next", async () => {
    const page = await openWithFile();
    await page.getByText("Corrections to the file").click();
    await page.getByLabel("Azimuth offset").fill("90");
    await drop(page, { "other.json": file });
    await reach(page, "done", /^other\.json: .* Changed from the defaults: Azimuth offset\.$/);
  });

  it("join several files, chosen in the dialog", async () => {
    const page = await open();
    const { dwells, ...rest } = JSON.parse(file);
    const [early, late] = [dwells.slice(0, 40), dwells.slice(40)].map((part) =>
      JSON.stringify({ ...rest, dwells: part }),
    );
    await page.setInputFiles("#files", [
      { name: "late.json.gz", mimeType: "application/gzip", buffer: gzipSync(late) },
      { name: "early.json", mimeType: "application/json", buffer: Buffer.from(early) },
    ]);
    await reach(page, "done", "2 files");
    expect(await windsOf(page)).toEqual(roughly(result));
  });

  it("take a dropped folder, and offer each of its modes", async () => {
    const folder = scratchFolder();
    const { dwells, ...rest } = JSON.parse(file);
    for (const mode of ["high", "low"]) {
      writeFileSync(
        join(folder, `${mode}.json`),
        JSON.stringify({ ...rest, dwells: dwells.map((dwell) => ({ ...dwell, mode })) }),
      );
    }
    writeFileSync(join(folder, ".DS_Store"), "not data");
    const page = await open();
    const session = await page.context().newCDPSession(page);
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await session.send("Input.dispatchDragEvent", { type, x: 600, y: 30, data });
    await reach(page, "done", "2 files: 6 profiles");
    expect(await page.locator("#barbs rect.panel").count()).toBe(2);
    await page.locator("#mode").selectOption("low");
    await eventually(() => page.getAttribute("#spectra > svg", "aria-label")).toContain("mode low");
  });

  it.skipIf(lacksTool("ncdump"))("read netCDF-4", async () => {
    const folder = scratchFolder();
    const [classic, packed] = ["classic.nc", "packed.nc"].map((name) => join(folder, name));
    writeFileSync(classic, command(["convert", "-", "--format", "netcdf"], file));
    execFileSync("nccopy", ["-k", "nc4", "-d", "4", classic, packed]);
    const page = await open();
    await drop(page, { "packed.nc": readFileSync(packed) });
    await reach(page, "done", "packed.nc");
    expect(await windsOf(page)).toEqual(roughly(result));
  });

  it("name a bad file's fault, show no old winds for it, and go on to a good one", async () => {
    const page = await openWithFile();
    await drop(page, { "cut.json": file.subarray(0, 5000) });
    await reach(page, "failed");
    expect(await page.getByRole("alert").textContent()).toMatch(/^cut\.json: .*JSON/);
    expect(await page.isVisible("#results")).toBe(false);
    expect(await page.getByRole("button", { name: "BUFR" }).isDisabled()).toBe(true);
    await eventually(() => page.workers().length).toBe(0);

    const name = `<img src=x onerror="alert(1)">`;
    await drop(page, { [name]: JSON.stringify({ ...JSON.parse(file), site: { name } }) });
    await reach(page, "done", name);
    expect(await page.getByRole("alert").count()).toBe(0);
    expect(await page.textContent("#profile")).toContain(name);
    expect(await page.locator("main img").count()).toBe(0);
  });

  it("show progress, and can be cancelled and started again", async () => {
    const page = await openWithFile();
    // Pressed from within the page, so that the work cannot end first on a fast machine.
    await page.$eval("#progress", (progress) => {
      const observer = new MutationObserver(() => {
        if (progress.max !== 6 || progress.hidden) return;
        observer.disconnect();
        document.querySelector("#cancel").click();
      });
      observer.observe(progress, { attributes: true });
    });
    await page.getByLabel("Average").fill("15");
    await reach(page, "cancelled");
    expect(await page.isVisible("#results")).toBe(false);
    await eventually(() => page.workers().length).toBe(0);
    await page.getByRole("button", { name: "Start again" }).click();
    await reach(page, "done", "6 profiles");
  });

  it("fit a phone, and follow the colour scheme", async () => {
    const page = await openWithFile({ viewport: { width: 340, height: 700 }, colorScheme: "dark" });
    await page.getByText("This profile in numbers").click();
    await page.locator("#spectra:not([aria-busy]) > svg").waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(340);
    const papers = () =>
      page.$eval("#profile", (holder) => [
        getComputedStyle(holder.querySelector("rect")).fill,
        getComputedStyle(holder.parentElement).backgroundColor,
      ]);
    expect(await papers()).toEqual(["rgb(22, 27, 34)", "rgb(22, 27, 34)"]);
    await page.emulateMedia({ colorScheme: "light" });
    await eventually(papers).toEqual(["rgb(255, 255, 255)", "rgb(255, 255, 255)"]);
  });
});

import { describe, expect, it } from "vitest";
import { FLAG_MEANINGS } from "../../../src/mod.ts";
import { roughly } from "../../support/roughly.ts";
import { dwells, fileWith, result, windsWith, withFile } from "./site.ts";
import { eventually, inEachBrowser, named } from "./visit.ts";

const { levels } = result.profiles[1];
const titleOf = ({ height, quality }) => `The level at ${height.toFixed(0)} m is ${quality}`;

inEachBrowser("the page", (open) => {
  describe("its figures", () => {
    it("open on a simulated example, and every example gives good winds and spectra", async () => {
      const page = await open();
      await page.reach("done", "Simulated cold front");
      expect(await page.count("#overview :not(.casing, .key) > .barb")).toBeGreaterThan(150);
      for (const [label, name] of [
        ["A summer day", "boundary layer"],
        ["Bistatic", "bistatic"],
        ["Hybrid", "hybrid"],
        ["Dirty spectra", "rain"],
      ]) {
        await page.click(named(label));
        await page.reach("done", name);
        const [good, all] = /(\d+) of (\d+) levels good/
          .exec((await page.text("#status")).replaceAll(",", ""))
          .slice(1);
        expect(good / all).toBeGreaterThan(0.5);
        await page.waitFor("#spectra:not([aria-busy]) .chosen circle");
      }
      for (const mark of ["clutter", "interference", "rain"]) {
        expect(await page.count(`#spectra path.${mark}`)).toBeGreaterThan(0);
      }
    });

    it("stack the fields that are pressed, and are downloaded as they are seen", async () => {
      const page = await withFile(open());
      const captions = async () => (await page.texts("#overview text")).filter((text) => /^\(\w\)/.test(text));
      expect(await page.texts("#layers button[hidden]")).toContain("Fall speed");
      for (const label of ["SNR", "w", "Speed"]) await page.click(named(label, "#layers"));
      expect(await captions()).toEqual([
        "(a) Signal-to-noise ratio",
        expect.stringMatching(/^\(b\) Vertical velocity/),
      ]);
      expect(String((await page.download("SVG")).bytes)).toMatch(/\(a\) Signal-to-noise.*class="barb".*\(b\) Vertical/);
      for (const label of ["SNR", "w", "Barbs"]) await page.click(named(label, "#layers"));
      expect(await page.count("#overview .image")).toBe(0);
      expect(await page.texts("#layers [aria-pressed=true]")).toEqual(["Barbs"]);
    });

    it("show images of a vertical beam alone", async () => {
      const page = await withFile(open(), fileWith({ dwells: dwells.filter(({ elevation }) => elevation === 90) }));
      expect(await page.texts("#layers [aria-pressed=true]")).toEqual(expect.arrayContaining(["w", "SNR"]));
      expect(await page.count("#overview .image path")).toBeGreaterThan(10);
      expect(await page.titleOf("#profile")).toMatch(/^Vertical profile/);
    });

    it("show the spectra and the reasons of a level that is picked by pointer or by keyboard", async () => {
      const page = await withFile(open());
      await page.pick("#profile", [5, levels[1].height + 20]);
      expect(await page.text("#reasons h2")).toBe(titleOf(levels[1]));
      expect(await page.text("#reasons")).toContain(FLAG_MEANINGS.clutter);
      await eventually(() => page.count("#spectra .spectrum")).toBe(5);

      await page.press("#level", "End");
      expect(await page.text("#reasons h2")).toBe(titleOf(levels.at(-1)));
      expect(await page.texts("#reasons li code")).toEqual(levels.at(-1).flags);
      await page.press("#period", "ArrowRight");
      await eventually(() => page.titleOf("#spectra")).toContain("01:00 to");
    });

    it("take a click in the hodograph for the level with that wind", async () => {
      const page = await withFile(open());
      for (const level of [levels[7], levels[2]]) {
        await page.pick("#profile", [level.u, level.v], "[data-kind=hodograph]");
        expect(await page.text("#reasons h2")).toBe(titleOf(level));
      }
    });

    it("say that they can be clicked, and show a click's values in sight and on the sliders", async () => {
      const page = await withFile(open("", { viewport: { width: 1200, height: 600 } }));
      expect(await page.isInSight("#results > .hint")).toBe(true);
      await page.pick("#overview", [Date.parse(result.profiles[0].start) + 600_000, 1000]);
      const { speed } = result.profiles[0].levels.find(({ height }) => height === 1000);
      expect(await page.isInSight("#readout")).toBe(true);
      expect(await page.text("#readout")).toMatch(
        new RegExp(`^1000 m, .* 00:00 to .*Speed \\(m/s\\)${speed.toFixed(2)} ±`),
      );
      expect(await page.text("#level-value")).toBe("1000 m");
      expect(await page.text("#period-value")).toMatch(/^2026-01-01 00:00 to /);
      await eventually(() => page.titleOf("#spectra")).toContain("00:00 to");
    });
  });

  describe("its table", () => {
    const heights = async (page) => (await page.texts("tbody th")).map(Number);
    async function showUpTo(page, text) {
      await page.fill("#top", text);
      await page.press("#top", "Enter");
    }

    it("shows the command's numbers", async () => {
      const page = await withFile(open());
      await page.click(named("This profile in numbers"));
      await page.waitFor("tbody");
      const rows = await page.tab.$$eval("tbody tr", (all) =>
        all.map((row) => [...row.cells].map((cell) => cell.textContent)),
      );
      const numberIn = (text) => (text === "–" ? null : Number.parseFloat(text.replace("−", "-")));
      const near = (value) => (value === null ? null : expect.closeTo(value, 1.9));
      expect(rows.map((cells) => [...cells.slice(3, 6).map(numberIn), cells[8]]).reverse()).toEqual(
        levels.map(({ u, v, w, quality }) => [near(u), near(v), near(w), quality]),
      );
    });

    it("ends at Show up to, which refuses a height below every level", async () => {
      const page = await withFile(open());
      await page.click(named("This profile in numbers"));
      await showUpTo(page, "650");
      expect(await page.text("#reasons h2")).toContain("600 m");
      await eventually(() => heights(page)).toEqual([600, 500, 400, 300, 200]);
      for (const text of ["0", "-5", "high"]) {
        await showUpTo(page, text);
        expect(await page.text("#top-problem")).toMatch(/at least 200/);
        expect(await page.isInSight("#top-problem")).toBe(true);
        expect(await heights(page)).toHaveLength(5);
      }
      await showUpTo(page, "");
      expect(await heights(page)).toHaveLength(levels.length);
      expect(await page.isInSight("#top-problem")).toBe(false);
    });

    it("lists thousands of levels a part at a time", async () => {
      const ranges = Array.from({ length: 2000 }, (_, gate) => 30 * (gate + 1));
      const scan = [0, 120, 240].map((azimuth) => ({
        time: dwells[0].time,
        azimuth,
        elevation: 60,
        ranges,
        velocities: ranges.map(() => 0),
      }));
      const page = await withFile(open(), fileWith({ dwells: scan }));
      await showUpTo(page, "");
      await page.click(named("This profile in numbers"));
      await page.press("#level", "End");
      await eventually(() => page.text("#table-part")).toMatch(/^Levels 1751 to 2000 of 2000/);
      expect(await heights(page)).toHaveLength(250);
    });
  });

  describe("its options", () => {
    it("are followed at once", async () => {
      const page = await withFile(open());
      await page.tab.select("#option-chain", "classic");
      await page.press("#option-clutterFilter", " ");
      await page.fill("#option-average", "45");
      await page.reach("done", "2 profiles");
      expect(await page.winds()).toEqual(
        roughly(windsWith("--chain", "classic", "--no-clutter-filter", "--average", "45")),
      );
      await page.click(named("Restore defaults"));
      await page.reach("done", "3 profiles");
      expect(await page.winds()).toEqual(roughly(result));
    });

    it("hold back the downloads from the first key until they are followed", async () => {
      const page = await withFile(open());
      const whileTyped = await page.tab.$eval("#option-average", (field) => {
        field.value = "45";
        field.dispatchEvent(new Event("input", { bubbles: true }));
        return [document.querySelector("#status").dataset.state, document.querySelector("#downloads").disabled];
      });
      expect(whileTyped).toEqual(["working", true]);
      await page.reach("done");
      expect((await page.winds()).profiles).toHaveLength(2);
    });

    it("include those of time, of continuity and of the receivers", async () => {
      const page = await withFile(open());
      await page.click(named("More options"));
      const typed = { step: "15", from: "2026-01-01T00:15", minRange: "350", heights: "400:1000:200" };
      for (const [name, text] of Object.entries(typed)) await page.fill(`#option-${name}`, text);
      for (const name of ["continuity", "mergeModes"]) await page.click(`#option-${name}`);
      await page.fill("#option-to", "2026-01-01T01:15");
      await page.reach("done", /defaults: Step, From, To, Merge modes, Heights, Continuity, Min range\.$/);
      const flags = "--step 15 --from 2026-01-01T00:15 --to 2026-01-01T01:15 --min-range 350 --heights 400:1000:200";
      expect(await page.winds()).toEqual(roughly(windsWith(...flags.split(" "), "--no-continuity", "--merge-modes")));
      await page.waitFor("#spectra:not([aria-busy]) .chosen circle");
      await page.fill("#option-to", "2025-01-01");
      await page.reach("failed", "still show site.json");
      expect(await page.text("#problem-to")).toMatch(/^To: expected a time after/);
    });

    it("say beside the field what is wrong with a value, and the figures stay", async () => {
      const page = await withFile(open());
      await page.click(named("Corrections to the file"));
      await page.fill("#option-azimuthOffset", "east");
      await page.reach("failed", "still show site.json");
      expect(await page.text("#problem-azimuthOffset")).toBe('Azimuth offset: expected a number, found "east"');
      expect(await page.isInSight("#problem-azimuthOffset")).toBe(true);
      expect(await page.count("#option-azimuthOffset[aria-invalid=true]")).toBe(1);
      await page.pick("#profile", [5, levels[1].height]);
      expect(await page.text("#reasons h2")).toBe(titleOf(levels[1]));
    });

    it.each([
      ["5°", "5"],
      ["−5", "-5"],
    ])("take %s for an azimuth offset, and say that it holds for the next file", async (typed, plain) => {
      const page = await open();
      await page.click(named("Corrections to the file"));
      await page.fill("#option-azimuthOffset", typed);
      await page.reach("done", "Azimuth offset");
      await withFile(page);
      await page.reach("done", /Changed from the defaults: Azimuth offset\.$/);
      expect(await page.winds()).toEqual(roughly(windsWith(`--azimuth-offset=${plain}`)));
    });
  });
});

inEachBrowser(
  "the page on a phone",
  (open, browser) => {
    it("fits, and follows the colour scheme", async () => {
      const page = await withFile(open("", { viewport: { width: 340, height: 700 } }));
      const prefer = (value) => page.tab.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
      if (browser === "Chromium") await prefer("dark");
      await page.click(named("This profile in numbers"));
      await page.waitFor("#spectra:not([aria-busy]) > svg");
      expect(await page.tab.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(340);
      const papers = () =>
        page.tab.$eval("#profile", (holder) => [
          getComputedStyle(holder.querySelector("rect")).fill,
          getComputedStyle(holder.parentElement).backgroundColor,
        ]);
      await eventually(papers).toEqual(["rgb(22, 27, 34)", "rgb(22, 27, 34)"]);
      if (browser !== "Chromium") return;
      await prefer("light");
      await eventually(papers).toEqual(["rgb(255, 255, 255)", "rgb(255, 255, 255)"]);
    });
  },
  { isDark: true },
);

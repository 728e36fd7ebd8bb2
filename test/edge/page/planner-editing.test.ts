import { expect, it } from "vitest";
import { exampleLayout } from "../../../src/design/mod.ts";
import { buttonOf, enter, fieldOf, handleOf, layoutOf, problemOf, unfold, verdictOf } from "./planner.ts";
import { eventually, inEachBrowser, named } from "./visit.ts";

const POWER = fieldOf("Peak power (W)");
const topOf = async (page) => Number(/to (?:at least )?([\d,]+) m/.exec(await verdictOf(page))[1].replace(",", ""));

async function openPlanner(open) {
  const page = await open("#planner");
  await page.waitFor(POWER);
  return page;
}

inEachBrowser("the planner", (open) => {
  it("gives one reach, with its pulse period, and keeps it as receivers and beams come", async () => {
    const page = await openPlanner(open);
    expect(await verdictOf(page)).toContain("to at least 3,000 m");
    await unfold(page, "Heights");
    const found = [];
    for (const top of ["6000", "20 km"]) {
      await enter(page, fieldOf("Highest height (m)"), top);
      found.push([await topOf(page), await page.text("#pulse-period")]);
    }
    expect(found[1]).toEqual(found[0]);
    const [reach, period] = [found[0][0], Number(/every ([\d.]+) µs, which gives the best/.exec(found[0][1])[1])];
    // An echo from the top of the reach is just back when the next pulse leaves.
    expect(period - reach / 150).toBeCloseTo(1, 0);

    await page.drop({
      "old.json": JSON.stringify({
        ...exampleLayout("profiler"),
        recording: "in-turn",
        heights: { from: 400, to: 6000, step: 100 },
      }),
    });
    await eventually(() => page.count("button.handle")).toBe(0);
    const alone = await topOf(page);
    for (let i = 0; i < 3; i++) await page.press(buttonOf("Add a receiver"), "Enter");
    expect(await page.count("button.handle")).toBe(3);
    expect(await topOf(page)).toBeGreaterThanOrEqual(alone);
    expect((await page.texts("#warnings li")).join()).toMatch(/On beam \d heard by receiver 1/);
  });

  it("removes one receiver on a double click, and then equals its twin", async () => {
    const page = await openPlanner(open);
    const remove = await page.waitFor(buttonOf("Remove east"));
    await remove.scrollIntoView();
    await remove.click({ count: 2 });
    expect((await layoutOf(page)).sites.map(({ name }) => name)).toEqual(["main", "north"]);
    await page.press(buttonOf("Remove north"), "Enter");
    await unfold(page, "Beams");
    for (let i = 0; i < 4; i++) await page.press(buttonOf("Add a beam"), "Enter");
    expect(await page.text("#twin-verdict")).toContain((await verdictOf(page)).replace("Under", "under"));
  });

  it("moves nothing if it finds no better places", async () => {
    const page = await openPlanner(open);
    await enter(page, fieldOf("Target error (m/s)"), "0.05");
    await page.click(buttonOf("Find the best places"));
    await eventually(() => page.text("#job-status")).toContain("No better places were found");
    expect((await layoutOf(page)).sites).toEqual(exampleLayout("hybrid").sites);
  });

  it("reads units, and keeps nothing of a refused text", async () => {
    const page = await openPlanner(open);
    for (const [text, power] of [
      ["6 kW", 6000],
      ["5,000", 5000],
    ]) {
      await enter(page, POWER, text);
      expect([await page.value(POWER), await problemOf(page)]).toEqual([String(power), ""]);
    }
    const verdict = await verdictOf(page);
    const typeSlowly = async () => {
      await page.fill(POWER, "7");
      await eventually(() => verdictOf(page)).not.toBe(verdict);
      await page.tab.keyboard.type(" horses");
      await page.key("Enter");
      expect([await verdictOf(page), await problemOf(page)]).toEqual([verdict, expect.stringContaining("in W")]);
    };
    await typeSlowly();
    await page.click(buttonOf("Undo"));
    expect([await page.value(POWER), await problemOf(page)]).toEqual(["5000", ""]);
    await typeSlowly();
    await page.press(handleOf("east"), "ArrowUp");
    expect([await page.value(POWER), await problemOf(page)]).toEqual(["5000", ""]);
    for (let i = 0; i < 2; i++) await page.click(buttonOf("Undo"));
    expect(await page.value(POWER)).toBe("6000");
  });

  it("calls a site by its own name when a slowly typed one is refused", async () => {
    const page = await openPlanner(open);
    await page.fill(fieldOf("Name", "north"), "ea");
    await page.waitFor(handleOf("ea"));
    await page.tab.keyboard.type("st");
    await page.key("Enter");
    expect(await problemOf(page)).toBe("north, Name: another site has that name.");
  });

  it("takes a click straight after typing, and names a wide beam", async () => {
    const page = await openPlanner(open);
    await enter(page, fieldOf("Frequency (MHz)"), "449");
    const simulate = await page.waitFor(buttonOf("Simulate this radar"));
    await page.fill(fieldOf("Diameter (m)"), "2");
    await simulate.click({ delay: 50 });
    await eventually(() => page.text("#job-status")).toContain("gave a good wind");
    expect(await page.value(fieldOf("Diameter (m)"))).toBe("2");
    expect(await page.text("#levels ::-p-xpath(.//tr[th='600'])")).toContain("wide beam");
    expect(await page.text("#remedies")).toMatch(/wide beam: [^:]*larger antenna/);
  });

  it("keeps its plan over a reload of the other view, and takes a layout that is dropped there", async () => {
    const page = await openPlanner(open);
    await enter(page, POWER, "1234");
    await page.click(named("Winds", "nav"));
    await page.tab.reload();
    await page.click(named("Planner", "nav"));
    await page.waitFor(POWER);
    expect(await page.value(POWER)).toBe("1234");
    await page.click(named("Winds", "nav"));
    await page.reach("done");
    await page.drop({ "plan.json": JSON.stringify({ ...exampleLayout("profiler"), power: 777 }) });
    await eventually(() => page.value(POWER)).toBe("777");
    expect([await page.isVisible("#planner-view"), await page.text("#problem")]).toEqual([true, ""]);
  });

  it("forgets a failure of its worker after a success", async () => {
    const page = await openPlanner(open);
    // The map is a success too, and would take the complaint away before it was seen.
    await page.waitFor("#plan .raster");
    await page.tab.evaluate(() => {
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function () {
        Worker.prototype.postMessage = postMessage;
        setTimeout(() => this.onerror());
      };
    });
    await page.click(buttonOf("Simulate this radar"));
    await eventually(() => problemOf(page)).toContain("worker failed");
    await page.click(buttonOf("Simulate this radar"));
    await eventually(() => page.text("#job-status")).toContain("gave a good wind");
    expect(await problemOf(page)).toBe("");
  });
});

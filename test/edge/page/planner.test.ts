import { expect, it } from "vitest";
import { exampleLayout } from "../../../src/design/mod.ts";
import { command } from "./command.ts";
import { buttonOf, enter, fieldOf, handleOf, layoutOf, problemOf, unfold, verdictOf } from "./planner.ts";
import { eventually, inEachBrowser, named } from "./visit.ts";

const PHONE = { viewport: { width: 340, height: 700 } };

const errorOf = async (page) => Number(/error of ([\d.]+) m\/s/.exec(await verdictOf(page))[1]);
const extentOf = (page) => page.tab.$eval("#plan rect.panel", ({ dataset }) => Number(dataset.x.split(" ")[1]));
const fragmentOf = (page) => page.tab.evaluate(() => location.hash);

/** Leaves the button down. */
async function dragTo(page, name, place) {
  const target = await page.placeOf("#plan", place);
  const { x, y, width, height } = await (await page.waitFor(handleOf(name))).boundingBox();
  await page.tab.mouse.move(x + width / 2, y + height / 2);
  await page.tab.mouse.down();
  await page.tab.mouse.move(...target, { steps: 4 });
}

/** Presses Tab until the element has the focus. */
async function tabTo(page, target, key = "Tab") {
  await page.tab.waitForSelector(target);
  for (let presses = 0; presses < 150; presses++) {
    if (await page.tab.$eval(target, (element) => element === document.activeElement)) return;
    await page.key(key);
  }
  throw new Error("The keyboard does not reach the element.");
}

async function expectToSurviveReload(page) {
  const [layout, verdict] = [await layoutOf(page), await verdictOf(page)];
  expect(command(["design", "evaluate", "-"], JSON.stringify(layout)).toString()).toContain(verdict);
  await page.tab.reload();
  await eventually(() => verdictOf(page)).toBe(verdict);
  expect(await layoutOf(page)).toEqual(layout);
  return layout;
}

inEachBrowser("the page's planner", (open) => {
  async function openPlanner(settings?) {
    const page = await open("#planner", settings);
    await page.waitFor("#plan .raster");
    return page;
  }

  it("designs a radar with three receivers by mouse, and keeps it through a reload", async () => {
    const page = await openPlanner();
    await page.click(buttonOf("Monostatic"));
    await unfold(page, "Beams");
    for (const beam of [5, 4, 3, 2]) await page.click(buttonOf(`Remove beam ${beam}`));
    expect(await verdictOf(page)).toBe("Under 1 m/s at no height.");
    for (let count = 0; count < 3; count++) await page.click(buttonOf("Add a receiver"));
    await page.click(fieldOf("Heard by radar"));
    await enter(page, fieldOf("Peak power (W)"), "8000");
    await dragTo(page, "receiver 3", [-1000, -1000]);
    await page.tab.mouse.up();

    const { sites, links, power } = await expectToSurviveReload(page);
    expect(power).toBe(8000);
    expect(sites[3]).toMatchObject({ east: -1000, north: -1000 });
    expect(links.map(({ receiver }) => receiver)).toEqual(["receiver 1", "receiver 2", "receiver 3"]);
    expect(await errorOf(page)).toBeLessThan(1);
  });

  it("designs one by keyboard alone", async () => {
    const page = await openPlanner();
    const { keyboard } = page.tab;
    await tabTo(page, buttonOf("Monostatic"));
    await page.key("Enter");
    await tabTo(page, fieldOf("Frequency (MHz)"));
    await keyboard.type("449");
    const places = [
      [-800, 900],
      [1200, 0],
      [-500, -1100],
    ];
    for (const [east, north] of places) {
      await tabTo(page, buttonOf("Add a receiver"));
      await page.key(" ");
      await keyboard.type(String(east));
      await page.key("Tab");
      await keyboard.type(String(north));
    }
    await tabTo(page, handleOf("receiver 3"), "Shift+Tab");
    await page.key("ArrowUp");
    await page.key("Shift+ArrowLeft");

    const { frequency, sites, links } = await expectToSurviveReload(page);
    expect(frequency).toBe(449e6);
    expect(sites.slice(1).map(({ east, north }) => [east, north])).toEqual([places[0], places[1], [-1000, -1050]]);
    expect(links).toHaveLength(20);
  });

  it("never rewrites a field while it is typed in", async () => {
    const page = await openPlanner();
    const [field, before] = [fieldOf("East (m)", "east"), await verdictOf(page)];
    await page.fill(field, "");
    await page.tab.keyboard.type("-0800.");
    await eventually(() => verdictOf(page)).not.toBe(before);
    await page.waitFor("#plan .raster");
    await page.tab.keyboard.type("50");
    expect(await page.value(field)).toBe("-0800.50");
    await page.key("Tab");
    await page.tab.keyboard.type("900");
    await page.key("Tab");
    expect((await layoutOf(page)).sites[1]).toMatchObject({ east: -800.5, north: 900 });
    await page.click(buttonOf("Undo"));
    await page.click(buttonOf("Undo"));
    expect(await verdictOf(page)).toBe(before);
  });

  it("undoes a drag as one step, and an example by Undo or by Back", async () => {
    const page = await openPlanner();
    const first = await verdictOf(page);
    await dragTo(page, "east", [400, -800]);
    await eventually(() => verdictOf(page)).not.toBe(first);
    await page.tab.mouse.up();
    const dragged = await verdictOf(page);
    await page.key("Control+z");
    expect(await verdictOf(page)).toBe(first);
    await page.click(buttonOf("Redo"));
    for (const goBack of [() => page.click(buttonOf("Undo")), () => page.tab.evaluate(() => history.back())]) {
      await page.click(buttonOf("Bistatic"));
      expect(await verdictOf(page)).not.toBe(dragged);
      await goBack();
      await eventually(() => verdictOf(page)).toBe(dragged);
    }
    await page.click(named("Winds", "nav"));
    await page.click(named("Planner", "nav"));
    await eventually(() => fragmentOf(page)).toContain("#planner/");
    const copy = await open(await fragmentOf(page));
    await eventually(() => verdictOf(copy)).toBe(dragged);
  });

  it("fits the plan again after a typo, and keeps the reach in view on a phone", async () => {
    const page = await openPlanner(PHONE);
    const [field, extent] = [fieldOf("North (m)", "north"), await extentOf(page)];
    await enter(page, field, "50000");
    expect(await extentOf(page)).toBeGreaterThan(50_000);
    await enter(page, field, "1500");
    expect(await extentOf(page)).toBe(extent);
    // Measured in one step, since the page may scroll between two.
    const [handle, site, summary, input] = await page.tab.evaluate(() =>
      [".handle:last-child", "#plan svg svg circle.site:last-of-type", "#planner-summary", ":focus"].map((selector) =>
        document.querySelector(selector).getBoundingClientRect().toJSON(),
      ),
    );
    const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
    expect(middleOf(handle)).toEqual(middleOf(site).map((pixel) => expect.closeTo(pixel, 0)));
    expect(summary.top).toBe(0);
    expect(input.top).toBeGreaterThan(summary.bottom);
    expect(await page.tab.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(340);
  });

  it("names a bad value by its label and unit, and lets an edit pass through a state that does not work", async () => {
    const page = await openPlanner();
    const before = await verdictOf(page);
    await unfold(page, "Heights");
    await unfold(page, "Beams");
    for (const [field, text, message] of [
      [fieldOf("Frequency (MHz)"), "915e6", "Frequency (MHz): expected a number from 10 to 100000."],
      [fieldOf("East (m)", "north"), "1,5", /^north, East \(m\): expected a number with a decimal point/],
      [fieldOf("Name", "north"), "east", "north, Name: another site has that name."],
      [fieldOf("Elevation (°)"), "95", "Beam 1, Elevation (°): expected at most 90, found 95."],
    ]) {
      const good = await page.value(field);
      await enter(page, field, text);
      expect(await problemOf(page)).toMatch(message);
      expect([await page.tab.$eval(field, ({ ariaInvalid }) => ariaInvalid), await verdictOf(page)]).toEqual([
        "true",
        before,
      ]);
      await enter(page, field, good);
      expect(await page.isVisible("#planner-problem")).toBe(false);
    }
    await enter(page, fieldOf("Lowest height (m)"), "3200");
    expect(await problemOf(page)).toBe("Highest height (m): 3000 is below “Lowest height (m)”, 3200.");
    await enter(page, fieldOf("Highest height (m)"), "4000");
    expect((await layoutOf(page)).heights).toEqual({ from: 3200, to: 4000, step: 100 });
  });

  it("opens a layout, finds better places, and simulates the result over the plan's period", async () => {
    const page = await openPlanner();
    const hybrid = exampleLayout("hybrid");
    const sites = hybrid.sites.map((site) => ({ ...site, east: site.east / 4, north: site.north / 4 }));
    const spare = { ...sites[1], name: "<b>spare" };
    await page.drop({
      "cramped.json": JSON.stringify({ ...hybrid, sites: [...sites, spare], sampling: { average: 10 } }),
    });
    await eventually(() => page.text("#warnings")).toContain('No link uses the site "<b>spare"');
    const before = await verdictOf(page);
    const busy = await page.tab.$eval(buttonOf("Find the best places"), (button) => {
      button.click();
      return document.querySelector("#job-status").textContent;
    });
    expect(busy).toMatch(/^Searching/);
    await eventually(() => page.text("#job-status")).toContain(`Before: ${before}`);
    expect(await verdictOf(page)).toContain("27 of 27 heights");
    expect(await page.text("#job-status")).toContain(`After: ${await verdictOf(page)}`);

    await page.click(buttonOf("Simulate this radar"));
    await page.waitFor("#simulation > svg");
    expect(await page.text("#simulation")).toMatch(/over 10 minutes.*true u.*planned error/);
    const [, actual, planned] = /is ([\d.]+) m\/s, against ([\d.]+) planned/.exec(await page.text("#job-status"));
    expect(Math.abs(Math.log(actual / planned))).toBeLessThan(Math.LN2);
    await enter(page, fieldOf("Peak power (W)"), "100");
    expect(await page.isVisible("#simulation > svg")).toBe(false);
  });

  it("names the fault of a bad file or address, and keeps the last good layout", async () => {
    const page = await openPlanner();
    const before = await verdictOf(page);
    await page.drop({ "bad.json": JSON.stringify({ ...exampleLayout("hybrid"), power: -1 }) });
    await eventually(() => problemOf(page)).toMatch(/power: /);
    expect(await verdictOf(page)).toBe(before);
    const cut = await open((await fragmentOf(page)).slice(0, -40));
    await eventually(() => problemOf(cut)).toMatch(/damaged or cut short/);
    expect(await verdictOf(cut)).toBe(before);
  });
});

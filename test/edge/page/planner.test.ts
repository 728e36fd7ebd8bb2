import { describe, expect, it } from "vitest";
import { exampleLayout } from "../../../src/design/mod.ts";
import { lacksChromium } from "../../support/browser.ts";
import { command, download, drop, eventually, placeIn, servedPage } from "./driver.ts";

const PHONE = { viewport: { width: 340, height: 700 } };

describe.skipIf(lacksChromium())("the page's planner", () => {
  const open = servedPage();
  const buttonOf = (page, name) => page.getByRole("button", { name, exact: true });
  const handleOf = (page, name) => page.getByRole("button", { name: `Receiver ${name},` });
  const fieldOf = (page, label, group?) =>
    (group ? page.getByRole("group", { name: group, exact: true }) : page.locator("#editor")).getByLabel(label, {
      exact: true,
    });
  const layoutOf = async (page) => JSON.parse((await download(page, buttonOf(page, "Download layout"))).bytes);
  const verdictOf = (page) => page.textContent("#verdict");
  const errorOf = async (page) => Number(/error of ([\d.]+) m\/s/.exec(await verdictOf(page))[1]);
  const problemOf = (page) => page.textContent("#planner-problem");
  const unfold = (page, name) => page.locator("#editor summary", { hasText: name }).click();
  const extentOf = async (page) =>
    Number((await page.locator("#plan rect.panel").first().getAttribute("data-x")).split(" ")[1]);

  async function enter(field, text) {
    await field.fill(text);
    await field.press("Enter");
  }

  /** Leaves the button down. */
  async function dragTo(page, name, place) {
    const target = await placeIn(page, "#plan", place);
    const { x, y, width, height } = await handleOf(page, name).boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(...target, { steps: 4 });
  }

  /** Presses Tab until the element has the focus. */
  async function tabTo(page, target, key = "Tab") {
    for (let presses = 0; presses < 150; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press(key);
    }
    throw new Error("The keyboard does not reach the element.");
  }

  async function openPlanner(settings?) {
    const page = await open("#planner", settings);
    await page.locator("#plan .raster").waitFor();
    return page;
  }

  async function expectToSurviveReload(page) {
    const [layout, verdict] = [await layoutOf(page), await verdictOf(page)];
    expect(command(["design", "evaluate", "-"], JSON.stringify(layout)).toString()).toContain(verdict);
    await page.reload();
    await eventually(() => verdictOf(page)).toBe(verdict);
    expect(await layoutOf(page)).toEqual(layout);
    return layout;
  }

  it("designs a radar with three receivers by mouse, and keeps it through a reload", async () => {
    const page = await openPlanner();
    await buttonOf(page, "Monostatic").click();
    await unfold(page, "Beams");
    for (const beam of [5, 4, 3, 2]) await buttonOf(page, `Remove beam ${beam}`).click();
    expect(await verdictOf(page)).toBe("Under 1 m/s at no height.");
    for (let count = 0; count < 3; count++) await buttonOf(page, "Add a receiver").click();
    await fieldOf(page, "Heard by radar").uncheck();
    await enter(fieldOf(page, "Peak power (W)"), "8000");
    await dragTo(page, "receiver 3", [-1000, -1000]);
    await page.mouse.up();

    const { sites, links, power } = await expectToSurviveReload(page);
    expect(power).toBe(8000);
    expect(sites[3]).toMatchObject({ east: -1000, north: -1000 });
    expect(links.map(({ receiver }) => receiver)).toEqual(["receiver 1", "receiver 2", "receiver 3"]);
    expect(await errorOf(page)).toBeLessThan(1);
  });

  it("designs one by keyboard alone", async () => {
    const page = await openPlanner();
    const { keyboard } = page;
    await tabTo(page, buttonOf(page, "Monostatic"));
    await keyboard.press("Enter");
    await tabTo(page, fieldOf(page, "Frequency (MHz)"));
    await keyboard.type("449");
    const places = [
      [-800, 900],
      [1200, 0],
      [-500, -1100],
    ];
    for (const [east, north] of places) {
      await tabTo(page, buttonOf(page, "Add a receiver"));
      await keyboard.press("Space");
      await keyboard.type(String(east));
      await keyboard.press("Tab");
      await keyboard.type(String(north));
    }
    await tabTo(page, handleOf(page, "receiver 3"), "Shift+Tab");
    await keyboard.press("ArrowUp");
    await keyboard.press("Shift+ArrowLeft");

    const { frequency, sites, links } = await expectToSurviveReload(page);
    expect(frequency).toBe(449e6);
    expect(sites.slice(1).map(({ east, north }) => [east, north])).toEqual([places[0], places[1], [-1000, -1050]]);
    expect(links).toHaveLength(20);
  });

  it("never rewrites a field while it is typed in", async () => {
    const page = await openPlanner();
    const [field, before] = [fieldOf(page, "East (m)", "east"), await verdictOf(page)];
    await field.fill("");
    await field.pressSequentially("-0800.");
    await eventually(() => verdictOf(page)).not.toBe(before);
    await page.locator("#plan .raster").waitFor();
    await page.keyboard.type("50");
    expect(await field.inputValue()).toBe("-0800.50");
    await page.keyboard.press("Tab");
    await page.keyboard.type("900");
    await page.keyboard.press("Tab");
    expect((await layoutOf(page)).sites[1]).toMatchObject({ east: -800.5, north: 900 });
    await buttonOf(page, "Undo").click();
    await buttonOf(page, "Undo").click();
    expect(await verdictOf(page)).toBe(before);
  });

  it("undoes a drag as one step, and an example by Undo or by Back", async () => {
    const page = await openPlanner();
    const first = await verdictOf(page);
    await dragTo(page, "east", [400, -800]);
    await eventually(() => verdictOf(page)).not.toBe(first);
    await page.mouse.up();
    const dragged = await verdictOf(page);
    await page.keyboard.press("Control+z");
    expect(await verdictOf(page)).toBe(first);
    await buttonOf(page, "Redo").click();
    for (const goBack of [() => buttonOf(page, "Undo").click(), () => page.goBack()]) {
      await buttonOf(page, "Bistatic").click();
      expect(await verdictOf(page)).not.toBe(dragged);
      await goBack();
      await eventually(() => verdictOf(page)).toBe(dragged);
    }
    await page.getByRole("link", { name: "Winds" }).click();
    await page.getByRole("link", { name: "Planner" }).click();
    await eventually(() => page.url()).toContain("#planner/");
    expect(await verdictOf(await open(new URL(page.url()).hash))).toBe(dragged);
  });

  it("fits the plan again after a typo, and keeps the reach in view on a phone", async () => {
    const page = await openPlanner(PHONE);
    const [field, extent] = [fieldOf(page, "North (m)", "north"), await extentOf(page)];
    await enter(field, "50000");
    expect(await extentOf(page)).toBeGreaterThan(50_000);
    await enter(field, "1500");
    expect(await extentOf(page)).toBe(extent);
    // Measured in one step, since the page may scroll between two.
    const [handle, site, summary, input] = await page.evaluate(() =>
      [".handle:last-child", "#plan svg svg circle.site:last-of-type", "#planner-summary", ":focus"].map((selector) =>
        document.querySelector(selector).getBoundingClientRect().toJSON(),
      ),
    );
    const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
    expect(middleOf(handle)).toEqual(middleOf(site).map((pixel) => expect.closeTo(pixel, 0)));
    expect(summary.top).toBe(0);
    expect(input.top).toBeGreaterThan(summary.bottom);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(340);
  });

  it("names a bad value by its label and unit, and lets an edit pass through a state that does not work", async () => {
    const page = await openPlanner();
    const before = await verdictOf(page);
    await unfold(page, "Heights");
    await unfold(page, "Beams");
    for (const [field, text, message] of [
      [fieldOf(page, "Frequency (MHz)"), "915e6", "Frequency (MHz): expected a number from 10 to 100000."],
      [fieldOf(page, "East (m)", "north"), "1,500", /^north, East \(m\): expected a number with a decimal point/],
      [fieldOf(page, "Name", "north"), "east", "north, Name: another site has that name."],
      [fieldOf(page, "Elevation (°)"), "95", "Beam 1, Elevation (°): expected at most 90, found 95."],
    ]) {
      const good = await field.inputValue();
      await enter(field, text);
      expect(await problemOf(page)).toMatch(message);
      expect([await field.getAttribute("aria-invalid"), await verdictOf(page)]).toEqual(["true", before]);
      await enter(field, good);
      expect(await page.isVisible("#planner-problem")).toBe(false);
    }
    await enter(fieldOf(page, "Lowest height (m)"), "3200");
    expect(await problemOf(page)).toBe("Highest height (m): 3000 is below “Lowest height (m)”, 3200.");
    await enter(fieldOf(page, "Highest height (m)"), "4000");
    expect((await layoutOf(page)).heights).toEqual({ from: 3200, to: 4000, step: 100 });
  });

  it("opens a layout, finds better places, and simulates the result over the plan's period", async () => {
    const page = await openPlanner();
    const hybrid = exampleLayout("hybrid");
    const sites = hybrid.sites.map((site) => ({ ...site, east: site.east / 4, north: site.north / 4 }));
    const spare = { ...sites[1], name: "<b>spare" };
    await drop(page, {
      "cramped.json": JSON.stringify({ ...hybrid, sites: [...sites, spare], sampling: { average: 10 } }),
    });
    await eventually(() => page.textContent("#warnings")).toContain('No link uses the site "<b>spare"');
    const before = await verdictOf(page);
    const busy = await buttonOf(page, "Find the best places").evaluate((button) => {
      button.click();
      return document.querySelector("#job-status").textContent;
    });
    expect(busy).toMatch(/^Searching/);
    await eventually(() => page.textContent("#job-status")).toContain(`Before: ${before}`);
    expect(await verdictOf(page)).toContain("27 of 27 heights");
    expect(await page.textContent("#job-status")).toContain(`After: ${await verdictOf(page)}`);

    await buttonOf(page, "Simulate this radar").click();
    await page.locator("#simulation > svg").waitFor();
    expect(await page.textContent("#simulation")).toMatch(/over 10 minutes.*true u.*planned error/);
    const [, actual, planned] = /is ([\d.]+) m\/s, against ([\d.]+) planned/.exec(
      await page.textContent("#job-status"),
    );
    expect(Math.abs(Math.log(actual / planned))).toBeLessThan(Math.LN2);
    await enter(fieldOf(page, "Peak power (W)"), "100");
    expect(await page.isVisible("#simulation > svg")).toBe(false);
  });

  it("names the fault of a bad file or address, and keeps the last good layout", async () => {
    const page = await openPlanner();
    const before = await verdictOf(page);
    await drop(page, { "bad.json": JSON.stringify({ ...exampleLayout("hybrid"), power: -1 }) });
    await eventually(() => problemOf(page)).toMatch(/power: /);
    expect(await verdictOf(page)).toBe(before);
    const cut = await open(new URL(page.url()).hash.slice(0, -40));
    await eventually(() => problemOf(cut)).toMatch(/damaged or cut short/);
    expect(await verdictOf(cut)).toBe(before);
  });
});

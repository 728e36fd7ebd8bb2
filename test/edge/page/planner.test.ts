import { describe, expect, it } from "vitest";
import { exampleLayout } from "../../../src/design/mod.ts";
import { lacksChromium } from "../../support/browser.ts";
import { command, download, drop, eventually, placeIn, servedPage } from "./driver.ts";

describe.skipIf(lacksChromium())("the page's planner", () => {
  const open = servedPage();
  const handleOf = (page, name) => page.getByRole("button", { name: `Receiver ${name},` });
  const layoutOf = async (page) => (await download(page, page.getByRole("button", { name: "Download layout" }))).bytes;
  const errorOf = async (page) => Number(/: ([\d.]+) m\/s/.exec(await page.textContent("#verdict"))[1]);

  async function openPlanner(settings?) {
    const page = await open("#planner", settings);
    await page.locator("#plan .raster").waitFor();
    return page;
  }

  it("moves a dragged receiver, and expects the error that the command does", async () => {
    const page = await openPlanner();
    const curves = () => page.$$eval("#plan .curve", (all) => all.map((curve) => curve.getAttribute("d")));
    const [before, curvesBefore] = [await errorOf(page), await curves()];
    await handleOf(page, "east").hover();
    await page.mouse.down();
    await page.mouse.move(...(await placeIn(page, "#plan", [400, -800])), { steps: 4 });
    await eventually(() => errorOf(page)).toBeGreaterThan(2 * before);
    await page.mouse.up();
    expect(await curves()).toHaveLength(4);
    expect(await curves()).not.toEqual(curvesBefore);

    const layout = await layoutOf(page);
    expect(JSON.parse(layout).sites[1]).toMatchObject({ east: 400, north: -800 });
    const { levels } = JSON.parse(command(["design", "evaluate", "-", "--format", "json"], layout));
    const errors = levels.flatMap(({ horizontalError }) => horizontalError ?? []);
    expect(await errorOf(page)).toBeCloseTo(Math.hypot(...errors) / Math.sqrt(errors.length), 1.9);
  });

  it("moves a receiver by the arrow keys and by typing, on a phone too", async () => {
    const page = await openPlanner({ viewport: { width: 340, height: 700 } });
    await handleOf(page, "east").focus();
    for (const key of ["Tab", "ArrowLeft", "ArrowLeft", "Shift+ArrowUp"]) await page.keyboard.press(key);
    const { north } = exampleLayout("hybrid").sites[2];
    expect(JSON.parse(await layoutOf(page)).sites[2]).toMatchObject({ east: -100, north: north + 500 });

    const field = page.getByRole("group", { name: "north" }).getByLabel("North (m)");
    await field.fill("-9000");
    await field.press("Enter");
    expect(JSON.parse(await layoutOf(page)).sites[2]).toMatchObject({ east: -100, north: -9000 });
    // Measured in one step, since the page may scroll between two.
    const [handle, site, panel] = await page.evaluate(() =>
      [".handle:last-child", "#plan svg svg circle.site:last-of-type", "#plan rect.panel"].map((selector) =>
        document.querySelector(selector).getBoundingClientRect().toJSON(),
      ),
    );
    const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
    expect(middleOf(handle)).toEqual(middleOf(site).map((pixel) => expect.closeTo(pixel, 0)));
    expect(site.bottom).toBeLessThan(panel.bottom);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(340);
  });

  it("opens a layout, finds better places, and simulates the result", async () => {
    const page = await openPlanner();
    const hybrid = exampleLayout("hybrid");
    const cramped = {
      ...hybrid,
      sites: hybrid.sites.map((site) => ({ ...site, east: site.east / 4, north: site.north / 4 })),
    };
    const first = await errorOf(page);
    await drop(page, { "cramped.json": JSON.stringify(cramped) });
    await eventually(() => errorOf(page)).toBeGreaterThan(2 * first);
    await page.getByRole("button", { name: "Find the best places" }).click();
    await eventually(() => errorOf(page)).toBeLessThanOrEqual(first);
    await page.getByRole("button", { name: "Simulate this radar" }).click();
    await eventually(() => page.isVisible("#simulation > svg")).toBe(true);
  });

  it("names the fault of a bad layout, and keeps the last good one", async () => {
    const page = await openPlanner();
    const before = await page.textContent("#verdict");
    await drop(page, { "bad.json": JSON.stringify({ ...exampleLayout("hybrid"), power: -1 }) });
    expect(await page.getByRole("alert").textContent()).toMatch(/power: /);
    expect(await page.textContent("#verdict")).toBe(before);
  });
});

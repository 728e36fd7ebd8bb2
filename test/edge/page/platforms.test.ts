import { describe, expect, it } from "vitest";
import { startDeno, startWorkerd } from "../../../scripts/servers.ts";
import { lacksChromium } from "../../support/browser.ts";
import { reach, servedPage } from "./driver.ts";

describe.skipIf(lacksChromium()).each([
  ["Deno", startDeno],
  ["workerd", startWorkerd],
])("the page, served by %s", (_, start) => {
  const open = servedPage(start);

  it("works under that server's policy", async () => {
    const page = await open();
    await reach(page, "done", "Simulated");
    await page.locator("#spectra > svg").waitFor();
    expect(await page.locator("#spectra .raster").count()).toBe(5);
  });
});

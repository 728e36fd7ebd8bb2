import { describe, expect, it } from "vitest";
import { startDeno, startWorkerd } from "../../../scripts/servers.ts";
import { inEachBrowser } from "./visit.ts";

describe.each([
  ["Deno", startDeno],
  ["workerd", startWorkerd],
])("served by %s,", (_, start) => {
  inEachBrowser(
    "the page",
    (open) => {
      it("works under that server's policy", async () => {
        const page = await open();
        await page.reach("done", "Simulated");
        await page.waitFor("#spectra > svg");
        expect(await page.count("#spectra .raster")).toBe(5);
      });
    },
    { start },
  );
});

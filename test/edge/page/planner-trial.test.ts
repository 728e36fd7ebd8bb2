import { expect, it } from "vitest";
import { tryLayout } from "../../../edge/page/planner/trial.ts";
import { exampleLayout } from "../../../src/design/mod.ts";
import { varied } from "../../design/layouts.ts";

const rms = (levels, name) => Math.hypot(...levels.map((level) => level[name])) / Math.sqrt(levels.length);

it.each([true, false])("simulates a free oscillator as planned, where directSignal is %s", async (directSignal) => {
  const oscillator = { stability: 2e-9, directSignal };
  const sites = exampleLayout("hybrid").sites.map((site) => (site.name === "north" ? { ...site, oscillator } : site));
  const layout = varied("hybrid", { sites, heights: { from: 400, to: 2000, step: 100 } });
  // Neighbouring heights share their gusts, so it takes many periods to know the rms.
  const trials = await Promise.all(Array.from({ length: 12 }, (_, i) => tryLayout(layout, i + 1)));
  const levels = trials.flatMap((trial) => trial.levels);
  expect(rms(levels, "plannedError") > 0.5).toBe(!directSignal);
  expect(Math.abs(rms(levels, "actualError") / rms(levels, "plannedError") - 1)).toBeLessThan(0.25);
});

it("says what it leaves out", async () => {
  const layout = varied("hybrid", {
    heights: [1000],
    clutter: { strength: -70 },
    atmosphere: { specular: { strength: 10 } },
  });
  expect((await tryLayout(layout, 1)).leftOut).toEqual(["specular reflection", "ground clutter"]);
});

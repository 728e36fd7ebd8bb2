import { expect, it } from "vitest";
import { exampleLayout } from "../../../src/design/mod.ts";
import { retrieveWinds } from "../../../src/mod.ts";
import { simulate } from "../../../src/simulate/mod.ts";

it.each(["profiler", "two-terminal", "hybrid"])(
  "retrieves the turbulence and Cn² that %s was simulated in",
  async (name) => {
    const atmosphere = { cn2: 2e-14, turbulence: 0.6 };
    const layout = { ...exampleLayout(name), heights: { from: 800, to: 1400, step: 100 }, atmosphere };
    const { observation } = simulate(layout, { wind: "uniform", speed: 20, fading: 0 });
    const [{ levels }] = await retrieveWinds(observation);
    expect(levels).toHaveLength(7);
    for (const { turbulentWidth, cn2 } of levels) {
      expect(Math.abs(turbulentWidth / atmosphere.turbulence - 1)).toBeLessThan(0.1);
      expect(Math.abs(cn2 / atmosphere.cn2 - 1)).toBeLessThan(0.1);
    }
  },
);

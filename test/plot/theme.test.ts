import { expect, it } from "vitest";
import { THEMES } from "../../src/plot/theme.ts";

/** Relative luminance, as WCAG 2 defines it. */
function luminanceOf(colour) {
  const parts = colour.startsWith("#")
    ? colour.match(/\w\w/g).map((hex) => Number.parseInt(hex, 16))
    : colour.match(/\d+/g);
  const [red, green, blue] = parts.map((part) =>
    part <= 10 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

it("barbs of every speed stand out from the dark theme's paper as much as text must", () => {
  const { lineRamp, paper } = THEMES.dark;
  for (let share = 0; share <= 1; share += 0.05) {
    expect((luminanceOf(lineRamp(share)) + 0.05) / (luminanceOf(paper) + 0.05)).toBeGreaterThan(4.5);
  }
});

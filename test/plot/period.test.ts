import { describe, expect, it } from "vitest";
import { plotHodograph, plotProfile, plotWinds } from "../../src/plot/mod.ts";
import { beam, day, level, missing, profile } from "./fixtures.ts";
import { drawn, elementsOf, panelsOf, shapesOf, textsOf } from "./xml.ts";

const rounded = (values, digits) => values.map((value) => Number(value.toFixed(digits)) + 0);

/** For each panel, the shapes of a class as lists of its x values. */
function tracesOf(svg, name) {
  const shapes = drawn(svg, name).map(({ attributes }) => shapesOf(attributes.d)[0].points);
  const panels = panelsOf(svg);
  return drawn(svg, "panel").map(({ attributes: { x, width } }, i) =>
    shapes
      .filter(([[first]]) => first >= x - 1 && first <= +x + +width + 1)
      .map((points) => points.map((point) => panels[i](point)[0])),
  );
}

describe("profiles", () => {
  const three = profile([level(100, 4, 200, { w: -0.3 }), level(200, 8, 220, { w: 0.1 }), level(300, 6, 250)]);

  it("put speed, direction and w where their axes say", () => {
    const [[speed], [direction], [w]] = tracesOf(plotProfile(three), "line");
    expect(rounded(speed, 1)).toEqual([4, 8, 6]);
    expect(rounded(direction, 0)).toEqual([200, 220, 250]);
    expect(rounded(w, 2)).toEqual([-0.3, 0.1, 0]);
  });

  it("have bands of one standard error", () => {
    const [[band]] = tracesOf(plotProfile(three), "band");
    expect(rounded(band, 1)).toEqual([3.7, 7.7, 5.7, 6.3, 8.3, 4.3]);
  });

  it("draw a wind that veers through north as one line", () => {
    const svg = plotProfile(profile([340, 355, 360, 5, 20].map((direction, i) => level(100 * i, 10, direction))));
    expect(tracesOf(svg, "line")[1].map((line) => rounded(line, 0))).toEqual([[340, 355, 360, 365, 380]]);
  });

  it("never join the two ends of the direction axis", () => {
    const svg = plotProfile(profile(Array.from({ length: 30 }, (_, i) => level(100 * i, 10, 15 + 25 * i))));
    const steps = tracesOf(svg, "line")[1].flatMap((line) => line.slice(1).map((value, i) => value - line[i]));
    expect(new Set(rounded(steps, 0))).toEqual(new Set([25]));
  });

  it("break the line at missing and suspect levels, and give a calm no direction", () => {
    const levels = [
      level(1, 5, 90),
      level(2, 0, 90),
      missing(3),
      level(4, 5, 90),
      level(5, 5, 90, { isSuspect: true }),
    ];
    const [speed, direction] = tracesOf(plotProfile(profile(levels)), "line");
    expect(speed.map((line) => line.length)).toEqual([2, 1]);
    expect(direction.map((line) => line.length)).toEqual([1, 1]);
  });

  it("make room for many suspect levels, but not for a wild one", () => {
    const suspect = [10, 12, 14, 16, 18, 20, 90].map((speed, i) =>
      level(200 + 100 * i, speed, 90, { isSuspect: true }),
    );
    const [speeds] = drawn(plotProfile(profile([level(100, 2, 90), ...suspect])), "panel");
    expect(speeds.attributes["data-x"]).toBe("0 25");
  });

  it("say why there is nothing to see", () => {
    const texts = textsOf(plotProfile(profile([missing(100)], { note: "No echo was found." })));
    expect(texts).toEqual(expect.arrayContaining(["No horizontal wind", "No echo was found."]));
  });
});

describe("a hodograph", () => {
  it("has u to the right and v up, on one scale", () => {
    const svg = plotHodograph(profile([level(100, 10, 270), level(200, 5, 180)]));
    const line = elementsOf(svg).find(
      ({ parent }) => parent?.name === "g" && parent.attributes["stroke-width"] === "2",
    );
    const [westerly, southerly] = shapesOf(line.attributes.d)[0].points;
    expect([westerly, southerly].map((point) => rounded(panelsOf(svg)[0](point), 1))).toEqual([
      [10, 0],
      [0, 5],
    ]);
    expect((westerly[0] - southerly[0]) / (westerly[1] - southerly[1])).toBeCloseTo(2, 2);
  });
});

describe("plotWinds", () => {
  const titleOf = (...call) => elementsOf(plotWinds(...call))[1].text;
  const twoModes = [...day({ count: 3, mode: "low" }), ...day({ count: 3, mode: "high" })];

  it("chooses barbs for several periods, and profiles with a hodograph for one", () => {
    expect(titleOf(twoModes)).toBe("Wind, 2026-03-01 00:00 to 01:30 UTC");
    const texts = textsOf(plotWinds([twoModes[0], twoModes[3]]));
    expect(texts).toEqual(expect.arrayContaining(["Speed (m/s)", "u, eastward (m/s)", "Mode low", "Mode high"]));
  });

  it("shows what a vertical beam gives: images of several periods, and profiles of one", () => {
    const gate = (height) => ({ ...missing(height), flags: ["poor-geometry"], quality: "suspect" });
    const levels = [100, 200].map((height) => ({ ...gate(height), w: 1, fallSpeed: 6, snr: 12, width: 0.5 }));
    const vertical = [0, 1].map((index) => profile(levels, { index, note: "No level is good." }));
    const titles = ["SNR (dB)", "Fall speed (m/s)", "w (m/s)", "Width (m/s)"];
    expect(titleOf(vertical)).toMatch(/^Time-height section/);
    expect(titleOf([vertical[0]])).toMatch(/^Vertical profile/);
    for (const svg of [plotWinds(vertical), plotWinds([vertical[0]])]) {
      expect(textsOf(svg).filter((text) => titles.includes(text))).toEqual(titles);
      expect(textsOf(svg)).not.toContain("No level is good.");
    }
    const traces = tracesOf(plotWinds([vertical[0]]), "line").map(([values]) => rounded(values, 1));
    expect(traces).toEqual([12, 6, 1, 0.5].map((value) => [value, value]));
  });

  it("leaves out the air's panels where precipitation hides its echo", () => {
    const levels = Array.from({ length: 20 }, (_, i) => ({
      ...missing(100 * i),
      snr: 9,
      fallSpeed: 1,
      w: i ? null : 0,
    }));
    expect(drawn(plotWinds([profile(levels)]), "panel")).toHaveLength(2);
  });

  it("keeps a vertical beam's downdraught on the axis", () => {
    const levels = Array.from({ length: 20 }, (_, i) => ({
      ...missing(100 * i),
      w: i < 3 ? -2 : 0.1,
      quality: "suspect",
    }));
    const [{ attributes }] = drawn(plotWinds([profile(levels)]), "panel");
    expect(Number.parseFloat(attributes["data-x"])).toBeLessThanOrEqual(-2);
  });

  it("draws the period that starts at plotTime, where periods overlap", () => {
    const overlapping = [0, 0.5, 1].map((index) => profile([level(100, 5, 90)], { index }));
    expect(titleOf(overlapping, { plotTime: "2026-03-01T00:15Z" })).toMatch(/00:15 to 00:45/);
  });

  it("ends above the good levels where noise goes on for far, and says so", () => {
    const gates = (count) => [
      profile(Array.from({ length: count }, (_, i) => level(100 * (i + 1), 5, 90, { isSuspect: i >= 20 }))),
    ];
    const topOf = (...call) => Number(drawn(plotWinds(...call), "panel")[0].attributes["data-y"].split(" ")[1]);
    expect(topOf(gates(500))).toBeLessThan(3000);
    expect(textsOf(plotWinds(gates(500)))).toContain("The levels above 2200 m, of which none is good, are left out.");
    expect(topOf(gates(500), { plotTop: 1e6 })).toBeGreaterThanOrEqual(50_000);
    expect(topOf(gates(26))).toBeGreaterThanOrEqual(2600);
  });

  it("ends above the bulk of the good levels, and counts the strays that it leaves out", () => {
    const gate = (i, isGood) => (isGood ? level(100 * (i + 1), 5, 90) : missing(100 * (i + 1)));
    const periods = (isGood, mode = null) =>
      Array.from({ length: 10 }, (_, index) =>
        profile(
          Array.from({ length: 100 }, (_, i) => gate(i, isGood(i, index))),
          { index, mode },
        ),
      );
    const topOf = (profiles) => Number(drawn(plotWinds(profiles), "panel")[0].attributes["data-y"].split(" ")[1]);
    const strays = periods((i, index) => i < 20 || i === 70 + index);
    expect(topOf(strays)).toBeLessThan(2500);
    expect(textsOf(plotWinds(strays))).toContain("The levels above 2200 m are left out, with 10 of the 210 good ones.");
    // A second layer of echoes is no stray, and neither is a high mode that has few levels.
    expect(topOf(periods((i) => i < 20 || (i >= 60 && i < 68)))).toBeGreaterThan(6800);
    expect(topOf([...periods((i) => i === 60, "high"), ...periods((i) => i < 20, "low")])).toBeGreaterThan(6100);
  });

  it("draws the last period, or the one asked for", () => {
    expect(titleOf(twoModes, { plot: "hodograph" })).toBe("Hodograph, 2026-03-01 01:00 to 01:30 UTC");
    expect(titleOf(twoModes, { plotTime: "2026-03-01T00:30Z", plotMode: "high" })).toBe(
      "Wind profile, 2026-03-01 00:30 to 01:00 UTC, mode high",
    );
    const explained = twoModes.map((one) => ({ profile: one, beams: [beam(() => 1)] }));
    expect(titleOf(explained, { plot: "spectra", plotTime: "2020-01-01 00:00" })).toMatch(
      /^Spectra, .* 00:00 to 00:30/,
    );
  });

  it("leaves out what is above plotTop, in profiles and in spectra", () => {
    const explained = [{ profile: twoModes[0], beams: [beam(() => 1)] }];
    const topOf = (plot) =>
      Number(drawn(plotWinds(explained, { plot, plotTop: 1000 }), "panel")[0].attributes["data-y"].split(" ")[1]);
    expect(["barbs", "profile", "spectra"].map(topOf)).toEqual(Array(3).fill(expect.closeTo(1000, -2)));
  });

  it("says so when plotTop leaves nothing", () => {
    expect(textsOf(plotWinds(twoModes, { plotTop: 3 }))).toContain("No level lies below 3 m.");
  });

  it.each([
    [{ plotMode: "middle" }, 'plotMode: there is no mode "middle"; the modes are low, high'],
    [{ plotTime: "noon" }, /^plotTime: expected a time/],
    [{ plot: "spectra" }, /^plot: spectra need/],
    [{ width: 10 }, /^width: /],
    [{ theme: "pink" }, /^theme: /],
  ])("refuses %j", (options, message) => {
    expect(() => plotWinds(twoModes, options)).toThrow(message);
  });
});

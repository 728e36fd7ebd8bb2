import { describe, expect, it } from "vitest";
import { plotBarbs, plotProfile, plotTimeHeight, plotWinds } from "../../src/plot/mod.ts";
import { THEMES } from "../../src/plot/theme.ts";
import { day, HALF_HOUR, layered, level, missing, profile } from "./fixtures.ts";
import { drawn, elementsOf, panelsOf, shapesOf, textsOf } from "./xml.ts";

const START = Date.parse(profile([]).start);

/** Reads a figure of one panel as a person does: the colour at a place, and the value that the colour bar gives it. */
function readerOf(svg) {
  const elements = elementsOf(svg);
  const [valuesAt] = panelsOf(svg);
  const cells = elements
    .filter(({ parent }) => parent?.attributes.class === "image")
    .flatMap(({ attributes }) => {
      const half = attributes["stroke-width"] / 2;
      let [x, y] = [0, 0];
      return [...attributes.d.matchAll(/m(-?[\d.]+) ?(-?\d+)v(\d+)/g)].map(([, dx, dy, length]) => {
        [x, y] = [x + +dx, y + +dy + +length];
        return { colour: attributes.stroke, from: valuesAt([x - half, y]), to: valuesAt([x + half, y - length]) };
      });
    });
  const bar = elements.findLast(({ attributes }) => attributes["shape-rendering"] && !attributes.class);
  const swatches = elements.filter(({ parent }) => bar && parent === bar).map(({ attributes }) => attributes.fill);
  const colourAt = (periods, height) => {
    const place = [START + periods * HALF_HOUR, height];
    return cells.find(({ from, to }) => place.every((value, i) => value >= from[i] && value < to[i]))?.colour;
  };
  /** From 0 at the foot of the colour bar to 1 at its top. */
  const shareAt = (...place) => (swatches.indexOf(colourAt(...place)) + 0.5) / swatches.length;
  return { colourAt, shareAt };
}

const near = (share) => expect.toSatisfy((found) => Math.abs(found - share) <= 0.021);
const periods = (count, levelsAt, options = {}) =>
  Array.from({ length: count }, (_, index) => profile(levelsAt(index), { index, ...options }));

describe("a time-height image", () => {
  it.each([
    ["speed:0:20", 0.5],
    ["direction", 215 / 360],
    ["u:-10:10", 0.5 + Math.sin((35 * Math.PI) / 180) / 2],
    ["v:-10:10", 0.5 + Math.cos((35 * Math.PI) / 180) / 2],
    ["w:-1:1", 0.25],
    ["SNR:-20:20", 0.625],
    ["width:0:2", 0.35],
    ["fallSpeed:0:10", 0.62],
    ["shear:0:0.1", 0.3],
    ["dissipation-rate:1e-5:1e-1", 0.75],
    ["cn2:1e-18:1e-14", 0.25],
    ["precipitation", 0.75],
  ])("puts %s at its time and height, in the colour that its bar says", (field, share) => {
    const echo = { snr: 5, width: 0.7, fallSpeed: 6.2, shear: 0.03, dissipationRate: 1e-2, cn2: 1e-17 };
    const one = { ...level(200, 10, 215, { w: -0.5 }), ...echo, precipitation: "snow" };
    const profiles = periods(3, (index) => [missing(100), index === 1 ? one : missing(200), missing(300)]);
    const { shareAt, colourAt } = readerOf(plotTimeHeight(profiles, { field }));
    expect([shareAt(1.02, 152), shareAt(1.98, 248)]).toEqual([near(share), near(share)]);
    expect([colourAt(0.98, 200), colourAt(2.02, 200), colourAt(1.5, 148), colourAt(1.5, 252)].filter(Boolean)).toEqual(
      [],
    );
  });

  it("works out shear from the good winds where the levels have none", () => {
    const levels = [level(100, 3, 180), level(200, 9, 90), level(300, 4, 270), level(400, 50, 0, { isSuspect: true })];
    const { shareAt, colourAt } = readerOf(plotTimeHeight([profile(levels)], { field: "shear:0:0.2" }));
    expect([shareAt(0.5, 200), shareAt(0.5, 300)]).toEqual([near(5 / 200 / 0.2), near(13 / 100 / 0.2)]);
    expect(colourAt(0.5, 400)).toBeUndefined();
  });

  it("never colours a suspect wind, but does colour its SNR", () => {
    const profiles = [profile([level(100, 5, 90), { ...level(200, 80, 90, { isSuspect: true }), snr: -9 }])];
    for (const field of ["speed", "direction", "u", "v", "w"]) {
      expect(readerOf(plotTimeHeight(profiles, { field })).colourAt(0.5, 200)).toBe(THEMES.light.suspect);
    }
    expect(readerOf(plotTimeHeight(profiles, { field: "snr:-10:0" })).shareAt(0.5, 200)).toEqual(near(0.1));
  });

  it("fits a scale to the bulk of the values, centres w on zero, and points the bar where values lie beyond", () => {
    const profiles = periods(200, (index) => [level(100, 5, 90, { w: index === 7 ? 30 : index % 2 ? 0.8 : 0 })]);
    const svg = plotTimeHeight(profiles, { field: "w" });
    const { shareAt } = readerOf(svg);
    expect([0.5, 1.5, 7.5].map((time) => shareAt(time, 100))).toEqual([near(0.5), near(1), near(1)]);
    expect(drawn(svg, "beyond")).toHaveLength(1);
  });

  it("leaves a gap for an absent period, and none for a radar's idle minutes", () => {
    const profiles = periods(6, () => [level(100, 5, 90)])
      .map((one) => ({ ...one, end: new Date(Date.parse(one.start) + HALF_HOUR / 2).toISOString() }))
      .toSpliced(3, 1);
    const { colourAt } = readerOf(plotTimeHeight(profiles, { field: "speed" }));
    const isFilled = [0.6, 0.9, 2.7, 2.8, 3.7, 3.8].map((time) => colourAt(time, 100) !== undefined);
    expect(isFilled).toEqual([true, true, true, false, false, true]);
  });

  it("does not stretch two profiles over the week between them", () => {
    const profiles = [0, 336].map((index) => profile([level(100, 5, 90)], { index }));
    const { colourAt } = readerOf(plotTimeHeight(profiles, { field: "speed" }));
    expect([0.5, 10, 326, 336.5].map((time) => colourAt(time, 100) !== undefined)).toEqual([true, false, false, true]);
  });

  it("averages directions across north, and keeps a gap, where periods share a column", () => {
    const profiles = periods(4000, (index) => [level(100, 5, index % 2 ? 345 : 25)]).toSpliced(2000, 48);
    const svg = plotTimeHeight(profiles, { field: "direction" });
    const { shareAt, colourAt } = readerOf(svg);
    expect(360 * shareAt(1000, 100)).toBeLessThan(10);
    expect(colourAt(1000, 100)).toBeDefined();
    expect(colourAt(2024, 100)).toBeUndefined();
    expect(textsOf(svg).at(-1)).toMatch(/^Each column is the mean of up to 1\d periods\.$/);
  });

  it("stays small for a month, and for thousands of gates", () => {
    expect(plotTimeHeight(day({ count: 1440 }), { field: "speed" }).length).toBeLessThan(150_000);
    expect(plotTimeHeight(day({ gates: 4000, step: 2 }), { field: "w" }).length).toBeLessThan(50_000);
  });

  it("stacks fields and modes on one time axis, with the good barbs over the first field", () => {
    const profiles = [...day({ count: 6, gates: 9, mode: "low" }), ...day({ count: 3, gates: 9, mode: "high" })];
    const svg = plotWinds(profiles, { field: "w, speed", barbs: true });
    const panels = drawn(svg, "panel").map(({ attributes }) => attributes);
    expect(panels.map((panel) => panel["data-mode"])).toEqual(["low", "high", "low", "high"]);
    expect(new Set(panels.map((panel) => [panel.x, panel.width, panel["data-x"]].join())).size).toBe(1);
    expect(textsOf(svg)).toContain("(c) Wind speed. Mode low");
    const barbs = drawn(svg, "barb");
    expect(barbs.length).toBeGreaterThan(50);
    expect(drawn(svg, "suspect")).toEqual([]);
    expect(Math.max(...barbs.map(({ attributes }) => shapesOf(attributes.d)[0].points[0][1]))).toBeLessThan(
      +panels[2].y,
    );
  });

  it.each([
    [{ field: "humidity" }, /^field: "humidity" is not a field\. Choose from speed, direction/],
    [{ field: "" }, /^field: "" is not a field/],
    [{ field: "w:1" }, /^field: expected a name with the lower and the upper end/],
    [{ field: "w:1:-1" }, /^field: expected a name/],
    [{ field: "w::1" }, /^field: expected a name/],
    [{ field: "cn2:0:1" }, /^field: the scale of cn2 is logarithmic/],
    [{ field: "direction:0:90" }, /^field: the scale of direction is fixed/],
    [{ field: Array(23).fill("w").join() }, /^field: expected at most 22 fields/],
    [{ field: "w", plot: "hodograph" }, /^field: belongs to the plot time-height/],
  ])("refuses %j", (options, message) => {
    expect(() => plotWinds(day({ count: 2 }), options)).toThrow(message);
  });
});

describe("layers", () => {
  /** The heights along each stretch of a layer's line or band in the first panel, to 10 m. */
  function heightsOf(svg, name, part) {
    const [layer] = drawn(svg, name);
    const paths = elementsOf(svg).filter(({ parent }) =>
      [parent, parent?.parent].some((one) => one?.attributes.class === layer.attributes.class),
    );
    const [valuesAt] = panelsOf(svg);
    return shapesOf(paths[part === "band" ? 0 : 2].attributes.d).map(({ points }) => [
      ...new Set(points.map((point) => 10 * Math.round(valuesAt(point)[1] / 10))),
    ]);
  }

  it.each([plotTimeHeight, plotBarbs])("follow the periods, and break where none was found", (plot) => {
    const svg = plot(layered());
    expect(heightsOf(svg, "boundaryLayerHeight", "line")).toEqual([
      [500, 600],
      [800, 900, 1000],
    ]);
    expect(heightsOf(svg, "meltingLayerHeight", "band")).toEqual([[1600, 1400]]);
    expect(textsOf(svg)).toEqual(expect.arrayContaining(["melting layer", "low-level jet"]));
  });

  it("show the jet only on the horizontal wind", () => {
    const jets = (field) => plotTimeHeight(layered(), { field }).match(/jetHeight|low-level jet/g);
    expect([jets("snr,speed,w"), jets("snr")]).toEqual([["jetHeight", "low-level jet"], null]);
  });

  it("cross a profile, whose key gives the jet's speed", () => {
    const svg = plotProfile(layered()[0]);
    expect(heightsOf(svg, "jetHeight", "line")).toEqual([[300]]);
    expect(textsOf(svg)).toContain("low-level jet of 14.3 m/s");
  });

  it("are left out of the key where the profiles have none", () => {
    expect(plotTimeHeight(day({ count: 3 }))).not.toMatch(/layer|jet/);
  });
});

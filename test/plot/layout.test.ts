import { describe, expect, it } from "vitest";
import { compareRadars, evaluateLayout, exampleLayout, monostaticReference } from "../../src/design/mod.ts";
import { plotLayout, plotScatterAngle } from "../../src/plot/mod.ts";
import { mapColoursOf } from "../../src/plot/reach-scale.ts";
import { centreOf, drawn, elementsOf, panelsOf, shapesOf, textsOf } from "./xml.ts";

const layout = exampleLayout("hybrid");
const evaluation = evaluateLayout(layout);

/** The value at a pixel of a panel's logarithmic axis. */
function logarithmic({ attributes }, axis, pixel) {
  const [from, to] = attributes[`data-${axis}`].split(" ").map(Number);
  const share =
    axis === "x" ? (pixel - attributes.x) / attributes.width : 1 - (pixel - attributes.y) / attributes.height;
  return from * (to / from) ** share;
}

describe("a layout's figure", () => {
  it("has each receiver at its place, with east to the right and north up", () => {
    const svg = plotLayout(evaluation);
    const places = drawn(svg, "site")
      .filter(({ name }) => name === "circle")
      .map((site) => panelsOf(svg)[0](centreOf(site)));
    expect(places).toEqual(
      layout.sites.slice(1).map(({ east, north }) => [expect.closeTo(east, -1), expect.closeTo(north, -1)]),
    );
    expect(textsOf(svg)).toEqual(expect.arrayContaining(layout.sites.map(({ name }) => name)));
  });

  it("draws the expected error beside a monostatic radar's", () => {
    const svg = plotLayout(evaluation, { reference: evaluateLayout(monostaticReference(layout)) });
    const { points } = shapesOf(drawn(svg, "curve").at(-1).attributes.d)[0];
    const errors = points.map(([x]) => logarithmic(drawn(svg, "panel")[1], "x", x));
    expect(errors).toEqual(evaluation.levels.map(({ horizontalError }) => expect.closeTo(horizontalError, 2)));
    expect(textsOf(svg)).toContain("horizontal, monostatic");
  });

  it("colours a map's rows by north and its columns by east", () => {
    const error = [
      [0.1, 0.1, 0.1],
      [0.1, 0.1, null],
      [0.1, 0.1, 0.1],
      [0.1, 0.1, 0.1],
    ];
    const map = { receiver: "east", east: [-3000, 0, 3000], north: [-3000, -1000, 1000, 3000], error };
    const svg = plotLayout(evaluation, { map });
    const blank = elementsOf(svg).findLast(({ parent }) => parent?.attributes.class === "raster");
    const [corner] = shapesOf(blank.attributes.d)[0].points;
    expect(panelsOf(svg)[0](corner)).toEqual([expect.closeTo(1500, -1), expect.closeTo(-2000, -1)]);
    expect(textsOf(svg)).toContain("no horizontal wind");
  });

  it("colours a place that loses a height darker than any that does not, however small its error", () => {
    const places = [
      [2, 0.1],
      [3, 0.9],
      [3, 0.3],
    ].map(([count, error]) => ({ count, error, total: 3 }));
    const { scale, valueAt } = mapColoursOf({ error: [[1, 0.9, 0.3]], reach: [places] });
    const steps = [0, 1, 2].map((column) => scale.stepOf(valueAt(0, column)));
    expect(steps[0]).toBeLessThan(steps[1]);
    expect(steps[1]).toBeLessThan(steps[2]);
  });

  it("says so when no wind is expected", () => {
    const none = { uError: null, vError: null, wError: null, horizontalError: null };
    const levels = evaluation.levels.map((level) => ({ ...level, ...none }));
    expect(textsOf(plotLayout({ ...evaluation, levels }))).toContain("No wind is expected");
  });
});

describe("power and resolution", () => {
  it("follow the scatter angle", () => {
    const svg = plotScatterAngle([180, 60, 120].map((scatterAngle) => compareRadars({ scatterAngle })));
    const { points } = shapesOf(drawn(svg, "curve")[0].attributes.d)[0];
    const powers = points.map(([, y]) => logarithmic(drawn(svg, "panel")[0], "y", y));
    expect(powers).toEqual([2, 2 / Math.sqrt(3), 1].map((s) => expect.closeTo(s ** (11 / 3), 1)));
  });
});

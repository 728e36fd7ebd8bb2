import { interpolateViridis } from "d3-scale-chromatic";
import { describe, expect, it } from "vitest";
import { plotSpectra } from "../../src/plot/mod.ts";
import { beam, level, profile } from "./fixtures.ts";
import { centreOf, drawn, elementsOf, panelsOf, shapesOf, textsOf } from "./xml.ts";

const plot = (beams, options?) => plotSpectra({ profile: profile([level(100, 5, 90)]), beams }, options);
const childrenOf = (svg, name) => elementsOf(svg).filter(({ parent }) => parent?.attributes.class === name);

/** [least x, greatest x, least y, greatest y] of a path, in the first panel's values. */
function boundsOf(svg, { attributes }) {
  const values = shapesOf(attributes.d).flatMap(({ points }) => points.map(panelsOf(svg)[0]));
  return [0, 1].flatMap((axis) => [Math.min, Math.max].map((pick) => pick(...values.map((value) => value[axis]))));
}

describe("spectra", () => {
  it("show the chosen velocity of each gate, and none where none was chosen", () => {
    const one = beam((height) => height / 500);
    one.chosen[3] = null;
    const svg = plot([one]);
    const dots = childrenOf(svg, "chosen").map((dot) => panelsOf(svg)[0](centreOf(dot)));
    expect(dots).toHaveLength(39);
    for (const [velocity, height] of dots) expect(velocity).toBeCloseTo(height / 500, 1);
  });

  it("draw an unfolded velocity on its alias, with another symbol", () => {
    const svg = plot([beam(() => 13)]);
    const symbols = childrenOf(svg, "chosen");
    expect(new Set(symbols.map(({ attributes }) => attributes.class))).toEqual(new Set(["unfolded"]));
    expect(boundsOf(svg, symbols[0])[0]).toBeCloseTo(-7, 1);
    expect(textsOf(svg)).toContain("chosen and unfolded");
  });

  it("outline what was rejected, and list only that in the key", () => {
    const svg = plot([beam(() => 5)]);
    const expected = { clutter: [-0.3125, 0.3125, 100, 900], interference: [-7.5, -7.1875, 100, 4100] };
    for (const [name, bounds] of Object.entries(expected)) {
      const found = boundsOf(svg, drawn(svg, name)[0]);
      for (const [i, bound] of bounds.entries()) expect(found[i]).toBeCloseTo(bound, i < 2 ? 1 : -1);
    }
    expect(textsOf(svg).filter((text) => /^(clutter|interference|rain)$/.test(text))).toEqual([
      "clutter",
      "interference",
    ]);
  });

  it("keep a one-bin peak when bins are pooled, and stay small", () => {
    const large = beam(() => 5, { gates: 600, bins: 2048 });
    large.power.fill(0);
    large.power[300 * 2048 + 512] = 40;
    const svg = plot([large]);
    const brightest = childrenOf(svg, "raster").find(({ attributes }) => attributes.fill === interpolateViridis(1));
    const [left, right, bottom, top] = boundsOf(svg, brightest);
    expect([left < -4.99, right > -4.99, bottom < 30_150, top > 30_150]).toEqual([true, true, true, true]);
    expect(plot([beam(() => 5, { gates: 600, bins: 2048 })]).length).toBeLessThan(150_000);
  });

  it("leave most of unaveraged noise in the lowest colour", () => {
    const noise = beam(() => 5);
    // The quantiles of an exponential distribution, in a scattered order.
    noise.power = noise.power.map(
      (_, i, { length }) => 10 * Math.log10(-Math.log((((i * 997) % length) + 0.5) / length)),
    );
    const cells = childrenOf(plot([noise]), "raster").flatMap(({ attributes }) => shapesOf(attributes.d));
    expect(cells.length / noise.power.length).toBeGreaterThan(0.02);
    expect(cells.length / noise.power.length).toBeLessThan(0.08);
  });

  it("tell a gate without data from a quiet one", () => {
    const one = beam(() => 5);
    one.power.fill(Number.NaN, 10 * 64, 11 * 64);
    const svg = plot([one], { markedHeight: 1150 });
    expect(boundsOf(svg, childrenOf(svg, "raster").at(-1)).map(Math.round)).toEqual([
      -10,
      10,
      expect.closeTo(1100, -1),
      expect.closeTo(1200, -1),
    ]);
    expect(textsOf(svg)).toContain("No data here");
  });

  it("add the spectrum at a marked height, with its velocity", () => {
    const svg = plot([beam((height) => -height / 500)], { markedHeight: 1640 });
    const { points } = shapesOf(drawn(svg, "spectrum")[0].attributes.d)[0];
    const [peak] = points.toSorted((a, b) => a[1] - b[1]);
    expect(panelsOf(svg)[0](peak)[0]).toBeCloseTo(-3.3, 1);
    expect(textsOf(svg)).toContain("−3.30");
  });

  it("name each beam by its pointing and its receiver", () => {
    const remote = { elevation: 90, receiver: { east: 1500, north: -200, up: 0 } };
    const texts = textsOf(plot([beam(() => 0, { azimuth: -90 }), beam(() => 0, remote)]));
    expect(texts).toEqual(
      expect.arrayContaining(["Az 270°, el 75°", "Vertical", "Rx at the site", "Rx 1.5 km E, 0.2 km S"]),
    );
  });
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { plotBarbs } from "../../src/plot/mod.ts";
import { day, HALF_HOUR, level, missing, profile } from "./fixtures.ts";
import { centreOf, drawn, elementsOf, panelsOf, shapesOf, textsOf } from "./xml.ts";

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

function barbOf(speed, direction, latitude?) {
  const [barb] = drawn(plotBarbs([profile([level(500, speed, direction)])], { site: { latitude } }), "barb");
  const [staff, ...feathers] = shapesOf(barb.attributes.d);
  return { tip: staff.points[0], end: staff.points[1], feathers };
}

/** The box round each barb of a figure, from the points that it draws. */
function outlinesOf(svg) {
  const elements = elementsOf(svg);
  const barbs = elements.filter(
    (one) => one.attributes.class?.startsWith("barb") && one.parent.attributes.class !== "key",
  );
  return barbs.map((barb) => {
    if (barb.name === "circle") return { centre: centreOf(barb), radius: Number(barb.attributes.r) };
    const paths = barb.name === "g" ? elements.filter(({ parent }) => parent === barb) : [barb];
    const points = paths.flatMap(({ attributes }) => shapesOf(attributes.d).flatMap((shape) => shape.points));
    // The staff reaches 0.9 of the radius behind the barb's centre, and 0.66 ahead.
    const centre = [0, 1].map((axis) => (0.66 * points[0][axis] + 0.9 * points[1][axis]) / 1.56);
    return { centre, radius: Math.max(...points.map((point) => distance(point, centre))) };
  });
}

describe("a barb", () => {
  it.each([
    [1, 0, 0, 0],
    [2.5, 0, 0, 1],
    [3.7, 0, 0, 1],
    [3.8, 0, 1, 0],
    [12.5, 0, 2, 1],
    [22.5, 0, 4, 1],
    [24, 1, 0, 0],
    [32.5, 1, 1, 1],
    [72.5, 2, 4, 1],
  ])("of %f m/s has %i pennants, %i feathers and %i half feathers", (speed, pennants, wholes, halves) => {
    const { tip, end, feathers } = barbOf(speed, 270);
    const lengths = feathers
      .filter(({ isClosed }) => !isClosed)
      .map(({ points }) => distance(...points) / distance(tip, end));
    expect(feathers.filter(({ isClosed }) => isClosed)).toHaveLength(pennants);
    expect(lengths.filter((length) => length > 0.3)).toHaveLength(wholes);
    expect(lengths.filter((length) => length < 0.22)).toHaveLength(halves);
  });

  it.each([360, 45, 90, 180, 270, 359])("from %i degrees has its feathered end toward that bearing", (direction) => {
    const { tip, end, feathers } = barbOf(5, direction);
    const bearing = (Math.atan2(end[0] - tip[0], tip[1] - end[1]) * 180) / Math.PI;
    expect(Math.abs(((bearing - direction + 540) % 360) - 180)).toBeLessThan(0.6);
    expect(feathers[0].points[0]).toEqual(end);
  });

  it("has its feathers toward low pressure, which for a westerly is poleward", () => {
    const northward = ({ end, feathers }) => end[1] - feathers[0].points[1][1];
    expect(northward(barbOf(5, 270, 52))).toBeGreaterThan(5);
    expect(northward(barbOf(5, 270))).toBeGreaterThan(5);
    expect(northward(barbOf(5, 270, -35))).toBeLessThan(-5);
    expect(northward(barbOf(25, 270, -35))).toBeLessThan(-5);
  });

  it("sets a lone half feather back from the end", () => {
    const { end, feathers } = barbOf(2.5, 270);
    expect(distance(feathers[0].points[0], end)).toBeGreaterThan(3);
  });

  it("is a circle in a calm, dashed when suspect, and a dot when missing", () => {
    const levels = [level(100, 0.3, 90), level(200, 10, 90, { isSuspect: true }), missing(300), level(400, 10, 90)];
    const svg = plotBarbs([profile(levels)]);
    expect(drawn(svg, "barb").map(({ name }) => name)).toEqual(["circle", "path", "g"]);
    const staff = elementsOf(svg).find(({ parent }) => parent?.attributes.class === "barb suspect");
    expect(staff.attributes).toHaveProperty("stroke-dasharray");
    expect(shapesOf(drawn(svg, "missing")[0].attributes.d)).toHaveLength(1);
  });
});

describe("time-height barbs", () => {
  it("never overlap, and stay inside their panel", () => {
    const wind = fc.tuple(fc.integer({ min: 0, max: 5000 }), fc.nat(200), fc.nat(360), fc.boolean());
    const column = fc.tuple(fc.nat(60), fc.array(wind, { minLength: 1, maxLength: 40, size: "max" }));
    const columns = fc.array(column, { minLength: 1, maxLength: 25, size: "max" });
    const check = (given, width) => {
      const profiles = given.map(([index, winds]) => {
        const levels = winds.map(([height, speed, direction, isSuspect]) =>
          level(height, speed, direction, { isSuspect }),
        );
        return profile(
          levels.sort((a, b) => a.height - b.height),
          { index },
        );
      });
      const svg = plotBarbs(profiles, { width });
      const barbs = outlinesOf(svg);
      const gaps = barbs.flatMap((a, i) =>
        barbs.slice(0, i).map((b) => distance(a.centre, b.centre) - a.radius - b.radius),
      );
      expect(barbs.length).toBeGreaterThan(0);
      expect(gaps.filter((gap) => gap < 1)).toEqual([]);
      const { x, y, width: across, height } = drawn(svg, "panel")[0].attributes;
      const room = ({ centre: [cx, cy], radius }) =>
        Math.min(cx - x, +x + +across - cx, cy - y, +y + +height - cy) - radius;
      expect(Math.min(...barbs.map(room))).toBeGreaterThan(-1);
    };
    fc.assert(fc.property(columns, fc.integer({ min: 280, max: 1600 }), check), { seed: 7, numRuns: 30 });
  });

  it("stand at the middle of their period and at their height, and leave a gap empty", () => {
    const profiles = [0, 1, 5].map((index) => profile([level(800, 10, 200), level(1600, 10, 200)], { index }));
    const svg = plotBarbs(profiles);
    const places = outlinesOf(svg).map(({ centre }) => panelsOf(svg)[0](centre));
    const start = Date.parse(profiles[0].start);
    expect(places.map(([time]) => ((time - start) / HALF_HOUR).toFixed(1))).toEqual([
      "0.5",
      "0.5",
      "1.5",
      "1.5",
      "5.5",
      "5.5",
    ]);
    expect(places.map(([, height]) => Math.round(height / 10) * 10)).toEqual([800, 1600, 800, 1600, 800, 1600]);
  });

  it("show every period of a day at the default width", () => {
    const columns = new Set(outlinesOf(plotBarbs(day())).map(({ centre }) => Math.round((centre[0] - 56) / 22 - 0.5)));
    expect(columns.size).toBe(48);
  });

  it("keep a good level before the suspect ones that crowd it", () => {
    const levels = Array.from({ length: 400 }, (_, i) => level(10 * i, 10, 90, { isSuspect: i !== 201 }));
    expect(drawn(plotBarbs([profile(levels)]), "barb").filter(({ name }) => name === "path")).toHaveLength(1);
  });

  it("do not let a wild suspect value set the colours", () => {
    const texts = textsOf(plotBarbs([profile([level(1000, 9, 90), level(3000, 140, 90, { isSuspect: true })])]));
    expect(texts).toContain("9");
    expect(texts).not.toContain("140");
  });

  it("give each mode a panel, and say when there are too many", () => {
    const modes = (count) => Array.from({ length: count }, (_, i) => day({ count: 2, gates: 3, mode: `m${i}` })).flat();
    expect(drawn(plotBarbs(modes(2)), "panel").map(({ attributes }) => attributes["data-mode"])).toEqual(["m0", "m1"]);
    expect(textsOf(plotBarbs(modes(9)))).toContain("Only the first 6 of 9 modes are drawn.");
  });

  it("stay small for a month of profiles", () => {
    expect(plotBarbs(day({ count: 1440 })).length).toBeLessThan(200_000);
  });
});

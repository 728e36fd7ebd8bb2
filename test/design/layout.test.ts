import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { planOf } from "../../src/design/best-period.ts";
import { EXAMPLE_NAMES, evaluateLayout, exampleLayout, readLayout, validateLayout } from "../../src/design/mod.ts";
import { BraggwindError } from "../../src/errors.ts";
import { validateObservation } from "../../src/observation/validate.ts";
import { geodeticHybrid, varied } from "./layouts.ts";

const HYBRID = exampleLayout("hybrid");
const [MAIN, EAST, NORTH] = HYBRID.sites;
const TEXT = JSON.stringify({ ...HYBRID, name: "Cañón" }, null, 2);

describe("reading a layout", () => {
  it.each(EXAMPLE_NAMES)("gives the same for the file and the name of %s, and again for the result", (name) => {
    const layout = readLayout(readFileSync(new URL(`../../examples/${name}.json`, import.meta.url)));
    expect(layout).toEqual(exampleLayout(name));
    expect(validateLayout(layout)).toEqual(layout);
  });

  it.each([
    ["a byte-order mark and CRLF", Buffer.from(`\uFEFF${TEXT.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
    ["Windows-1252", Buffer.from(TEXT, "latin1")],
    ["an ArrayBuffer", new TextEncoder().encode(TEXT).buffer],
  ])("takes %s", (_name, file) => {
    expect(readLayout(file)).toEqual({ ...HYBRID, name: "Cañón" });
  });

  it.each([
    ['{\n"power": 1,\n}', /not valid JSON.* line 3/],
    ["", /not valid JSON/],
    [Buffer.from(TEXT.replace("Cañón", "\xb1\xb1\xbe\xa9"), "latin1"), /unknown encoding. Save it as UTF-8.$/],
    ["[]", /Expected a layout/],
    [HYBRID, /validateLayout/],
    ['{"format": "braggwind-observation", "dwells": []}', /^format: /],
  ])("says what is wrong with a file (%#)", (file, message) => {
    expect(() => readLayout(file)).toThrow(message);
  });

  it("refuses a file past the limit", () => {
    expect(() => readLayout(new Uint8Array(30e6))).toThrow(expect.objectContaining({ code: "limit-exceeded" }));
  });
});

describe("a nonsensical layout", () => {
  it.each([
    [{ frequency: 915 }, /^frequency: .* Hz, such as 915e6, found 915/],
    [{ pulseWidth: 0.7 }, /^pulseWidth: .* seconds/],
    [{ sites: [MAIN, { ...EAST, altitude: 300 }, NORTH] }, /^sites\[1\]: .*not a mixture/],
  ])("is told the unit or the form that is wanted (%#)", (change, message) => {
    expect(() => validateLayout({ ...HYBRID, ...change })).toThrow(message);
  });

  it.each([
    ["version", { version: 2 }],
    ["polarization", { polarization: "circular" }],
    ["polarisation", { polarisation: "diagonal" }],
    ["power", { power: -5 }],
    ["power", { power: "500" }],
    ["links[0].elevaton", { links: [{ elevaton: 90 }] }],
    ["pulseWidth", { pulseWidth: 1e-9, heights: [50_000] }],
    ["pulseWidth", { pulseWidth: 0.7 }],
    ["frequency", { frequency: 915 }],
    ["frequency", { frequency: undefined }],
    ["frequency", { wavelength: 0.33 }],
    ["sites", { sites: [] }],
    ["sites", { sites: Array(1e6).fill(MAIN) }],
    ["sites[1].name", { sites: [MAIN, MAIN] }],
    ["sites[1].eats", { sites: [MAIN, { ...EAST, eats: 5 }] }],
    ["sites[0].antenna", { sites: [{ ...MAIN, antenna: { diameter: 2, beamWidth: 9 } }] }],
    ["sites[0].antenna.size", { sites: [{ ...MAIN, antenna: { size: [2] } }] }],
    ["sites[0].antenna.diameter", { sites: [{ ...MAIN, antenna: { diameter: 0 } }] }],
    ["origin", { sites: [MAIN, EAST, geodeticHybrid().sites[2]] }],
    ["links[2].receiver", { sites: [MAIN, EAST] }],
    ["links[0].elevation", { links: [{ azimuth: 0, elevation: -10 }] }],
    ["links[0].azimuth", { links: [{ elevation: 75 }] }],
    ["links[1]", { sites: [MAIN, { ...EAST, east: 0, up: 5000 }, NORTH] }],
    ["heights", { sites: [{ ...MAIN, up: 500 }, EAST, NORTH] }],
    ["heights", { heights: "low" }],
    ["heights[1]", { heights: [500, 500] }],
    ["heights.to", { heights: { from: 900, to: 500, step: 50 } }],
    ["heights.step", { heights: { from: 100, to: 9000, step: 1 } }],
    ["atmosphere.cn2", { atmosphere: { cn2: -15 } }],
    ["atmosphere.cn2[1]", { atmosphere: { cn2: [900, 100].map((height) => ({ height, value: 1e-15 })) } }],
    ["sampling.pulsePeriod", { sampling: { pulsePeriod: 5e-7 } }],
    ["sampling.dwell", { sampling: { dwell: 1, bins: 4096 } }],
    ["sampling.average", { sampling: { dwell: 120, average: 1 } }],
  ])("gets an error that names %s (%#)", (field, changes) => {
    expect(() => evaluateLayout(varied("hybrid", changes))).toThrow(expect.objectContaining({ field }));
  });

  it("of any proportions is refused or gives finite numbers", () => {
    const power = (min, max) => fc.double({ min, max, noNaN: true }).map((exponent) => 10 ** exponent);
    const offset = fc.oneof(fc.constant(0), fc.integer({ min: -1e5, max: 1e5 }));
    const site = (name) =>
      fc.record({
        name: fc.constant(name),
        east: offset,
        north: offset,
        antenna: fc.record({ diameter: power(-3, 4) }),
      });
    const link = fc.record({
      receiver: fc.constantFrom("a", "b"),
      azimuth: fc.integer({ min: -360, max: 360 }),
      elevation: fc.integer({ min: 1, max: 90 }),
    });
    const layouts = fc.record({
      frequency: power(7, 11),
      power: power(-3, 8),
      pulseWidth: power(-9, -3),
      polarisation: fc.constantFrom("horizontal", "vertical", "circular", 0),
      sites: fc.tuple(site("a"), site("b")),
      links: fc.array(link, { minLength: 1, maxLength: 4 }),
      heights: power(0.1, 5).map((height) => [height]),
    });
    let evaluated = 0;
    const property = fc.property(layouts, (layout) => {
      try {
        expect(JSON.stringify(evaluateLayout(layout).links)).not.toContain("null");
        evaluated++;
      } catch (error) {
        if (!(error instanceof BraggwindError)) throw error;
      }
    });
    fc.assert(property, { seed: 4, numRuns: 500 });
    expect(evaluated).toBeGreaterThan(200);
  });
});

describe("a plan", () => {
  it.each([
    ["hybrid", [0, 0, 0]],
    ["two-terminal", [0, 1, 2]],
  ])("of %s records together the links that share a beam", (name, turns) => {
    expect(planOf(varied(name, { recording: undefined })).links.map(({ turn }) => turn)).toEqual(turns);
  });

  it("keeps the last of heights in decimal steps", () => {
    expect(planOf(varied("hybrid", { heights: { from: 100, to: 100.3, step: 0.1 } })).heights).toHaveLength(4);
  });

  it.each([HYBRID, geodeticHybrid()])("has dwells that make a valid observation (%#)", (layout) => {
    const { site, links, heights } = planOf(layout);
    const dwells = links.map(({ header }) => ({ ...header, time: "2026-01-01T00:00:00Z", velocities: heights }));
    expect(validateObservation({ site, dwells }).dwells[1]).toMatchObject(links[1].header);
  });
});

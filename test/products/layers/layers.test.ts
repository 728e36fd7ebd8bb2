import { describe, expect, test } from "vitest";
import { exampleLayout } from "../../../src/design/mod.ts";
import { profilesDocument, readProfiles, retrieveWinds, writeProfiles } from "../../../src/mod.ts";
import { addLayers, type LayerMemory } from "../../../src/products/layers/add-layers.ts";
import type { WindLevel, WindProfile } from "../../../src/profile/model.ts";
import { simulate } from "../../../src/simulate/mod.ts";
import { levelOf } from "./levels.ts";

const bell = (z: number, centre: number, width: number): number => Math.exp(-0.5 * ((z - centre) / width) ** 2);
const under = (z: number, top: number, depth = 100): number => 0.5 - 0.5 * Math.tanh((z - top) / depth);
/** The SNR of a reflectivity in dB. */
const seen = (decibels: number, z: number): number => decibels - 20 * Math.log10(z / 1000);

type Fields = (height: number) => Partial<WindLevel>;

/** Levels from 100 to 4000 m, in half-hours that follow each other unless `hours` says otherwise. */
function layered(series: readonly Fields[], hours = series.map((_, i) => i / 2), altitude = 0): WindProfile[] {
  let memory: LayerMemory | undefined;
  return series.map((fields, i) => {
    const [start, end] = [0, 0.5].map((part) => new Date(3_600_000 * (hours[i] + part)).toISOString());
    const levels = Array.from({ length: 40 }, (_, n) => levelOf(100 * (n + 1), fields(100 * (n + 1))));
    const profile: WindProfile = { start, end, mode: null, note: null, levels };
    memory = JSON.parse(JSON.stringify(addLayers(profile, { altitude }, memory)));
    return profile;
  });
}
const one = (fields: Fields): WindProfile => layered([fields])[0];

describe("the boundary layer", () => {
  const convective =
    (top: number): Fields =>
    (z) => ({ snr: seen(8 * bell(z, top, 120), z), wDeviation: 0.1 + 0.8 * under(z, top) });

  test("is placed between the levels", () => {
    const { boundaryLayerHeight, boundaryLayerHeightError, boundaryLayerReason } = one(convective(1240));
    expect(Math.abs(Number(boundaryLayerHeight) - 1240)).toBeLessThan(10);
    expect(boundaryLayerHeightError).toBeGreaterThan(100 / Math.sqrt(12));
    expect(boundaryLayerReason).toBeNull();
  });

  test("is not the stronger top of a residual layer above it", () => {
    const profile = one((z) => ({
      ...convective(700)(z),
      snr: seen(6 * bell(z, 700, 100) + 15 * bell(z, 2000, 100), z),
    }));
    expect(profile.boundaryLayerHeight).toBeCloseTo(700, -1);
  });

  test("is found from the spectral width where there is no vertical beam", () => {
    const profile = one((z) => ({
      ...convective(900)(z),
      wDeviation: null,
      turbulentWidth: 0.3 + 0.5 * under(z, 900),
    }));
    expect(profile.boundaryLayerHeight).toBeCloseTo(900, -1);
  });

  test.each<[string, Fields]>([
    ["no-convection", (z) => ({ ...convective(1200)(z), wDeviation: 0.1 })],
    ["no-convection", (z) => ({ ...convective(2000)(z), wDeviation: 0.1 + bell(z, 1600, 200) })],
    ["no-peak", (z) => ({ ...convective(1200)(z), snr: seen(-z / 200, z) })],
    ["turbulence-unknown", (z) => ({ ...convective(1200)(z), wDeviation: null })],
    ["precipitation", (z) => ({ ...convective(1200)(z), fallSpeed: 5 })],
    ["too-few-levels", (z) => (z > 1500 ? convective(2500)(z) : {})],
  ])("is null for %s", (boundaryLayerReason, fields) => {
    expect(one(fields)).toMatchObject({
      boundaryLayerHeight: null,
      boundaryLayerHeightError: null,
      boundaryLayerReason,
    });
  });

  test("does not jump, but may be anywhere after hours", () => {
    const profiles = layered([800, 2500, 1000, 2500].map(convective), [0, 0.5, 1, 5]);
    const found = profiles.map(
      (profile) => profile.boundaryLayerReason ?? Math.round(Number(profile.boundaryLayerHeight)),
    );
    expect(found).toEqual([800, "discontinuous", 1000, 2500]);
  });
});

describe("the melting layer", () => {
  const stratiform =
    (middle: number): Fields =>
    (z) => ({ fallSpeed: 1.1 + 5 * under(z, middle, 120), precipitationSnr: seen(20 + 7 * bell(z, middle, 120), z) });
  const slow =
    (from: number, to: number): Fields =>
    (z) =>
      z >= from && z <= to ? { fallSpeed: 1.2 } : {};
  const kinds = ({ levels }: WindProfile) => [...new Set(levels.map(({ precipitation }) => precipitation))];

  test("parts rain from snow", () => {
    const profile = one(stratiform(1730));
    expect(Math.abs(Number(profile.meltingLayerHeight) - 1730)).toBeLessThan(15);
    for (const { height, precipitation } of profile.levels) expect(precipitation).toBe(height < 1730 ? "rain" : "snow");
  });

  test("is not the top of warm rain, where small drops give little echo", () => {
    const profile = one((z) => {
      const fallSpeed = 1 + 4 * under(z, 2000, 300);
      return { fallSpeed, precipitationSnr: seen(60 * Math.log10(fallSpeed), z) };
    });
    expect(profile).toMatchObject({ meltingLayerHeight: null, meltingLayerReason: "no-bright-band" });
    expect(kinds(profile)).toEqual(["rain", null]);
  });

  test("is not a few slow levels within rain, nor one made of weak echoes", () => {
    expect(one((z) => ({ fallSpeed: z > 1000 && z < 1400 ? 1.5 : 6 })).meltingLayerReason).toBe("no-transition");
    expect(one((z) => ({ ...stratiform(2000)(z), flags: ["weak-echo"] })).meltingLayerReason).toBe("no-precipitation");
  });

  test("thin air does not turn snow into rain", () => {
    expect(kinds(layered([() => ({ fallSpeed: 3.05 })], [0], 5000)[0])).toEqual(["snow"]);
  });

  test("slow precipitation is snow only if it is deep and reaches the ground, or lies over a recent melting layer", () => {
    expect(kinds(one(slow(0, 4000)))).toEqual(["snow"]);
    expect(kinds(one(slow(0, 800)))).toEqual([null]);
    expect(kinds(one(slow(2000, 4000)))).toEqual([null]);
    const [, soon, late] = layered([stratiform(1500), slow(2000, 4000), slow(2000, 4000)], [0, 0.5, 3]);
    expect([kinds(soon), kinds(late)]).toEqual([[null, "snow"], [null]]);
  });
});

describe("the low-level jet", () => {
  const jet =
    (core: number, gain: number, base = 8): Fields =>
    (z) => ({ u: base + gain * bell(z, core, 200) });

  test("has the height and the speed of its core", () => {
    const { jetHeight, jetSpeed, jetSpeedError } = one(jet(530, 8));
    expect(Math.abs(Number(jetHeight) - 530)).toBeLessThan(5);
    expect(jetSpeed).toBeCloseTo(8 + 8 * bell(500, 530, 200), 10);
    expect(jetSpeedError).toBeCloseTo(0.2, 10);
  });

  test("is placed less surely when the speeds are less sure", () => {
    const [sure, unsure] = [0.1, 1.5].map(
      (speedError) => one((z) => ({ ...jet(500, 8)(z), speedError })).jetHeightError,
    );
    expect(sure).toBeCloseTo(100 / Math.sqrt(12), 0);
    expect(unsure).toBeGreaterThan(80);
  });

  test.each<[string, Fields]>([
    ["under 2 m/s", jet(500, 1.9, 3)],
    ["under 25%", jet(500, 4, 20)],
    ["above 1500 m", jet(1800, 8)],
    ["within the errors", (z) => ({ ...jet(500, 3)(z), speedError: 1 })],
    ["of suspect levels", (z) => ({ ...jet(500, 8)(z), quality: z < 1000 ? "suspect" : "good" })],
  ])("is not a maximum %s", (_, fields) => {
    expect(one(fields)).toMatchObject({ jetHeight: null, jetSpeed: null, jetReason: "no-maximum" });
  });
});

describe("through the retrieval", () => {
  // Midnight at the simulated site, by the sun.
  const day = { start: "2026-06-01T06:30:00Z", minutes: 1440, wind: "diurnal", bins: 64 } as const;

  test("a day's boundary layer is followed, and none is found at night", async () => {
    const { observation, truth } = simulate("profiler", { ...day, cycles: 384, boundaryLayer: true });
    const profiles = await retrieveWinds(observation);
    // Levels that the retrieval takes for birds are left out, and may hide the top.
    const days = profiles.flatMap((profile, i) => {
      const top = truth[i].boundaryLayerHeight;
      const isHidden = profile.levels.some(
        ({ height, flags }) => flags.includes("point-targets") && Math.abs(height - Number(top)) < 100,
      );
      return top && !isHidden ? Math.abs(Number(profile.boundaryLayerHeight) - top) : [];
    });
    expect(days.length).toBeGreaterThan(11);
    expect(Math.max(...days)).toBeLessThan(75);
    expect([...profiles.slice(0, 12), ...profiles.slice(38)].filter((night) => night.boundaryLayerHeight)).toEqual([]);
  });

  test("three dwells a period make no layer out of noise", async () => {
    const layout = { ...exampleLayout("profiler"), heights: { from: 150, to: 3600, step: 75 } };
    const profiles = await retrieveWinds(simulate(layout, { ...day, cycles: 288 }).observation, { average: 15 });
    expect(profiles.filter((profile) => profile.boundaryLayerHeight || profile.meltingLayerHeight)).toEqual([]);
  });

  test("the products go into each format, and come back", async () => {
    const { observation } = simulate("profiler", { wind: "jet", meltingLayer: 2000 });
    const document = profilesDocument(await retrieveWinds(observation), observation.site);
    const [{ levels, ...fields }] = document.profiles;
    expect(Math.abs(Number(fields.meltingLayerHeight) - 2000)).toBeLessThan(75);
    expect(fields).toMatchObject({ boundaryLayerReason: "precipitation", jetReason: null });
    for (const format of ["json", "netcdf"] as const) {
      const [back] = (await readProfiles(await writeProfiles(document, { format }))).profiles;
      expect(back).toMatchObject(fields);
      expect(back.levels.map(({ precipitation }) => precipitation)).toEqual(levels.map((level) => level.precipitation));
      expect(back.levels[3].shear).toBeCloseTo(Number(levels[3].shear), 7);
    }
    const csv = new TextDecoder().decode(await writeProfiles(document, { format: "csv" }));
    const [head, first] = csv.split("\n").map((line) => line.split(","));
    const row = Object.fromEntries(head.map((name, i) => [name, first[i]]));
    expect(row).toMatchObject({ precipitation: "rain", boundaryLayerHeight: "", boundaryLayerReason: "precipitation" });
    expect(Number(row.jetHeight)).toBeCloseTo(Number(fields.jetHeight), 3);
  });
});

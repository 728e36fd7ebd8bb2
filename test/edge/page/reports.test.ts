import { join } from "node:path";
import { expect, it } from "vitest";
import { roughly } from "../../support/roughly.ts";
import { command } from "./command.ts";
import { file, result, windsWith, withFile } from "./site.ts";
import { eventually, inEachBrowser, named, scratchFolder } from "./visit.ts";

async function downloadJson(page, card) {
  await page.click(named("JSON", card));
  const [{ name, bytes }] = await page.downloaded(1);
  return [name, JSON.parse(bytes)];
}

inEachBrowser("the page", (open) => {
  it("gives the layers of the chosen profile, and why there are none", async () => {
    const rain = command(["simulate", "--minutes", "60", "--cycles", "12", "--bins", "64", "--melting-layer", "2000"]);
    const page = await withFile(open(), rain);
    const [boundary, melting] = await page.texts("#profile-layers dd");
    expect(boundary).toBe("hidden by precipitation");
    expect(Math.abs(Number(/^(\d+) ± \d+ m$/.exec(melting)[1]) - 2000)).toBeLessThan(75);
    expect(await page.count("#overview .layer.meltingLayerHeight")).toBeGreaterThan(0);
    await page.pick("#profile", [5, 2600]);
    expect(await page.text("#readout")).toContain("Precipitationsnow");
  });

  it("compares with a dropped reference, again when the winds change, and survives a bad one", async () => {
    const page = await withFile(open());
    const reference = JSON.stringify(windsWith("--azimuth-offset", "10"));
    await page.click(named("Compare with other winds"));
    await page.drop({ "wrong.csv": "a,b\n1,2\n" }, undefined, "#reference-drop");
    await eventually(() => page.text("#comparison .problem")).toMatch(/^wrong\.csv: /);
    await page.drop({ "sonde.json": reference }, undefined, "#reference-drop");
    await eventually(() => page.text("#comparison .findings")).toMatch(/bias is .* in speed.*azimuth offset is 10\.0/);
    await page.reach("done", "site.json");
    const path = join(scratchFolder({ "sonde.json": reference }), "sonde.json");
    const expected = command(["compare", "-", "--reference", path, "--format", "json"], JSON.stringify(result));
    expect(await downloadJson(page, "#comparison")).toEqual(["site-comparison.json", roughly(JSON.parse(expected))]);

    expect(await page.text("#comparison")).not.toContain("--azimuth-offset");
    await page.click(named("Turn the beams by 10°"));
    expect(await page.value("#option-azimuthOffset")).toBe("10");
    await eventually(() => page.text("#comparison .findings")).toMatch(/difference is 0\.00 m\/s/);
    await page.click(named("Options for the comparison"));
    await page.fill("#comparison-option-layerDepth", "deep");
    await page.key("Enter");
    await eventually(() => page.text("#comparison-problem-layerDepth")).toMatch(/^Layer depth: expected a number/);
  });

  it("gives the command's health report, and follows new data", async () => {
    const page = await withFile(open());
    await page.click(named("The radar's health"));
    await page.waitFor("#health svg");
    const expected = JSON.parse(command(["health", "-", "--format", "json"], file));
    expect(await downloadJson(page, "#health")).toEqual(["site-health.json", roughly(expected)]);
    expect(await page.text("#health .figure")).not.toMatch(/dead/i);
    const broken = command(["simulate", "--minutes", "90", "--cycles", "18", "--bins", "64", "--fault", "dead"]);
    await page.drop({ "broken.json": broken });
    await page.reach("done", /^broken\.json.*A beam was faulty in 3 profiles/);
    await eventually(() => page.text("#health .figure")).toMatch(/dead/i);
  });
});

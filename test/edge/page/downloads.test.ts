import { expect, it } from "vitest";
import { FORMATS, writeProfiles } from "../../../src/mod.ts";
import { roughly } from "../../support/roughly.ts";
import { command } from "./command.ts";
import { file, fileWith, result, withFile } from "./site.ts";
import { inEachBrowser, named } from "./visit.ts";

const PANEL = named("Options for the files");

inEachBrowser("the page's downloads", (open) => {
  it("are the command's, in every format", async () => {
    const page = await withFile(open());
    const winds = await page.winds();
    expect(winds).toEqual(roughly(result));
    const onScreen = { field: "speed", barbs: true, plotTop: Number((await page.value("#top")) || 1e6) };
    for (const [format, { label, ending }] of Object.entries(FORMATS)) {
      const { name, bytes } = await page.download(label);
      expect(name).toBe(`site-winds${ending}`);
      expect(bytes.equals(await writeProfiles(winds, { format, ...onScreen })), format).toBe(true);
    }
    const moments = await page.download("JSON", "moments");
    expect(JSON.parse(moments.bytes)).toEqual(roughly(JSON.parse(command(["moments", "-", "--format", "json"], file))));
    const converted = await page.download("netCDF", "observation");
    expect(JSON.parse(command(["winds", "-", "--format", "json"], converted.bytes))).toEqual({
      ...result,
      inputs: undefined,
    });

    await page.click(PANEL);
    await page.click("#option-siteColumns");
    expect(String((await page.download("CSV")).bytes)).toMatch(/^.*,latitude/);
    await page.tab.select("#option-plot", "spectra");
    expect(String((await page.download("SVG")).bytes)).toMatch(/<title>Spectra.* 00:30 to /);
  });

  it("name a WMO id and a title that are still set for the next site, and Restore defaults clears them", async () => {
    const page = await withFile(open());
    const plain = (await page.download("BUFR")).bytes;
    await page.click(PANEL);
    await page.fill("#option-wmoId", "03501");
    await page.fill("#option-title", "Old site");
    await page.click(PANEL);
    expect((await page.download("BUFR")).bytes.equals(plain)).toBe(false);
    await page.drop({ "next.json": file });
    await page.reach("done", /^next\.json: .* Changed from the defaults: Title, WMO ID\.$/);
    expect(await page.text("#write-changes")).toBe("Set: Title “Old site”, WMO ID “03501”.");

    await page.click(named("Restore defaults"));
    await page.reach("done", /good\.$/);
    expect(await page.text("#write-changes")).toBe("");
    expect((await page.download("BUFR")).bytes.equals(plain)).toBe(true);
    expect(String((await page.download("SVG")).bytes)).not.toContain("Old site");
  });

  it("that are waiting arrive whole when a file is dropped or an option changes", async () => {
    const page = await withFile(open());
    await page.drop({ "next.json": file }, "#moments-formats button");
    const names = (await page.downloaded(await page.count("#moments-formats button"))).map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(["site-moments.csv", "site-moments.json", "site-moments.nc"]));

    await page.reach("done", "next.json");
    await page.tab.evaluate(() => {
      const buttons = [...document.querySelectorAll("#winds-formats button")];
      for (const label of ["CSV", "JSON"]) buttons.find((button) => button.textContent === label).click();
      document.querySelector("#option-verticalCorrection").click();
    });
    const json = (await page.downloaded(2)).find(({ name }) => name === "next-winds.json");
    expect(JSON.parse(json.bytes)).toEqual(roughly({ ...result, inputs: ["next.json"] }));
  });

  it("are held up by a bad width only if they are figures, and then lead to that field", async () => {
    const page = await withFile(open());
    await page.click(PANEL);
    await page.fill("#option-width", "5");
    await page.click(PANEL);
    expect((await page.download("CSV")).name).toBe("site-winds.csv");
    await page.click(named("SVG", "#winds-formats"));
    expect(await page.text("#problem-width")).toMatch(/^Width: .*280/);
    expect(await page.isInSight("#option-width:focus")).toBe(true);
  });

  it("lead to the altitude's field when BUFR lacks it", async () => {
    const page = await withFile(open(), fileWith({ site: { latitude: 50, longitude: 5 } }));
    await page.click(named("BUFR", "#winds-formats"));
    await page.waitFor("#option-altitude:focus");
    expect(await page.text("#problem-altitude")).toMatch(/^Altitude is missing, and BUFR/);
    expect(await page.isInSight("#problem-altitude")).toBe(true);
    await page.tab.keyboard.type("120");
    await page.reach("done", "Altitude");
    expect(String((await page.download("BUFR")).bytes)).toMatch(/^BUFR/);
  });
});

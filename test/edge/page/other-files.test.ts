import { expect, it } from "vitest";
import { command } from "./command.ts";
import { dwells, file, fileWith, result, withFile } from "./site.ts";
import { eventually, inEachBrowser, named } from "./visit.ts";

const SONDE = "height,u,v\n100,3,4\n3000,6,8\n";
const tenth = (i) => dwells.slice(10 * i, 10 * i + 10);

inEachBrowser("the winds on the page", (open) => {
  it("come back whole when a set of files is cancelled, which no option starts again", async () => {
    const page = await withFile(open());
    const title = await page.titleOf("#overview");
    // Cancel is pressed in the instant in which the first files are shown.
    await page.tab.$eval("#status", (line) => {
      const cancel = () => line.textContent.includes("show the first") && document.querySelector("#cancel").click();
      new MutationObserver(cancel).observe(line, { childList: true });
    });
    await page.drop(Object.fromEntries([0, 1, 2, 3].map((i) => [`${i}.json`, fileWith({ dwells: tenth(i) })])));
    await page.reach("cancelled", "still show site.json, as before");
    expect(await page.titleOf("#overview")).toBe(title);
    await page.fill("#option-average", "45");
    await page.reach("done", /^site\.json: 2 profiles/);
  });

  it("follow a correction after a wrong file, which can be dismissed", async () => {
    const page = await withFile(open());
    await page.drop({ "a.txt": "no data here", "b.txt": "nor here" });
    await page.reach("failed");
    expect(await page.text("#problem")).toMatch(/None of the 2 files.*a\.txt.*b\.txt/s);
    await page.click(named("Corrections to the file"));
    // The second digit comes in the instant in which the wrong files are tried again with the first.
    await page.tab.$eval("#option-azimuthOffset", (field) => {
      const line = document.querySelector("#status");
      new MutationObserver(() => {
        if (field.value !== "9" || !line.textContent.includes("Working on 2 files")) return;
        field.value = "90";
        field.dispatchEvent(new Event("input", { bubbles: true }));
      }).observe(line, { childList: true });
    });
    await page.fill("#option-azimuthOffset", "9");
    await page.reach("done", /^site\.json.*Azimuth offset/);
    expect(await page.value("#option-azimuthOffset")).toBe("90");
    await page.click("#forget");
    await page.reach("done", "site.json");
    expect([await page.isVisible("#retry"), await page.isVisible("#alert")]).toEqual([false, false]);
  });

  it("may be stored ones, and are compared with a sonde that comes with them", async () => {
    const page = await open();
    await page.drop({ "winds.nc": command(["winds", "-", "--format", "netcdf"], file), "sonde.csv": SONDE });
    await page.reach("done", /3 stored profiles.*Compared with sonde\.csv/);
    await eventually(() => page.text("#comparison .findings")).toContain("of 3 profiles");
    expect(
      await Promise.all(["#overview svg", "#health-card", "#moments-formats"].map((id) => page.isVisible(id))),
    ).toEqual([true, false, false]);
    expect((await page.winds()).profiles).toHaveLength(result.profiles.length);

    await page.drop({ "site.json": file, "high.csv": "height,u,v\n9000,3,4\n9500,6,8\n" });
    await page.reach("done", /dwells.*Compared with high\.csv below\.$/);
    await eventually(() => page.text("#comparison .problem")).toContain("Their heights do not overlap");
    await page.drop(
      { "old.csv": "time,height,u,v\n2001-01-01,100,3,4\n2001-01-01,3000,6,8\n" },
      undefined,
      "#reference-drop",
    );
    await eventually(() => page.text("#comparison .problem")).toContain("Their times do not match");
  });

  it("are not squeezed by a file that is dated 1970", async () => {
    const page = await open();
    const reset = tenth(0).map((dwell) => ({ ...dwell, time: dwell.time.replace(/^\d{4}/, "1970") }));
    await page.drop({ "reset.json": fileWith({ dwells: reset }), "site.json": file });
    await page.reach("done", "2 files");
    expect(await page.text("#file-warnings")).toMatch(/reset\.json: It is dated 1970/);
    expect(await page.titleOf("#overview")).not.toContain("1970");
  });

  it("say why no level is good, and name a noisy beam", async () => {
    const page = await open();
    await page.drop({ "vertical.json": fileWith({ dwells: dwells.filter(({ elevation }) => elevation === 90) }) });
    await page.reach("done", /with 0 of \d+ levels good\. At \d+ of \d+ levels: /);
    await page.drop({
      "noisy.json": command(["simulate", "--minutes", "90", "--cycles", "18", "--bins", "64", "--fault", "noisy"]),
    });
    await page.reach("done", /^noisy\.json.*the beam at .* is noisy/);
  });

  it("have their sliders in sight on a laptop, and a top in km", async () => {
    const page = await withFile(open("", { viewport: { width: 1280, height: 800 } }));
    const isUncovered = (slider) => {
      const { x, y, width, height } = slider.getBoundingClientRect();
      return document.elementFromPoint(x + width / 2, y + height / 2) === slider;
    };
    for (const id of ["#period", "#level"]) expect(await page.tab.$eval(id, isUncovered)).toBe(true);
    await page.fill("#top", "2 km");
    await page.key("Enter");
    expect(await page.value("#top")).toBe("2000");
  });
});

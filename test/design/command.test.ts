import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { evaluateLayout, exampleLayout, readLayout } from "../../src/design/mod.ts";
import { runDesign } from "../../src/design/run.ts";
import { varied } from "./layouts.ts";

const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const design = (words, input) =>
  spawnSync(process.execPath, [CLI, "design", ...words.split(" ")], { input, encoding: "utf8" });
const textOf = async (...call) => new TextDecoder().decode(await runDesign(...call));

describe("braggwind design", () => {
  it("prints the ratios as top-level JSON fields", () => {
    const { stdout } = design("compare --scatter-angle 60 --wavelength-ratio 0.125 --pulse-ratio 0.5 --format json");
    const ratios = { power: 12.7, volume: 0.125, base: 0.5, width: 0.25, height: 1, braggScale: 0.25, doppler: 4 };
    for (const [name, value] of Object.entries({ ...ratios, clutterHeight: 4 })) {
      expect(JSON.parse(stdout)[name], name).toBeCloseTo(value, 2);
    }
  });

  it("prints a table by default, and warns on standard error", () => {
    const { stdout, stderr, status } = design("evaluate -", JSON.stringify(varied("hybrid", { power: 10 })));
    expect(status).toBe(0);
    expect(stdout).toContain("Link east, 1500 m from main to east");
    expect(stderr).toContain("too weak to detect");
  });

  it("optimizes an example into a result that reads as a layout", () => {
    const { stdout } = design("optimize hybrid --max-baseline 1000 --highest 2000 --format json");
    const [, { east, north }] = readLayout(stdout).sites;
    expect(Math.hypot(east, north)).toBeCloseTo(1000, 6);
  });

  it("exits with 1 for a bad layout and 2 for a bad option, and names each", () => {
    const layout = JSON.stringify(varied("hybrid", { power: -1 }));
    expect(design("evaluate -", layout)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("power:"),
    });
    expect(design("compare --scatter-angle 200")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("scatter-angle"),
    });
  });
});

describe("the forms of a result", () => {
  it("give the library's numbers in JSON and in CSV", async () => {
    const layout = exampleLayout("two-terminal");
    const { links, levels } = evaluateLayout(layout);
    expect(JSON.parse(await textOf("evaluate", layout))).toMatchObject({ levels });
    const csv = await textOf("evaluate", layout, { format: "csv" });
    const { data } = Papa.parse(csv.trim(), { header: true, dynamicTyping: true });
    expect(data).toHaveLength(links.length * levels.length);
    expect(data.at(-1)).toMatchObject({
      link: "steep",
      snr: expect.closeTo(links[2].gates.at(-1).snr, 4),
      vError: expect.closeTo(levels.at(-1).vError, 6),
    });
  });

  it.each([
    ["table", /Doppler shift +0.5\n/],
    ["csv", /^scatterAngle,power,.*\n60,12.69921,16,/],
    ["svg", /^<svg /],
  ])("include %s for a comparison", async (format, pattern) => {
    expect(await textOf("compare", undefined, { format })).toMatch(pattern);
  });

  it.each(["evaluate", "optimize"])("keep a site's name as text when they %s", async (action) => {
    const name = "=<b>\u001b[2J";
    const layout = JSON.parse(
      JSON.stringify(varied("hybrid", { name, heights: [1000] })).replace(/"north"(?!:)/g, JSON.stringify(name)),
    );
    const [table, csv, svg] = await Promise.all(
      ["table", "csv", "svg"].map((format) => textOf(action, layout, { format })),
    );
    expect(table).toContain("=<b>\\u001b[2J");
    expect(table).not.toContain("\u001b");
    expect(csv).toContain("\n'=<b>");
    expect(svg).toMatch(/=&(lt|#60);b/);
    expect(svg).not.toContain("<b>");
  });
});

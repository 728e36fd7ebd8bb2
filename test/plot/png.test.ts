import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { plotTimeHeight, renderPng } from "../../src/plot/mod.ts";
import { lacksTool } from "../support/needs.ts";
import { day, layered } from "./fixtures.ts";
import { drawn, elementsOf } from "./xml.ts";

const PYTHON = "/usr/bin/python3";

const sizeOf = (png) => [16, 20].map((offset) => Buffer.from(png).readUInt32BE(offset));

/** The distinct colours in boxes of a PNG, as Pillow decodes it. */
function coloursIn(png, boxes) {
  const program = `
import io, json, sys
from PIL import Image
image = Image.open(io.BytesIO(sys.stdin.buffer.read())).convert("RGB")
print(json.dumps([["#%02x%02x%02x" % c for _, c in image.crop(box).getcolors(1 << 20)] for box in ${JSON.stringify(boxes)}]))`;
  return JSON.parse(spawnSync(PYTHON, ["-c", program], { input: png }).stdout);
}

describe("a PNG", () => {
  it.skipIf(lacksTool(PYTHON, "-c", "import PIL"))(
    "has the figure's colours and lettering at twice its size",
    async () => {
      const svg = plotTimeHeight(layered(), { field: "precipitation", width: 600 });
      const png = await renderPng(svg);
      expect(sizeOf(png)).toEqual([1200, 2 * elementsOf(svg)[0].attributes.height]);
      const { x, y, height } = drawn(svg, "panel")[0].attributes;
      const at = (down) => [+x + 5, +y + down, +x + 60, +y + down + 5].map((pixels) => 2 * Math.round(pixels));
      const [title, snow, rain] = coloursIn(png, [[24, 24, 300, 56], at(5), at(0.92 * height)]);
      expect(title).toEqual(expect.arrayContaining(["#ffffff", "#1b2430"]));
      expect([snow, rain]).toEqual([["#56b4e9"], ["#009e73"]]);
    },
  );

  it("is scaled down where it would be huge", async () => {
    const svg = plotTimeHeight(day({ count: 2, gates: 2 }), { field: Array(12).fill("w").join(), width: 4000 });
    const [width, height] = sizeOf(await renderPng(svg));
    expect(width * height).toBeLessThan(25.1e6);
    expect(width).toBeGreaterThan(4000);
  });

  it("is refused for what is not a figure", async () => {
    await expect(renderPng("<html>")).rejects.toMatchObject({ code: "invalid-data" });
  });
});

import { readFileSync } from "node:fs";
import type { Browser } from "puppeteer-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { plotProfile } from "../../src/plot/mod.ts";
import { BROWSERS, lacksBrowser, launchBrowser } from "../support/browser.ts";
import { everyFigure } from "./figures.ts";
import { level, profile } from "./fixtures.ts";
import { elementsOf, textsOf } from "./xml.ts";

/** DejaVu Sans stands in for Helvetica on many Linux machines, and is a seventh wider. */
const fontOf = (name) =>
  readFileSync(new URL(`../../node_modules/dejavu-fonts-ttf/ttf/${name}.ttf`, import.meta.url), "base64");
const WIDEST_FONTS = { normal: fontOf("DejaVuSans"), bold: fontOf("DejaVuSans-Bold") };

const LONG_NAME = "Meteorological observatory and sounding ground 2026, MWOBDG ".repeat(10);
const MARKUP = `</text><script>"&'`;
const AWKWARD = `${MARKUP}\u0000\u001b\ud800\uffff\u202e 北京 🌪`;

describe("every figure", () => {
  it.each(Object.entries(everyFigure(AWKWARD)))("%s is well formed, inert and free of bad numbers", (_, svg) => {
    const elements = elementsOf(svg);
    const inert = ["svg", "title", "g", "rect", "path", "circle", "text"];
    expect(elements.filter(({ name }) => !inert.includes(name))).toEqual([]);
    expect(
      elements.flatMap(({ attributes }) => Object.keys(attributes)).filter((key) => /^on|^id$|style|href/.test(key)),
    ).toEqual([]);
    expect(svg).not.toMatch(/NaN|Infinity|undefined|null|\u202e/);
  });

  it("shows a name as it was written, and cuts a long one", () => {
    const titleOf = (name) => textsOf(plotProfile(profile([level(100, 5, 90)]), { site: { name } }))[0];
    expect(titleOf(MARKUP)).toBe(`Wind profile: ${MARKUP}`);
    expect(titleOf("🌪".repeat(100_000))).toMatch(/^Wind profile: (🌪){10,40}…$/u);
  });
});

for (const engine of BROWSERS) {
  describe.skipIf(lacksBrowser(engine))(`drawn by ${engine}`, () => {
    let browser: Browser;
    beforeAll(async () => {
      browser = await launchBrowser(engine);
    });
    afterAll(() => browser?.close());

    /** Runs in the browser: the texts that leave the figure or touch another. */
    function faultsOf(svg) {
      const parsed = new DOMParser().parseFromString(svg, "image/svg+xml");
      if (parsed.querySelector("parsererror")) return ["not XML"];
      const figure = parsed.documentElement;
      document.body.replaceChildren(figure);
      const paper = figure.getBoundingClientRect();
      // Firefox pads a text's own box, so the box is that of its letters' cells.
      const boxOf = (text) => {
        const cells = Array.from({ length: text.getNumberOfChars() }, (_, i) => text.getExtentOfChar(i));
        const corners = cells.flatMap(({ x, y, width, height }) => [
          new DOMPoint(x, y),
          new DOMPoint(x + width, y + height),
        ]);
        const placed = corners.map((corner) => corner.matrixTransform(text.getScreenCTM()));
        const [xs, ys] = ["x", "y"].map((axis) => placed.map((corner) => corner[axis]));
        return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
      };
      const boxes = [...figure.querySelectorAll("text")].map((text) => [text.textContent, boxOf(text)]);
      const shared = (a, b, from, to) => Math.min(a[to], b[to]) - Math.max(a[from], b[from]);
      // A line's box has a pixel or two of space round its letters.
      const touch = (a, b) => shared(a, b, "left", "right") > 1 && shared(a, b, "top", "bottom") > 2;
      return boxes.flatMap(([text, box], i) => [
        ...(box.left < paper.left || box.right > paper.right || box.bottom > paper.bottom
          ? [`${text} is outside`]
          : []),
        ...boxes.slice(0, i).flatMap(([other, otherBox]) => (touch(box, otherBox) ? `${text} touches ${other}` : [])),
      ]);
    }

    /** Runs in the browser: makes these fonts the first that a figure asks for, whatever is installed. */
    async function installFonts(files) {
      for (const [weight, base64] of Object.entries(files)) {
        const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
        document.fonts.add(await new FontFace("Helvetica", bytes, { weight }).load());
      }
      const context = document.createElement("canvas").getContext("2d");
      context.font = "1000px Helvetica";
      return Math.round(context.measureText("0").width);
    }

    it.each([undefined, 280, 360, 600, 900])(
      "no text touches another or leaves the paper at a width of %s",
      async (width) => {
        const page = await browser.newPage();
        // A digit of Helvetica is 556 thousandths of an em wide.
        expect(await page.evaluate(installFonts, WIDEST_FONTS)).toBe(636);
        const faults = [];
        for (const [name, svg] of Object.entries(everyFigure(LONG_NAME, { width }))) {
          faults.push(...(await page.evaluate(faultsOf, svg)).map((fault) => `${name}: ${fault}`));
        }
        await page.close();
        expect(faults).toEqual([]);
      },
    );
  });
}

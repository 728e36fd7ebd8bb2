import type { Browser } from "puppeteer-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { plotProfile } from "../../src/plot/mod.ts";
import { BROWSERS, lacksBrowser, launchBrowser } from "../support/browser.ts";
import { everyFigure } from "./figures.ts";
import { level, profile } from "./fixtures.ts";
import { elementsOf, textsOf } from "./xml.ts";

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

    it.each([undefined, 280, 360, 600, 900])(
      "no text touches another or leaves the paper at a width of %s",
      async (width) => {
        const page = await browser.newPage();
        const faults = [];
        for (const [name, svg] of Object.entries(everyFigure("Wm ".repeat(200), { width }))) {
          faults.push(...(await page.evaluate(faultsOf, svg)).map((fault) => `${name}: ${fault}`));
        }
        await page.close();
        expect(faults).toEqual([]);
      },
    );
  });
}

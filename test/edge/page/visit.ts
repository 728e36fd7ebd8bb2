// Uses the page as a person does, in Chromium or Firefox, and holds every visit to a clean console and its own origin.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest";
import { startNode } from "../../../scripts/servers.ts";
import { BROWSERS, lacksBrowser, launchBrowser } from "../../support/browser.ts";

/** Milliseconds. It only catches hangs, on however slow a machine. */
const PATIENCE = 120_000;

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE });

/** A folder with these files, for the length of a test. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "braggwind-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** A selector for a button, a link or a summary by its whole text, within the element that `within` selects. */
export const named = (text, within = "body") =>
  `${within} ::-p-xpath(.//*[self::button or self::summary or self::a][normalize-space()="${text}"])`;

/** Runs in the browser: brings an element into view, and keeps the next click from reaching any other. */
function aimAt(element) {
  const aim = { listening: new AbortController(), missedOn: undefined };
  const guard = (event) => {
    if (!element.contains(event.target)) aim.missedOn ??= event.target.outerHTML.slice(0, 80);
    if (event.type === "click") aim.listening.abort();
    if (aim.missedOn === undefined) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  element.scrollIntoView({ block: "center" });
  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"])
    addEventListener(type, guard, { capture: true, signal: aim.listening.signal });
  return aim;
}

class Visit {
  #downloads;

  /** `tab` is Puppeteer's page. */
  constructor(tab, downloads) {
    this.tab = tab;
    this.#downloads = downloads;
  }

  waitFor(selector) {
    return this.tab.waitForSelector(selector, { visible: true });
  }

  /** Waits until the status line is in a state and holds a text. */
  async reach(state, text = "") {
    const read = () => this.tab.$eval("#status", (line) => `${line.dataset.state} ${line.textContent}`);
    const holds = text instanceof RegExp ? expect.stringMatching(text) : expect.stringContaining(text);
    await eventually(async () => /^(\w+) (.*)/s.exec(await read()).slice(1)).toEqual([state, holds]);
  }

  text(selector) {
    return this.tab.$eval(selector, (element) => element.textContent);
  }

  texts(selector) {
    return this.tab.$$eval(selector, (all) => all.map((element) => element.textContent));
  }

  count(selector) {
    return this.tab.$$eval(selector, (all) => all.length);
  }

  value(selector) {
    return this.tab.$eval(selector, (control) => control.value);
  }

  /** The title and the times of the figure in a holder. */
  titleOf(holder) {
    return this.tab.$eval(holder, (element) => element.querySelector("svg")?.getAttribute("aria-label"));
  }

  isVisible(selector) {
    return this.tab.$$eval(selector, (all) => all.some((element) => element.checkVisibility()));
  }

  /** Whether all of an element can be seen without scrolling. */
  isInSight(selector) {
    return this.tab.$eval(selector, (element) => {
      const { top, bottom, height } = element.getBoundingClientRect();
      return element.checkVisibility() && height > 0 && top >= 0 && bottom <= innerHeight;
    });
  }

  /** A figure that arrives late moves what lies below it, so a click that misses is held back and aimed again. */
  async click(selector) {
    await eventually(async () => {
      const element = await this.waitFor(selector);
      const aim = await element.evaluateHandle(aimAt);
      try {
        await element.click();
      } finally {
        await aim.evaluate(({ listening }) => listening.abort());
      }
      return aim.evaluate(({ missedOn }) => missedOn);
    }).toBeUndefined();
  }

  /** Types over what a field holds. */
  async fill(selector, text) {
    await this.click(selector);
    await this.tab.$eval(selector, (field) => field.select());
    await (text === "" ? this.tab.keyboard.press("Backspace") : this.tab.keyboard.type(text));
  }

  async press(selector, key) {
    await this.tab.focus(selector);
    await this.tab.keyboard.press(key);
  }

  /** Presses a key where the focus is, such as "Tab" or "Shift+Tab". */
  async key(chord) {
    const held = chord.split("+");
    for (const key of held) await this.tab.keyboard.down(key);
    for (const key of held.reverse()) await this.tab.keyboard.up(key);
  }

  /** Where a pair of values lies in the viewport, in a figure's first panel or in the one that `panel` selects. */
  placeOf(figure, values, panel = "rect.panel") {
    return this.tab.$eval(
      `${figure} ${panel}`,
      (frame, pair) => {
        frame.scrollIntoView({ block: "center" });
        const box = frame.getBoundingClientRect();
        const [across, up] = [frame.dataset.x, frame.dataset.y].map((ends, axis) => {
          const [from, to] = ends.split(" ").map(Number);
          return (pair[axis] - from) / (to - from);
        });
        return [box.left + across * box.width, box.bottom - up * box.height];
      },
      values,
    );
  }

  async pick(figure, values, panel?) {
    await this.tab.mouse.click(...(await this.placeOf(figure, values, panel)));
  }

  /** `files` maps names to their content. `pressed` selects buttons to press in the same instant, before the drop. */
  drop(files, pressed = ":not(*)", target = "body") {
    const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
    return this.tab.evaluate(
      (entries, selector, onto) => {
        const dataTransfer = new DataTransfer();
        for (const [name, base64] of entries) {
          dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
        }
        for (const button of document.querySelectorAll(selector)) button.click();
        document
          .querySelector(onto)
          .dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      encoded,
      pressed,
      target,
    );
  }

  /** Waits for so many downloads, and takes them out of their folder. */
  async downloaded(count) {
    const pathOf = (name) => join(this.#downloads, name);
    const isWhole = (name) => !/^\.|\.(part|crdownload)$/.test(name) && statSync(pathOf(name)).size > 0;
    await eventually(() => readdirSync(this.#downloads).map(isWhole)).toEqual(Array(count).fill(true));
    const files = readdirSync(this.#downloads).map((name) => ({ name, bytes: readFileSync(pathOf(name)) }));
    for (const { name } of files) rmSync(pathOf(name));
    return files;
  }

  async download(label, product = "winds") {
    await this.click(named(label, `#${product}-formats`));
    return (await this.downloaded(1))[0];
  }

  async winds() {
    return JSON.parse((await this.download("JSON")).bytes);
  }
}

export async function visit(browser, url, { viewport = { width: 1400, height: 900 } } = {}) {
  const downloadPath = join(scratchFolder(), "downloads");
  mkdirSync(downloadPath);
  const context = await browser.createBrowserContext({ downloadBehavior: { policy: "allow", downloadPath } });
  const tab = await context.newPage();
  const faults = [];
  tab.setDefaultTimeout(PATIENCE);
  tab.on("pageerror", (error) => faults.push(error.message));
  tab.on("console", (message) => ["error", "warn"].includes(message.type()) && faults.push(message.text()));
  // Firefox reports its own controls' fonts as requests for data: addresses.
  const isForeign = ({ protocol, origin }) => protocol !== "data:" && origin !== new URL(url).origin;
  tab.on("request", (request) => isForeign(new URL(request.url())) && faults.push(request.url()));
  onTestFinished(async () => {
    if (browser.connected) await context.close();
    expect(faults).toEqual([]);
  });
  await tab.setViewport(viewport);
  await tab.goto(url);
  return new Visit(tab, downloadPath);
}

/** A call into a browser that has just started now and then never returns. A failed assertion is not tried again. */
const AFTER_A_HANG = { count: 1, condition: /Test timed out/ };

/** Declares a suite once for each browser. `declare` gets a function that opens the page, and the browser's name. */
export function inEachBrowser(title, declare, { start = startNode, isDark = false } = {}) {
  for (const name of BROWSERS) {
    describe.skipIf(lacksBrowser(name))(`in ${name}, ${title}`, { retry: AFTER_A_HANG }, () => {
      const running = {};
      beforeAll(async () => {
        running.server = await start();
        running.browser = await launchBrowser(name, { isDark });
      });
      afterAll(() => Promise.all([running.browser?.close(), running.server?.stop()]));
      declare(
        (fragment = "", settings = {}) =>
          visit(running.browser, new URL(`/${fragment}`, running.server.url).href, settings),
        name,
      );
    });
  }
}

// Drives the planner in Chromium through Playwright, and holds every visit to a clean console and to its own origin.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { startNode } from "../../../scripts/servers.ts";
import { launchChromium } from "../../support/browser.ts";

/** Milliseconds. It only catches hangs, on however slow a machine. */
const PATIENCE = 120_000;

/** The command's standard output. */
export const command = (words, input?) =>
  execFileSync(process.execPath, ["dist/cli.js", ...words], { input, maxBuffer: 1 << 28, stdio: "pipe" });

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE });

async function visit(browser, url, settings = {}) {
  const context = await browser.newContext({ viewport: { width: 1400, height: 900 }, ...settings });
  const page = await context.newPage();
  const faults = [];
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  context.on(
    "request",
    (request) => new URL(request.url()).origin !== new URL(url).origin && faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** Keeps a server and a browser running for a suite, and returns a function that opens the page. */
export function servedPage(start = startNode) {
  const running = {};
  beforeAll(async () => {
    running.server = await start();
    running.browser = await launchChromium();
  });
  afterAll(() => Promise.all([running.browser?.close(), running.server?.stop()]));
  return (fragment = "", settings = {}) =>
    visit(running.browser, new URL(`/${fragment}`, running.server.url).href, settings);
}

/** `files` maps names to their content. */
export function drop(page, files) {
  const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
  return page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of entries) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))], name));
    }
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
}

export async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

/** Where a pair of values lies in the viewport, in a figure's first panel. */
export async function placeIn(page, figure, [x, y]) {
  await page.locator(figure).scrollIntoViewIfNeeded();
  return page.locator(figure).evaluate(
    (holder, values) => {
      const panel = holder.querySelector("rect.panel");
      const box = panel.getBoundingClientRect();
      const [across, up] = [panel.dataset.x, panel.dataset.y].map((ends, axis) => {
        const [from, to] = ends.split(" ").map(Number);
        return (values[axis] - from) / (to - from);
      });
      return [box.left + across * box.width, box.bottom - up * box.height];
    },
    [x, y],
  );
}

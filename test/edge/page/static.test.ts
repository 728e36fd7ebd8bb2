import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { lacksChromium, launchChromium } from "../../support/browser.ts";
import { reach, visit } from "./driver.ts";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const FOLDER = "/tools/wind/";

it.skipIf(lacksChromium())("the static files work from any folder of a plain server, and start small", async () => {
  const files = new Map(readdirSync("dist/page").map((name) => [FOLDER + name, readFileSync(`dist/page/${name}`)]));
  let sent = 0;
  const server = createServer(({ url }, response) => {
    sent += files.get(url)?.length ?? 0;
    response.writeHead(files.has(url) ? 200 : 404, { "Content-Type": TYPES[extname(url)] ?? "text/plain" });
    response.end(files.get(url));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await launchChromium();
  onTestFinished(async () => {
    await browser.close();
    server.close();
  });
  const page = await visit(browser, `http://127.0.0.1:${server.address().port}${FOLDER}index.html`);
  await reach(page, "done", "Simulated");
  await page.locator("#spectra > svg").waitFor();
  // The reader of netCDF-4 alone is 5 MB, and must wait until a file needs it.
  expect(sent).toBeLessThan(1_000_000);
});

import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { BROWSERS, lacksBrowser, launchBrowser } from "../../support/browser.ts";
import { visit } from "./visit.ts";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const FOLDER = "/tools/wind/";

describe.each(BROWSERS)("in %s, the static files", (name) => {
  it.skipIf(lacksBrowser(name))("work from any folder of a plain server, and start small", async () => {
    const names = readdirSync("dist/page").filter((name) => extname(name) !== "");
    const files = new Map(names.map((file) => [FOLDER + file, readFileSync(`dist/page/${file}`)]));
    let sent = 0;
    const server = createServer(({ url }, response) => {
      sent += files.get(url)?.length ?? 0;
      response.writeHead(files.has(url) ? 200 : 404, { "Content-Type": TYPES[extname(url)] ?? "text/plain" });
      response.end(files.get(url));
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const browser = await launchBrowser(name);
    onTestFinished(async () => {
      await browser.close();
      server.close();
    });
    const page = await visit(browser, `http://127.0.0.1:${server.address().port}${FOLDER}index.html`);
    await page.reach("done", "Simulated");
    await page.waitFor("#spectra > svg");
    // The reader of netCDF-4 and the PNG renderer are 5 MB each, and must wait until they are needed.
    expect(sent).toBeLessThan(1_000_000);
  });
});

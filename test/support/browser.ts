// The system's browsers: those that CHROMIUM and FIREFOX name, or else the first on PATH.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { launch } from "puppeteer-core";
import { lacksTool } from "./needs.ts";

function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync) ?? names[0];
}

const PATHS = {
  Chromium: process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome"),
  Firefox: process.env.FIREFOX ?? onPath("firefox-esr", "firefox"),
};
// Chromium does not start with its sandbox as root, as in CI.
const CHROMIUM_FLAGS = ["--disable-gpu", "--disable-quic", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];

export const BROWSERS = Object.keys(PATHS);

export const lacksBrowser = (name) => lacksTool(PATHS[name], "--version");

/** Through Puppeteer, which speaks WebDriver BiDi to Firefox. Firefox takes its colour scheme only as it starts. */
export function launchBrowser(name, { isDark = false } = {}) {
  const common = { executablePath: PATHS[name], timeout: 0 };
  if (name === "Chromium") return launch({ ...common, args: CHROMIUM_FLAGS });
  const extraPrefsFirefox = {
    "layout.css.prefers-color-scheme.content-override": isDark ? 0 : 1,
    // The list of downloads would take the focus from the page.
    "browser.download.alwaysOpenPanel": false,
  };
  return launch({ ...common, browser: "firefox", extraPrefsFirefox });
}

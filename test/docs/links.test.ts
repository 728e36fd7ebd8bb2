import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/servers.ts";
import { PAGES, proseOf } from "./pages.ts";

function anchorsOf(page) {
  return Array.from(proseOf(page).matchAll(/^#+ (.*)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function leadsSomewhere(page, target) {
  const [file, anchor] = target.split("#");
  const path = file ? join(dirname(page), file) : page;
  return existsSync(join(ROOT, path)) && (!anchor || anchorsOf(path).includes(anchor));
}

test.each(PAGES)("every link in %s leads somewhere", (page) => {
  const targets = Array.from(proseOf(page).matchAll(/\]\((?!\w+:)([^)\s]+)\)/g), ([, target]) => target);
  expect(targets.filter((target) => !leadsSomewhere(page, target))).toEqual([]);
});

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/servers.ts";

const FENCE = /^( *)```(\w*) *(.*)\n([\s\S]*?)^\1```$/gm;

/** The manual's pages, from the root of the repository. */
export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

export const proseOf = (page) => textOf(page).replace(FENCE, "");

/** A page's fenced blocks. `marks` are the words after the language. */
export function blocksOf(page) {
  const text = textOf(page);
  return Array.from(text.matchAll(FENCE), ({ 1: indent, 2: language, 3: marks, 4: code, index }) => ({
    language,
    marks,
    code: code.replace(new RegExp(`^${indent}`, "gm"), ""),
    line: text.slice(0, index).split("\n").length,
  }));
}

// Imports point one way.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";

/** Each part may load those before it. "" is the helpers at the top of src/. */
const ORDER = [
  "",
  "geometry",
  "observation",
  "options",
  "profile",
  "kernel",
  "plot",
  "formats",
  "spectra",
  "retrieval",
  "products",
  "pipeline",
  "receiver",
  "design",
  "simulate",
  "api",
  "edge",
  "cli",
];
const ALGORITHMS = ["kernel", "spectra", "retrieval", "products", "pipeline"];

const sources = ["src", "edge"].flatMap((top) =>
  readdirSync(top, { recursive: true }).flatMap((name) => (name.endsWith(".ts") ? join(top, name) : [])),
);
const imports = sources.flatMap((from) =>
  Array.from(
    readFileSync(from, "utf8").matchAll(
      /(?:^(?:import|export) (type )?(?:\{[^}]*\}|[\w* ]+) from |(import\())"([^"]+)"/gm,
    ),
    ([, type, lazy, path]) => ({
      from,
      isType: Boolean(type),
      isLazy: Boolean(lazy),
      to: path[0] === "." ? join(dirname(from), path) : path,
    }),
  ),
);
const own = imports.filter(({ to }) => sources.includes(to));
const partOf = (file) => {
  const [top, part, inner] = file.split("/");
  return top === "edge" ? top : inner ? part : /^(mod|internal)\.ts$/.test(part) ? "api" : "";
};
const listed = (found) => found.map(({ from, to }) => `${from} imports ${to}`);

it("each part loads only the parts before it", () => {
  expect(new Set(sources.map(partOf))).toEqual(new Set(ORDER));
  const rank = (file) => ORDER.indexOf(partOf(file));
  expect(listed(own.filter(({ from, to, isType }) => !isType && rank(to) > rank(from)))).toEqual([]);
});

it("formats and figures know nothing of the algorithms", () => {
  const amiss = own.filter(({ from, to }) => /^(formats|plot)$/.test(partOf(from)) && ALGORITHMS.includes(partOf(to)));
  expect(listed(amiss)).toEqual([]);
});

it("the endpoint and the page start from the parts' entry points", () => {
  const crossing = own.filter(({ from, to, isLazy }) => partOf(from) === "edge" && to.startsWith("src") && !isLazy);
  expect(crossing.length).toBeGreaterThan(0);
  expect(listed(crossing.filter(({ to }) => !/\/(mod|internal)\.ts$/.test(to)))).toEqual([]);
});

it("no file loads itself through others", () => {
  const left = new Set(own.filter(({ isType, isLazy }) => !isType && !isLazy));
  // Imports of files that import nothing more are taken away, until only cycles and the ways into them remain.
  for (let size = -1; size !== left.size; ) {
    size = left.size;
    const importers = new Set(Array.from(left, ({ from }) => from));
    for (const each of left) if (!importers.has(each.to)) left.delete(each);
  }
  expect(listed([...left])).toEqual([]);
});

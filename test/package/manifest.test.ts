import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import denoJson from "../../deno.json" with { type: "json" };
import packageJson from "../../package.json" with { type: "json" };
import lock from "../../package-lock.json" with { type: "json" };
import { COPIED, DNT_OPTIONS } from "../../scripts/dnt-options.ts";
import { bundledConditions, exportsMap } from "../../scripts/entries.ts";
import { ROOT } from "../../scripts/servers.ts";

const exists = (path) => existsSync(join(ROOT, path));
const targetsOf = (map) =>
  Object.values(map).flatMap((target) => (typeof target === "string" ? target : targetsOf(target)));

function sourceOf(...folders) {
  const files = folders.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(ROOT, folder, name)),
  );
  return files
    .filter((file) => file.endsWith(".ts"))
    .map((file) => readFileSync(file, "utf8"))
    .join("\n");
}

describe("package.json", () => {
  test("exports deno.json's entry points, with the conditions in order", () => {
    expect(JSON.stringify(packageJson.exports)).toBe(JSON.stringify(exportsMap(bundledConditions)));
  });

  test("names only files that the build makes", () => {
    expect([...targetsOf(packageJson.exports), ...targetsOf(packageJson.bin)].filter((it) => !exists(it))).toEqual([]);
  });

  test("has deno.json's version and licence", () => {
    expect(denoJson).toMatchObject({ version: packageJson.version, license: packageJson.license });
  });

  test("depends on nothing that the product does not import", () => {
    const source = sourceOf("src", "edge");
    expect(Object.keys(packageJson.dependencies).filter((name) => !new RegExp(`"${name}["/]`).test(source))).toEqual(
      [],
    );
  });

  test("is locked, and the lock ties nobody to one registry", () => {
    const { version, dependencies, devDependencies } = packageJson;
    expect(lock.packages[""]).toEqual(expect.objectContaining({ version, dependencies, devDependencies }));
    expect(Object.values(lock.packages).filter((entry) => "resolved" in entry)).toEqual([]);
  });
});

describe("the options for dnt", () => {
  const { exports: released, ...metadata } = DNT_OPTIONS.package;

  test("keeps import.meta, by which a PNG finds its fonts", () => {
    expect(DNT_OPTIONS.polyfills.importMeta).toBe(false);
  });

  test("carry all of package.json that users see", () => {
    const { exports: _, files, scripts, devDependencies, ...published } = packageJson;
    expect(metadata).toEqual(published);
  });

  test("offer the same subpaths, from sources that exist", () => {
    expect(Object.keys(released)).toEqual(Object.keys(packageJson.exports));
    expect([...DNT_OPTIONS.entryPoints.map(({ name }) => name), "./package.json"]).toEqual(Object.keys(released));
    expect(DNT_OPTIONS.entryPoints.filter(({ path }) => !exists(path))).toEqual([]);
  });

  test("point only at dnt's translation of a source, or at what is copied", () => {
    const isMade = (target) =>
      target.startsWith("./esm/")
        ? exists(target.replace("./esm/", "").replace(/\.(js|d\.ts)$/, ".ts"))
        : exists(target) && ["package.json", ...COPIED].includes(join(target).split(/[/\\]/)[0]);
    expect([...targetsOf(released), ...targetsOf(metadata.bin)].filter((target) => !isMade(target))).toEqual([]);
  });
});

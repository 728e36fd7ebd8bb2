// A program written against an earlier release keeps working. surface.json lists what those releases offered.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createApp, SERVER_LIMITS } from "../../edge/mod.ts";
import { ROOT } from "../../scripts/servers.ts";
import { FLAG_MEANINGS, FORMATS } from "../../src/mod.ts";
import { FLAG_BITS } from "../../src/profile/flags.ts";
import { folderWith } from "../cli/run.ts";
import { scratch } from "../formats/write/fixtures.ts";
import surface from "./surface.json" with { type: "json" };

const wordsOf = (list) => list.split(" ").filter(Boolean);

test.each(Object.entries(surface.exports))("%s exports every released value", async (path, { values }) => {
  const module = await import(join(ROOT, path));
  expect(Object.fromEntries(Object.keys(values).map((name) => [name, typeof module[name]]))).toEqual(values);
});

test("every released type is exported", () => {
  const folder = scratch();
  const lines = Object.entries(surface.exports).map(([path, { types }], i) => {
    const names = wordsOf(types).map((name) => `${name} as ${name}${i}`);
    return `export type { ${names.join(", ")} } from ${JSON.stringify(join(ROOT, path))};`;
  });
  writeFileSync(join(folder, "user.mts"), lines.join("\n"));
  const compilerOptions = { typeRoots: [join(ROOT, "node_modules/@types")] };
  const project = { extends: join(ROOT, "tsconfig.json"), compilerOptions, include: ["user.mts"] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(project));
  const { stdout, status } = spawnSync(join(ROOT, "node_modules/.bin/tsc"), ["-p", folder], { encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});

test("every flag keeps its name and its bit, and all fit a signed 32-bit integer", () => {
  expect(Object.keys(FLAG_MEANINGS).slice(0, surface.flags.length)).toEqual(surface.flags);
  expect(surface.flags.map((flag) => FLAG_BITS[flag])).toEqual(surface.flags.map((_, bit) => 2 ** bit));
  expect(Object.keys(FLAG_MEANINGS).length).toBeLessThanOrEqual(31);
});

test("every format and limit is still there", () => {
  expect(FORMATS).toMatchObject(surface.formats);
  expect(Object.keys(SERVER_LIMITS)).toEqual(expect.arrayContaining(surface.limits));
});

test.each(Object.entries(surface.commands))(
  "braggwind %s takes every released option and choice",
  async (name, all) => {
    const { stdout } = (await folderWith()).run(`${name} --help`);
    const entries = stdout.split(/\n(?= {2}-)/).map((entry) => entry.replace(/\s+/g, " "));
    for (const [flag, choices] of Object.entries(all)) {
      const entry = entries.slice(1).find((each) => /--[\w[\]-]+/.exec(each)[0] === flag);
      expect(entry, flag).toBeDefined();
      const offered = [...entry.matchAll(/(?:One of|Also taken): (.*?)\./g)].flatMap(([, names]) => names.split(", "));
      expect(offered, flag).toEqual(expect.arrayContaining(wordsOf(choices)));
    }
  },
);

// The parameters have the names of the library's options, and come from the same definitions.
test.each(Object.entries(surface.routes))("%s is served, with every released parameter", async (route, names) => {
  const [method, path] = wordsOf(route);
  const app = createApp({ log() {} });
  const { paths } = await (await app.request("/openapi.json")).json();
  expect((paths[path][method].parameters ?? []).map(({ name }) => name)).toEqual(
    expect.arrayContaining(wordsOf(names)),
  );
  // An upload with no file is refused by its route, as a bad request.
  expect((await app.request(path, { method: method.toUpperCase() })).status).toBe(method === "get" ? 200 : 400);
});

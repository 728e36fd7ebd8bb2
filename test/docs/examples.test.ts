// Runs every ts and sh block of the manual. A page's blocks share one scratch folder, and run in order.
import { execFile } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { transform } from "rolldown/utils";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../../scripts/servers.ts";
import { linkedProject } from "../support/project.ts";
import { blocksOf, PAGES } from "./pages.ts";

async function commandOf({ language, code, line }, folder) {
  // Not pipefail: `| head` ends the command before it early, which is no fault.
  if (language === "sh") return ["bash", ["-eu", "-c", code]];
  const script = join(folder, `.example-${line}.mjs`);
  writeFileSync(script, (await transform("example.ts", code)).code);
  return [process.execPath, [script]];
}

async function run(block, folder) {
  const env = { ...process.env, PATH: join(folder, "node_modules/.bin") + delimiter + process.env.PATH };
  const [command, words] = await commandOf(block, folder);
  const running = promisify(execFile)(command, words, { cwd: folder, env, maxBuffer: 1 << 28 });
  running.child.stdin.end();
  await running;
}

for (const page of PAGES) {
  const blocks = blocksOf(page).filter(({ language, marks }) => /^(ts|sh)$/.test(language) && marks !== "no-run");
  describe.runIf(blocks.length > 0)(page, () => {
    let folder = "";
    beforeAll(() => {
      folder = linkedProject();
      cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
    });
    afterAll(() => rmSync(folder, { recursive: true }));

    for (const block of blocks) {
      test(`the ${block.language} block at line ${block.line} runs`, () =>
        expect(run(block, folder)).resolves.toBeUndefined());
    }
  });
}

test.each(PAGES)("%s has no example under a name that would escape being run", (page) => {
  const escaping = blocksOf(page).filter(({ language }) =>
    /^(bash|shell|console|js|javascript|typescript)$/.test(language),
  );
  expect(escaping).toEqual([]);
});

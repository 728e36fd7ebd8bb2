import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../../scripts/servers.ts";

const PROGRAM = `
  import { retrieveWinds } from "braggwind";
  import { simulate } from "braggwind/simulate";
  await retrieveWinds(simulate("profiler", { cycles: 1 }).observation)
    .catch(({ name, code, message }) => console.log(JSON.stringify({ name, code, message })));`;

function expectClearError(flags, prelude = "") {
  const words = [...flags, "--input-type=module", "--eval", prelude + PROGRAM];
  const { stdout } = spawnSync(process.execPath, words, { cwd: ROOT, encoding: "utf8" });
  expect(JSON.parse(stdout)).toEqual({
    name: "BraggwindError",
    code: "unsupported-runtime",
    message: expect.stringContaining("needs WebAssembly with SIMD"),
  });
}

// V8 compiles no SIMD for an x86 processor without SSE4.1, and can be told that it is on one.
test.runIf(process.arch === "x64")("a processor without SIMD gets a clear error", () => {
  expectClearError(["--no-enable-sse4-1"]);
});

test("a runtime without WebAssembly gets the same", () => {
  expectClearError([], "delete globalThis.WebAssembly;");
});

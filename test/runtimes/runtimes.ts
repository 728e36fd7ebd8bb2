// Runs suite.ts on each real runtime, importing the package as a user of that runtime would.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { build } from "rolldown";
import { ENTRIES } from "../../scripts/entries.ts";
import { denoPath, ROOT, startWorkerd } from "../../scripts/servers.ts";
import { launchBrowser } from "../support/browser.ts";

const SUITE = readFileSync(new URL("./suite.ts", import.meta.url), "utf8");

/** The suite, with each import of the package pointed at `placeOf(entry)`. */
const suiteImporting = (placeOf) =>
  ENTRIES.reduce(
    (text, entry) => text.replace(`"braggwind${entry.subpath.slice(1)}"`, JSON.stringify(placeOf(entry))),
    SUITE,
  );

async function runScript(command, words, suite, { folder, files }) {
  const script = join(folder, "script.mjs");
  writeFileSync(script, `${suite}\nconsole.log(JSON.stringify(await runSuite(${JSON.stringify(files)})));`);
  const { stdout } = await promisify(execFile)(command, [...words, script], { cwd: folder, maxBuffer: 1 << 26 });
  return JSON.parse(stdout);
}

export const onNode = (project) => runScript(process.execPath, [], SUITE, project);

/** With no permission at all. */
export function onDeno(project) {
  writeFileSync(join(project.folder, "package.json"), JSON.stringify({ dependencies: { braggwind: "*" } }));
  return runScript(denoPath(), ["run", "--no-lock"], SUITE, project);
}

/** The TypeScript that JSR would serve. */
export function onDenoFromSource(project) {
  const suite = suiteImporting(({ source }) => join(ROOT, source));
  return runScript(denoPath(), ["run", "--config", join(ROOT, "deno.json")], suite, project);
}

/** Bundled under wrangler's conditions, with its treatment of a .wasm import. */
export async function onWorkerd({ folder, files }) {
  const handler = "export default { fetch: async (request) => Response.json(await runSuite(await request.json())) };";
  const main = join(folder, "workerd/main.js");
  const entry = join(folder, "workerd.mjs");
  writeFileSync(entry, `${SUITE.replace("export async", "async")}\n${handler}`);
  await build({
    input: entry,
    platform: "neutral",
    resolve: { conditionNames: ["workerd", "worker", "browser", "import", "default"] },
    external: /\.wasm$/,
    makeAbsoluteExternalsRelative: false,
    output: { file: main, codeSplitting: false },
  });
  for (const name of ["kernels", "receiver"])
    copyFileSync(join(ROOT, `dist/workerd/${name}.wasm`), join(folder, `workerd/${name}.wasm`));
  const server = await startWorkerd({}, main);
  try {
    const response = await fetch(server.url, { method: "POST", body: JSON.stringify(files) });
    if (!response.ok) throw new Error(server.output());
    return await response.json();
  } finally {
    await server.stop();
  }
}

/** Opens a page whose only script is a module, with no import map, served with the scripts in `folders`. */
async function inBrowser(name, folders, files) {
  const script = 'import { runSuite } from "./suite.js"; globalThis.runSuite = runSuite;';
  const server = createServer(({ url }, response) => {
    const path = url.endsWith(".js") && folders.map((folder) => join(folder, basename(url))).find(existsSync);
    response.setHeader("Content-Type", path ? "text/javascript" : "text/html");
    response.end(path ? readFileSync(path) : `<!doctype html><script type="module">${script}</script>`);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await launchBrowser(name);
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return JSON.parse(await page.evaluate(async (given) => JSON.stringify(await globalThis.runSuite(given)), files));
  } finally {
    await browser.close();
    server.close();
  }
}

export function inPlainPage(name, { folder, files }) {
  writeFileSync(
    join(folder, "suite.js"),
    suiteImporting(({ bundle }) => `./${bundle}.js`),
  );
  return inBrowser(name, [folder, join(ROOT, "dist")], files);
}

export async function inBundledPage(name, { folder, files }) {
  const entry = join(folder, "suite.mjs");
  const outdir = join(folder, "bundled");
  writeFileSync(entry, SUITE);
  // webpack fails on an import that rolldown only warns of, such as a `node:` module.
  const onLog = (level, log, handle) => handle(log.code === "UNRESOLVED_IMPORT" ? "error" : level, log);
  await build({ input: entry, platform: "browser", onLog, output: { dir: outdir } });
  return inBrowser(name, [outdir], files);
}

// Starts the built endpoint on each real runtime, on a free port of the loopback address, for tests and benchmarks.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";

export interface Server {
  /** Without a final slash. */
  readonly url: string;
  residentMegabytes(): number;
  /** All that it has printed so far. */
  output(): string;
  /** Sends SIGTERM, and gives the exit status. */
  stop(): Promise<number | null>;
}

export type Variables = Readonly<Record<string, string>>;

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
/** workerd sets no limit by itself. This leaves a Worker's 128 MB room for the uploads and arrays outside the heap. */
const WORKER_HEAP_MEGABYTES = 64;
const require = createRequire(import.meta.url);

/** The binary itself: the npm package's launcher would not pass a signal on. */
export function denoPath(): string {
  const { name, optionalDependencies } = require("deno/package.json");
  const binary = process.platform === "win32" ? `${name}.exe` : name;
  const installed = readdirSync(join(ROOT, "node_modules/@deno")).find((it) => `@deno/${it}` in optionalDependencies);
  return join(ROOT, "node_modules/@deno", installed ?? "", binary);
}

/** `announcement` finds the port in what the server prints. */
async function started(child: ChildProcess, announcement: RegExp): Promise<Server> {
  let output = "";
  const closed = once(child, "close");
  const port = await new Promise<string>((resolve, reject) => {
    let found: string | undefined;
    const listen = (chunk: Buffer): void => {
      output += chunk;
      found ??= announcement.exec(output)?.[1];
      if (found) resolve(found);
    };
    for (const stream of child.stdio) stream?.on("data", listen);
    closed.then(() => reject(new Error(`The server ended before it listened:\n${output}`)), reject);
  });
  return {
    url: `http://127.0.0.1:${port}`,
    residentMegabytes: () => (Number(execFileSync("ps", ["-o", "rss=", "-p", `${child.pid}`])) * 1024) / 1e6,
    output: () => output,
    async stop(): Promise<number | null> {
      child.kill("SIGTERM");
      return (await closed)[0];
    },
  };
}

function startProcess(command: string, words: readonly string[], variables: Variables): Promise<Server> {
  const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", ...variables };
  const child = spawn(command, words, { cwd: ROOT, env, stdio: ["ignore", "pipe", "pipe"] });
  return started(child, /http:\/\/127\.0\.0\.1:(\d+)\//);
}

export function startNode(variables: Variables = {}, flags: readonly string[] = []): Promise<Server> {
  return startProcess(process.execPath, ["dist/cli.js", "serve", "--port", "0", ...flags], variables);
}

export function startDeno(variables: Variables = {}): Promise<Server> {
  const flags = ["--host", "127.0.0.1", "--port", "0", "--allow-env", "--allow-read=dist/page"];
  return startProcess(denoPath(), ["serve", ...flags, "edge/deno.ts"], variables);
}

export function startDenoRun(variables: Variables = {}): Promise<Server> {
  const flags = ["--allow-net=127.0.0.1", "--allow-env", "--allow-read=dist/page"];
  return startProcess(denoPath(), ["run", ...flags, "edge/deno-run.ts"], {
    ...variables,
    HOST: "127.0.0.1",
    PORT: "0",
  });
}

/** The Worker that edge/wrangler.toml describes, in workerd's own language. `main`'s folder holds its modules. */
function workerdConfig(main: string, variables: Variables, configFolder: string): string {
  const setting = (name: string): string | undefined =>
    new RegExp(`^${name} = (".*")`, "m").exec(readFileSync(join(ROOT, "edge/wrangler.toml"), "utf8"))?.[1];
  const folder = join(main, "..");
  const names = new Set([relative(folder, main), ...readdirSync(folder).filter((name) => /\.(js|wasm)$/.test(name))]);
  const modules = [...names].map((name) => {
    const path = JSON.stringify(relative(configFolder, join(folder, name)));
    return `(name = "${name}", ${name.endsWith(".wasm") ? "wasm" : "esModule"} = embed ${path})`;
  });
  const texts = Object.entries(variables).map(([name, text]) => `(name = "${name}", text = ${JSON.stringify(text)})`);
  return `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          modules = [${modules}],
          compatibilityDate = ${setting("compatibility_date")},
          bindings = [${[`(name = ${setting("binding")}, service = "page")`, ...texts]}],
        )),
        (name = "page", disk = (path = ${JSON.stringify(join(ROOT, "dist/page"))})),
        (name = "internet", network = (allow = [])),
      ],
      v8Flags = ["--max-old-space-size=${WORKER_HEAP_MEGABYTES}"],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`;
}

export async function startWorkerd(
  variables: Variables = {},
  main: string = join(ROOT, "dist/workerd/worker.js"),
): Promise<Server> {
  mkdirSync(join(ROOT, "build"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, "build/workerd-"));
  try {
    writeFileSync(join(folder, "config.capnp"), workerdConfig(main, variables, folder));
    const words = ["serve", join(folder, "config.capnp"), "--control-fd=3"];
    const child = spawn(require("workerd").default, words, { stdio: ["ignore", "pipe", "pipe", "pipe"] });
    return await started(child, /"port":(\d+)\D/);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

// One suite for the built endpoint on each real server runtime.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { openSync, readFileSync } from "node:fs";
import { request as httpRequest } from "node:http";
import { createServer } from "node:net";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { ROOT, startDeno, startDenoRun, startNode, startWorkerd } from "../../scripts/servers.ts";
import { writeObservation } from "../../src/mod.ts";
import { simulate } from "../../src/simulate/mod.ts";
import { released } from "../released/files.ts";
import { roughly } from "../support/roughly.ts";
import { file, formOf, halves, problemOf, upload } from "./support.ts";

const CLI = join(ROOT, "dist/cli.js");
const layout = readFileSync(join(ROOT, "examples/hybrid.json"));
const command = (line, input) => execFileSync(process.execPath, [CLI, ...line.split(" ")], { input, stdio: "pipe" });

const CALLS = [
  ...["table", "csv", "netcdf", "svg"].map((format) => [`winds?format=${format}`, `winds - --format ${format}`, file]),
  [
    "winds?format=bufr&latitude=50&longitude=8&altitude=90",
    "winds - --format bufr --latitude 50 --longitude 8 --altitude 90",
    file,
  ],
  ["winds?format=csv&average=10&chain=classic", "winds - --format csv --average 10 --chain classic", file],
  ["moments?format=csv", "moments - --format csv", file],
  ["design?format=table", "design evaluate - --format table", layout],
].map(([route, line, input]) => ({ route, input, expected: command(line, input) }));
const winds = roughly(JSON.parse(command("winds - --format json", file)));

/** A request without a length, whose body is sent by hand. */
const begin = ({ url }, headers = {}) => httpRequest(`${url}/v1/winds`, { method: "POST", agent: false, headers });

describe.each([
  ["Node", startNode],
  ["Deno", startDeno],
  ["workerd", startWorkerd],
])("on %s", (_, start) => {
  const authorized = { Authorization: "Bearer s3cret" };
  let server = {};
  const post = (route, body) => fetch(`${server.url}/v1/${route}`, upload(body, authorized));
  const expectWinds = async (reply) => expect({ ...(await (await reply).json()), inputs: undefined }).toEqual(winds);

  beforeAll(async () => {
    server = await start({ BRAGGWIND_TOKEN: "s3cret", BRAGGWIND_LIMITS: "upload=2e6,bytes=3e6" });
  });
  afterAll(() => server.stop());

  test.each(CALLS)("$route equals the command's answer", async ({ route, input, expected }) => {
    const answer = Buffer.from(await (await post(route, input)).arrayBuffer());
    expect(answer.toString("latin1")).toBe(expected.toString("latin1"));
  });

  test("uploads of every kind, good and bad at once, each get their own answer", async () => {
    await Promise.all([
      expectWinds(post("winds", file)),
      problemOf(post("winds", gzipSync(file).subarray(0, 999)), 422),
      expectWinds(post("winds", gzipSync(file))),
      problemOf(post("winds", gzipSync(new Uint8Array(3e7))), 413),
      expectWinds(post("winds", formOf([halves[0], gzipSync(halves[1])]))),
      problemOf(post("winds", formOf([file], "data")), 400),
      expectWinds(post("winds", new Blob([file]).stream())),
    ]);
  });

  test("it compares profiles with a reference", async () => {
    const form = formOf([released("profiles.nc")]);
    form.append("reference", new Blob([released("profiles.csv")]));
    expect(await (await post("compare", form)).json()).toMatchObject({ count: 8, rms: expect.closeTo(0, 4) });
  });

  test("a limit on the rate gives 429", async () => {
    const limited = await start({ BRAGGWIND_RATE_LIMIT: "1" });
    onTestFinished(() => limited.stop());
    await problemOf(fetch(`${limited.url}/v1/winds`, upload()), 400);
    const reply = await fetch(`${limited.url}/v1/winds`, upload());
    expect(Number(reply.headers.get("Retry-After"))).toBeGreaterThan(0);
    await problemOf(reply, 429);
  });

  test("the token is asked for", async () => {
    await problemOf(fetch(`${server.url}/v1/winds`, upload()), 401);
  });

  test("a body without a length is refused as it passes the limit", async () => {
    const request = begin(server, authorized);
    request.write(new Uint8Array(2e6 + 1));
    const [response] = await once(request, "response");
    request.on("error", () => undefined);
    expect(await json(response)).toMatchObject({ status: 413, field: "body" });
    request.destroy();
  });

  test("a client that hangs up leaves the next request right", async () => {
    const request = begin(server, authorized).on("error", () => undefined);
    await new Promise((resolve) => request.write(file.subarray(0, 9999), resolve));
    request.destroy();
    await expectWinds(post("winds", file));
  });

  test("the page and its scripts are served, under a policy", async () => {
    const page = await fetch(server.url);
    const html = await page.text();
    expect(html).toBe(readFileSync(join(ROOT, "dist/page/index.html"), "utf8"));
    expect(page.headers.get("Content-Security-Policy")).toContain("script-src 'self' 'wasm-unsafe-eval'");
    const [, name] = /<script[^>]* src="([^"]+)"/.exec(html);
    const script = await fetch(new URL(name, server.url));
    expect(script.headers.get("Content-Type")).toMatch(/^text\/javascript/);
    expect(await script.text()).toBe(readFileSync(join(ROOT, "dist/page", name), "utf8"));
    await problemOf(fetch(`${server.url}/absent.js`), 404);
  });

  test("it describes itself, and logs the request", async () => {
    expect((await (await fetch(`${server.url}/openapi.json`)).json()).info["x-limits"].upload).toBe(2e6);
    await vi.waitFor(() => expect(server.output()).toContain('"path":"/openapi.json","status":200'), 60_000);
  });
});

test.each([
  ["Node", startNode],
  ["Deno", startDenoRun],
])("on %s, SIGTERM lets an upload finish, and then the status is 0", async (_, start) => {
  const server = await start();
  const request = begin(server, { Expect: "100-continue" });
  await once(request, "continue");
  // By the time of a later request's answer, the app has begun on this one.
  await (await fetch(`${server.url}/health`)).text();
  const stopped = server.stop();
  await vi.waitFor(() => expect(server.output()).toContain("stopping"), 60_000);
  request.end(file);
  expect(await json((await once(request, "response"))[0])).toEqual(winds);
  expect(await stopped).toBe(0);
});

test("on Deno Deploy, an upload that cannot finish in the short grace is told to try again", async () => {
  const server = await startDenoRun({ DENO_DEPLOY: "true" });
  const request = begin(server, { Expect: "100-continue" }).on("error", () => undefined);
  await once(request, "continue");
  await (await fetch(`${server.url}/health`)).text();
  const stopped = server.stop();
  // The usual grace of 25 s would outlast this.
  const [response] = await once(request, "response", { signal: AbortSignal.timeout(20_000) });
  expect([response.statusCode, response.headers["retry-after"]]).toEqual([503, "1"]);
  expect(await stopped).toBe(0);
});

describe("braggwind serve", () => {
  async function serve(...flags) {
    const server = await startNode({}, flags);
    onTestFinished(() => server.stop());
    return server;
  }

  async function halfHourOfIq() {
    const { observation } = simulate("profiler", { level: "iq", cycles: 1, wind: "uniform", speed: 12 });
    const copies = Math.ceil(33e6 / (await writeObservation(observation)).length);
    const dwells = Array.from({ length: copies }, () => observation.dwells)
      .flat()
      .map((dwell, i) => ({ ...dwell, time: new Date(i * 10_000).toISOString() }));
    return writeObservation({ ...observation, dwells });
  }

  test("takes 33 MB of IQ, and answers /health all the while", async () => {
    const body = await halfHourOfIq();
    const server = await serve("--threads", "1");
    const request = begin(server);
    let response = null;
    request.on("response", (reply) => {
      response = reply;
    });
    await once(request.end(body), "finish");
    // Were the work on the main thread, only the few before its start would be answered before its end.
    let answered = 0;
    for (; !response; answered++) await (await fetch(`${server.url}/health`)).text();
    expect(Math.abs((await json(response)).profiles[0].levels[5].speed - 12)).toBeLessThan(4);
    expect(answered).toBeGreaterThan(5);
  });

  test("stops the work of an upload whose client has gone", async () => {
    const body = await halfHourOfIq();
    const server = await serve("--threads", "1");
    const request = begin(server).on("error", () => undefined);
    await once(request.end(body), "finish");
    // A few round trips, in which the server takes in the last of the body and starts the work.
    for (let i = 0; i < 10; i++) await (await fetch(`${server.url}/health`)).text();
    request.destroy();
    await vi.waitFor(() => expect(server.output()).toContain("/v1/winds"), 60_000);
    expect(server.output()).toMatch(/winds","status":400/);
    expect(await (await fetch(`${server.url}/v1/winds`, upload(file))).json()).toEqual(winds);
  });

  test("gives back the memory of large uploads", async () => {
    const body = await halfHourOfIq();
    // The engine's own idle collection is switched off, since it would pass for the server's.
    const preload = 'import v8 from "node:v8"; v8.setFlagsFromString("--no-memory-reducer");';
    const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(preload)}`;
    // glibc keeps freed buffers below this size for reuse, and a socket's are 64 kB.
    const server = await startNode({ NODE_OPTIONS, MALLOC_MMAP_THRESHOLD_: "16384" }, ["--threads", "1"]);
    onTestFinished(() => server.stop());
    await (await fetch(`${server.url}/v1/winds`, upload(file))).json();
    const before = server.residentMegabytes();
    // The engine may happen to collect an upload's garbage at once, so they go on until one leaves some behind.
    await vi.waitFor(async () => {
      await (await fetch(`${server.url}/v1/winds`, upload(body))).json();
      expect(server.residentMegabytes()).toBeGreaterThan(before + 80);
    }, 60_000);
    await vi.waitFor(() => expect(server.residentMegabytes()).toBeLessThan(before + 20), {
      timeout: 60_000,
      interval: 500,
    });
  });

  test.each(["a full disk", "a closed pipe"])("carries on when its log goes to %s", async (kind) => {
    const probe = createServer().listen(0, "127.0.0.1");
    await once(probe, "listening");
    const { port } = probe.address();
    await once(probe.close(), "close");
    const stdio = ["ignore", "ignore", kind === "a full disk" ? openSync("/dev/full", "w") : "pipe"];
    const child = spawn(process.execPath, [CLI, "serve", "--port", `${port}`], { stdio });
    onTestFinished(() => child.kill());
    child.stderr?.destroy();
    const health = async () =>
      expect((await (await fetch(`http://127.0.0.1:${port}/health`)).json()).status).toBe("ok");
    await vi.waitFor(health, 30_000);
    for (const _ of [1, 2, 3]) await health();
  });

  test("stops work that passes its time limit, each time", async () => {
    const { url } = await serve("--threads", "1", "--limits", "workSeconds=0.001");
    for (const _ of [1, 2]) {
      expect((await problemOf(fetch(`${url}/v1/winds`, upload(file)), 413)).detail).toMatch(/of work/);
    }
  });

  test("says so when its port is taken", async () => {
    const { port } = new URL((await serve()).url);
    const { status, stderr } = spawnSync(process.execPath, [CLI, "serve", "--port", port], { encoding: "utf8" });
    expect(stderr).toContain(`Cannot listen on 127.0.0.1, port ${port}: address already in use`);
    expect(status).toBe(2);
  });
});

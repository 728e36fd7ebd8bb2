// Loads the endpoint on loopback, checks every answer, and prints the table of docs/endpoint.md.
// Usage: npm run bench:load [-- Node Deno workerd]
import { Agent, request } from "node:http";
import { availableParallelism, cpus } from "node:os";
import { buffer } from "node:stream/consumers";
import { type Server, startDeno, startNode, startWorkerd } from "../scripts/servers.ts";
import { makeUploads, type Upload } from "./load-uploads.ts";

const PLATFORMS: Record<string, () => Promise<Server>> = { Node: startNode, Deno: startDeno, workerd: startWorkerd };
const AT_ONCE = 16;
/** The mixed uploads go in rounds, and memory is read after each. The first quarter is the warm-up. */
const ROUNDS = 20;
const ROUND_UPLOADS = 100;
const ORDINARY_UPLOADS = 300;
const COLD_STARTS = 5;
/** Resident memory swings with the garbage collector, so only growth past this factor counts as a leak. */
const MOST_GROWTH = 1.25;
/** One radar sends one ordinary upload in this time. */
const PERIOD_SECONDS = 1800;
/** The whole run gives up at this time, whatever the servers do. */
const deadline = Date.now() + 15 * 60_000;

const LONG_NUMBER = /(\d+\.\d{9,}(?:e-?\d+)?)/;

const agent = new Agent({ keepAlive: true });
const faults: string[] = [];

function post(
  url: string,
  { path, body, contentType = "application/octet-stream" }: Upload,
): Promise<[number, Buffer]> {
  const signal = AbortSignal.timeout(Math.max(1, Math.min(60_000, deadline - Date.now())));
  return new Promise((resolve, reject) => {
    request(url + path, { method: "POST", agent, signal, headers: { "Content-Type": contentType } }, (response) =>
      buffer(response).then((bytes) => resolve([response.statusCode ?? 0, bytes]), reject),
    )
      .on("error", reject)
      .end(body);
  });
}

/** Engines round `Math` functions differently in the last place, which only JSON's 17 digits show. */
function agree(answer: Buffer, expected: Buffer): boolean {
  if (answer.equals(expected)) return true;
  const [found, wanted] = [answer, expected].map((bytes) => bytes.toString("latin1").split(LONG_NUMBER));
  const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.abs(b);
  const isSame = (part: string, i: number): boolean => (i % 2 ? isClose(+part, +wanted[i]) : part === wanted[i]);
  return found.length === wanted.length && found.every(isSame);
}

/** Milliseconds to the end of the answer. */
async function send({ url }: Server, upload: Upload): Promise<number> {
  const start = performance.now();
  const [status, bytes] = await post(url, upload);
  const { name, expected } = upload;
  const isRight = typeof expected === "number" ? status === expected : status === 200 && agree(bytes, expected);
  if (!isRight) faults.push(`${name}: ${status} ${bytes.subarray(0, 200)}`);
  return performance.now() - start;
}

async function sendMany(
  server: Server,
  uploads: readonly Upload[],
  count: number,
): Promise<{ seconds: number; times: number[] }> {
  const start = performance.now();
  const times: number[] = [];
  let next = 0;
  const client = async (): Promise<void> => {
    while (next < count) times.push(await send(server, uploads[next++ % uploads.length]));
  };
  await Promise.all(Array.from({ length: AT_ONCE }, client));
  return { seconds: (performance.now() - start) / 1000, times };
}

function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

async function withServer<T>(platform: string, use: (server: Server) => Promise<T>): Promise<T> {
  const server = await PLATFORMS[platform]();
  return use(server).finally(() => server.stop());
}

/** Milliseconds from starting the process to the end of its first answer. */
async function coldStart(platform: string, upload: Upload): Promise<number> {
  const times: number[] = [];
  for (let i = 0; i < COLD_STARTS; i++) {
    const start = performance.now();
    await withServer(platform, (server) => send(server, upload).then(() => times.push(performance.now() - start)));
  }
  return percentile(times, 0.5);
}

async function underLoad(server: Server, ordinary: Upload, mixed: readonly Upload[]): Promise<Record<string, string>> {
  const rounds = [];
  for (let i = 0; i < ROUNDS; i++) {
    rounds.push({ ...(await sendMany(server, mixed, ROUND_UPLOADS)), memory: server.residentMegabytes() });
  }
  const memory = rounds.map((round) => round.memory);
  const early = Math.max(...memory.slice(ROUNDS / 4, ROUNDS / 2));
  const late = Math.max(...memory.slice(-ROUNDS / 4));
  if (late > MOST_GROWTH * early) faults.push(`memory grew: ${memory.map(Math.round).join(", ")} MB`);
  const times = rounds.flatMap((round) => round.times);
  const rate = ORDINARY_UPLOADS / (await sendMany(server, [ordinary], ORDINARY_UPLOADS)).seconds;
  return {
    "mixed uploads a second": (times.length / rounds.reduce((sum, { seconds }) => sum + seconds, 0)).toFixed(0),
    "median, ms": percentile(times, 0.5).toFixed(0),
    "99th percentile, ms": percentile(times, 0.99).toFixed(0),
    "resident MB, second and last quarter": `${early.toFixed(0)}, ${late.toFixed(0)}`,
    "ordinary uploads a second": rate.toFixed(0),
    "radars served at that rate": Number((rate * PERIOD_SECONDS).toPrecision(2)).toLocaleString("en"),
  };
}

const platforms = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PLATFORMS);
if (!platforms.every((name) => Object.hasOwn(PLATFORMS, name)))
  throw new Error(`Choose from ${Object.keys(PLATFORMS)}.`);
const { ordinary, mixed } = await makeUploads();
const columns: Record<string, string>[] = [];
for (const platform of platforms) {
  console.error(`Loading ${platform}...`);
  const before = faults.length;
  columns.push({
    ...(await withServer(platform, (server) => underLoad(server, ordinary, mixed))),
    "cold start, ms": (await coldStart(platform, ordinary)).toFixed(0),
    "5xx, wrong answers and leaks": String(faults.length - before),
  });
}

const row = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
const megabytes = (ordinary.body.length / 1e6).toFixed(1);
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores shared with the client, Node ${process.versions.node}.`,
);
console.log(`${ROUNDS * ROUND_UPLOADS} mixed uploads, ${AT_ONCE} at a time. An ordinary one is ${megabytes} MB.\n`);
console.log(row(["", ...platforms]));
console.log(row(["---", ...platforms.map(() => "---:")]));
for (const name of Object.keys(columns[0])) console.log(row([name, ...columns.map((column) => column[name])]));
for (const fault of new Set(faults)) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;

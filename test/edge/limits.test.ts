import { gzipSync } from "node:zlib";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Capacity } from "../../edge/capacity.ts";
import { SERVER_LIMITS } from "../../edge/mod.ts";
import { exampleLayout } from "../../src/design/mod.ts";
import { file, formOf, halves, observation, problemOf, quietApp, upload } from "./support.ts";

const within = (limits, path, request) => quietApp({ limits }).request(path, request);
const layout = JSON.stringify({ ...exampleLayout("hybrid"), heights: [500, 900] });
const dwells = observation.dwells.length;
const gates = observation.dwells[0].ranges.length;

afterEach(() => vi.useRealTimers());

/** A body without end, which counts the bytes taken from it. */
function endlessBody() {
  const body = { taken: 0 };
  const pull = (controller) => {
    body.taken += 1000;
    controller.enqueue(new Uint8Array(1000));
  };
  body.stream = new ReadableStream({ pull }, { highWaterMark: 0 });
  return body;
}

describe("the size of an upload", () => {
  test("is refused unread where it is declared", async () => {
    const body = endlessBody();
    await problemOf(within({ upload: 5000 }, "/v1/winds", upload(body.stream, { "Content-Length": "5001" })), 413);
    expect(body.taken).toBe(0);
  });

  test("is refused at the limit where it is not declared", async () => {
    const body = endlessBody();
    const { detail } = await problemOf(within({ upload: 5000 }, "/v1/winds", upload(body.stream)), 413);
    expect(detail).toContain("5 kB");
    expect(body.taken).toBe(6000);
  });

  test("may be the limit itself", async () => {
    const limits = { upload: file.length, bytes: file.length };
    expect((await within(limits, "/v1/winds", upload(file))).status).toBe(200);
  });

  test("counts all its files after decompression", async () => {
    const request = () => upload(formOf(halves.map((half) => gzipSync(half))));
    const bytes = halves[0].length + halves[1].length;
    expect((await within({ bytes }, "/v1/winds", request())).status).toBe(200);
    expect((await problemOf(within({ bytes: bytes - 1 }, "/v1/winds", request()), 413)).detail).toMatch(/uncompressed/);
  });
});

test("a declared array is refused by its shape", async () => {
  const spectra = { dtype: "float32", shape: [10_000, 16_384], base64: "" };
  const body = JSON.stringify({ dwells: [{ ...observation.dwells[0], spectra }] });
  expect((await problemOf(within({}, "/v1/winds", upload(body)), 413)).field).toBe("dwells[0].spectra");
});

test.each([
  ["files", 2, "/v1/winds", () => formOf(halves), "file"],
  ["dwells", dwells, "/v1/winds", () => formOf(halves), "dwells"],
  ["rows", dwells * gates, "/v1/moments", () => file, "file"],
  ["rows", dwells * gates, "/v1/winds?average=0.01", () => file, "average"],
  ["rows", dwells * 3, "/v1/winds?average=0.01&heights=500,600,700", () => file, "heights"],
  ["layout", layout.length, "/v1/design", () => layout, "file"],
  ["rows", 4 * 3 * 2, "/v1/design", () => layout, "heights"],
  ["projections", dwells * 3, "/v1/winds?heights=500,600,700", () => file, "heights"],
])("%s: %i suffice for %s, and one less does not", async (name, count, path, body, field) => {
  expect((await within({ [name]: count }, path, upload(body()))).status).toBe(200);
  expect((await problemOf(within({ [name]: count - 1 }, path, upload(body())), 413)).field).toBe(field);
});

test("gates that a table left out count as work", async () => {
  const body = `time,azimuth,elevation,range,velocity\n${["0,75,100", "0,75,200", "0,75,2000", "90,75,100"]
    .map((cells) => `2026-03-01 12:00,${cells},1\n`)
    .join("")}`;
  expect((await within({ rows: 30 }, "/v1/winds", upload(body))).status).toBe(200);
  await problemOf(within({ rows: 19 }, "/v1/winds", upload(body)), 413);
});

test("a body that stalls times out", async () => {
  await problemOf(within({ uploadSeconds: 0.02 }, "/v1/winds", upload(new ReadableStream())), 408);
});

describe("a busy server", () => {
  test("turns away what it cannot hold, until there is room again", async () => {
    const app = quietApp({ limits: { upload: file.length, held: file.length } });
    const { readable, writable } = new TransformStream();
    const slow = writable.getWriter();
    const first = app.request("/v1/winds", upload(readable));
    await slow.write(file.subarray(0, -1));
    await slow.write(file.subarray(-1));
    const second = await app.request("/v1/winds", upload(file));
    expect(second.headers.get("Retry-After")).toBe("1");
    expect((await problemOf(second, 503)).code).toBe("busy");
    await slow.close();
    expect((await first).status).toBe(200);
    expect((await app.request("/v1/winds", upload(file))).status).toBe(200);
  });

  test("queues no more than its limit", async () => {
    const app = quietApp({ limits: { queue: 2 } });
    const body = gzipSync(file);
    const replies = await Promise.all([1, 2, 3].map(() => app.request("/v1/winds", upload(body))));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 503]);
  });

  test("takes back the share of a request that never ended", () => {
    vi.useFakeTimers();
    const capacity = new Capacity({ ...SERVER_LIMITS, held: 10, uploadSeconds: 1, workSeconds: 1 });
    capacity.lease().hold(10);
    expect(() => capacity.lease().hold(1)).toThrow(/Try again/);
    vi.advanceTimersByTime(2001);
    expect(() => capacity.lease().hold(10)).not.toThrow();
  });
});

test.each([[{ uplaod: 1 }], [{ upload: 0 }], [{ upload: Number.NaN }]])("the limits %o are refused", (limits) => {
  expect(() => quietApp({ limits })).toThrow(`limits.${Object.keys(limits)[0]}: `);
});

test("a time limit too long for a timer is as good as none", async () => {
  const slowly = new ReadableStream({
    async start(controller) {
      await new Promise((resolve) => setTimeout(resolve, 20));
      controller.enqueue(file);
      controller.close();
    },
  });
  expect((await within({ uploadSeconds: 1e9, workSeconds: 1e9 }, "/v1/winds", upload(slowly))).status).toBe(200);
});

test("gzip is advised only where it would help", async () => {
  const detailOf = async (limits) => (await problemOf(within(limits, "/v1/winds", upload(file)), 413)).detail;
  expect(await detailOf({ upload: 999 })).toContain("gzip");
  expect(await detailOf({ upload: 999, bytes: 999 })).not.toContain("gzip");
});

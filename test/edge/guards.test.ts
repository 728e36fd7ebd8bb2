import { Hono } from "hono";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { SERVER_LIMITS } from "../../edge/mod.ts";
import { optionsFromVariables } from "../../edge/settings.ts";
import { file, problemOf, quietApp, upload } from "./support.ts";

const COMPARE = "/v1/design?action=compare";

describe("with a token", () => {
  const app = quietApp({ token: "s3cret", cors: ["https://example.org/"] });

  test.each([undefined, "Bearer wrong", "Bearer s3cre", "Basic s3cret", "s3cret"])(
    "%s is turned away",
    async (given) => {
      const reply = await app.request("/v1/winds", upload(file, given && { Authorization: given }));
      expect(reply.headers.get("WWW-Authenticate")).toMatch(/^Bearer/);
      expect((await problemOf(reply, 401)).field).toBe("Authorization");
    },
  );

  test("the right one passes, and health and the description need none", async () => {
    expect((await app.request(COMPARE, upload(undefined, { Authorization: "bearer s3cret" }))).status).toBe(200);
    expect((await (await app.request("/health")).json()).status).toBe("ok");
    const { paths } = await (await app.request("/openapi.json")).json();
    expect(paths["/v1/winds"].post.security).toEqual([{ bearer: [] }]);
  });

  test("a browser's preflight needs none, and a page can read the refusal", async () => {
    const headers = { Origin: "https://example.org", "Access-Control-Request-Method": "POST" };
    const preflight = await app.request("/v1/winds", { method: "OPTIONS", headers });
    expect(preflight.status).toBe(204);
    expect(preflight.headers.get("Access-Control-Allow-Headers")).toContain("Authorization");
    const refusal = await app.request("/v1/winds", upload(file, headers));
    expect(refusal.headers.get("Access-Control-Allow-Origin")).toBe("https://example.org");
  });

  test("an empty one is an error, and not an open door", () => {
    expect(() => quietApp(optionsFromVariables({ BRAGGWIND_TOKEN: " " }, SERVER_LIMITS))).toThrow(/^token: /);
  });
});

test.each([
  [undefined, null],
  [["https://example.org"], null],
  [["https://example.org", "https://example.net"], "https://example.net"],
  [["*"], "*"],
])("with the origins %j, example.net is allowed as %s", async (cors, allowed) => {
  const reply = await quietApp({ cors }).request("/health", { headers: { Origin: "https://example.net" } });
  expect(reply.headers.get("Access-Control-Allow-Origin")).toBe(allowed);
});

test("an origin without its scheme is an error", () => {
  expect(() => quietApp({ cors: ["example.org"] })).toThrow(/^cors: /);
});

test("variables set the token, the origins and the limits", () => {
  const variables = {
    BRAGGWIND_TOKEN: "a\n",
    BRAGGWIND_CORS: "http://a, http://b,",
    BRAGGWIND_LIMITS: "upload=2e8, rows=5",
  };
  expect(optionsFromVariables(variables, SERVER_LIMITS)).toEqual({
    token: "a",
    cors: ["http://a", "http://b"],
    limits: { ...SERVER_LIMITS, upload: 2e8, rows: 5 },
  });
});

test.each(["/health", "/nowhere", "/v1/winds"])("%s has the security headers", async (path) => {
  expect(Object.fromEntries((await quietApp().request(path)).headers)).toMatchObject({
    "cache-control": "no-store",
    "content-security-policy": expect.stringMatching(/^default-src 'none'/),
    "x-content-type-options": "nosniff",
    "x-frame-options": "DENY",
  });
});

test("each request is one line of the log, without its query or token", async () => {
  const lines = [];
  const app = quietApp({ token: "s3cret", log: (line) => lines.push(line) });
  await app.request(`${COMPARE}&scatterAngle=77`, upload(undefined, { Authorization: "Bearer s3cret" }));
  await app.request("/two%0Alines%1B");
  const usual = { time: expect.stringMatching(/Z$/), ms: expect.any(Number) };
  expect(lines.map((line) => JSON.parse(line))).toEqual([
    { ...usual, method: "POST", path: "/v1/design", status: 200 },
    { ...usual, method: "GET", path: "/two%0Alines%1B", status: 404, code: "not-found" },
  ]);
});

test("a log that fails costs no answer", async () => {
  const log = () => {
    throw new Error("The disk is full.");
  };
  expect((await quietApp({ log }).request("/health")).status).toBe(200);
});

test("mounted at /, it leaves the host's later routes alone", async () => {
  const lines = [];
  const page = async (name) => (name === "index.html" ? new Uint8Array(1) : undefined);
  const ours = quietApp({ token: "s3cret", cors: ["*"], rateLimit: 1, page, log: (line) => lines.push(line) });
  const host = new Hono().route("/", ours).get("*", (context) => context.text("host"));
  for (const path of ["/about", "/host.js", "/v1/users", "/v1/users"]) {
    const reply = await host.request(path, { headers: { Origin: "https://example.org" } });
    expect([await reply.text(), [...reply.headers.keys()]]).toEqual(["host", ["content-type"]]);
  }
  expect(lines).toEqual([]);
  for (const path of ["/", "/health", "/v1/winds"])
    expect((await host.request(path)).headers.get("X-Frame-Options")).toBe("DENY");
  expect(lines).toHaveLength(3);
});

describe("with a limit on the rate", () => {
  const from = (app, hostname, headers) =>
    app.request(COMPARE, upload(undefined, headers), { remoteAddr: { hostname } });
  async function statuses(app, ...clients) {
    const found = [];
    for (const client of clients) found.push((await from(app, ...[client].flat())).status);
    return found;
  }

  test("a client waits until its minute is over, and others do not", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => vi.useRealTimers());
    const app = quietApp({ rateLimit: 2 });
    expect(await statuses(app, "192.0.2.1", "192.0.2.1", "192.0.2.2")).toEqual([200, 200, 200]);
    vi.advanceTimersByTime(20_000);
    const reply = await from(app, "192.0.2.1");
    expect(reply.headers.get("Retry-After")).toBe("40");
    expect((await problemOf(reply, 429)).code).toBe("rate-limited");
    expect((await app.request("/health", {}, { remoteAddr: { hostname: "192.0.2.1" } })).status).toBe(200);
    vi.advanceTimersByTime(40_000);
    expect(await statuses(app, "192.0.2.1")).toEqual([200]);
  });

  test("the addresses of one IPv6 subscriber count together", async () => {
    const clients = ["2001:db8::1", "2001:db8:0:0:5::2", "2001:db8:0:1::1", "::ffff:192.0.2.1", "::ffff:192.0.2.2"];
    expect(await statuses(quietApp({ rateLimit: 1 }), ...clients)).toEqual([200, 429, 200, 200, 200]);
  });

  test("a header counts only if it is named, and then its last address", async () => {
    const clients = ["a, 192.0.2.1", "b, 192.0.2.1", "192.0.2.2"].map((list) => ["proxy", { "X-Forwarded-For": list }]);
    expect(await statuses(quietApp({ rateLimit: 1 }), ...clients)).toEqual([200, 429, 429]);
    expect(await statuses(quietApp({ rateLimit: 1, clientHeader: "X-Forwarded-For" }), ...clients)).toEqual([
      200, 429, 200,
    ]);
  });

  test.each(["0", "many", "1.5"])("%s is no limit, and an error", (BRAGGWIND_RATE_LIMIT) => {
    expect(() => quietApp(optionsFromVariables({ BRAGGWIND_RATE_LIMIT }, SERVER_LIMITS))).toThrow(/^rateLimit: /);
  });
});

test("an upload whose client has gone is not worked on", async () => {
  const reply = quietApp().request("/v1/winds", { ...upload(file), signal: AbortSignal.abort() });
  expect((await problemOf(reply, 400)).detail).toMatch(/went away/);
});

describe("the page", () => {
  const app = quietApp({ page: async (name) => new TextEncoder().encode(name) });

  test("is not sent again to a browser that has it", async () => {
    const first = await app.request("/");
    expect(await first.text()).toBe("index.html");
    const again = await app.request("/", { headers: { "If-None-Match": first.headers.get("ETag") } });
    expect(again.status).toBe(304);
    // A browser lays a 304's headers over those that it kept.
    expect(again.headers.get("Content-Security-Policy")).toBe(first.headers.get("Content-Security-Policy"));
  });

  test.each(["/..%2Fcli.js", "/%2e%2e%5Ccli.js", "/a/..%2F..%2Fcli.js", "//cli.js", "/.hidden.js", "/file:cli.js"])(
    "is not asked for %s",
    async (path) => {
      await problemOf(app.request(`http://localhost${path}`), 404);
    },
  );
});

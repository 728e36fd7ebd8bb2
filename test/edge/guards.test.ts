import { describe, expect, test } from "vitest";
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

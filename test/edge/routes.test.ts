import { gzipSync } from "node:zlib";
import { Hono } from "hono";
import { afterEach, describe, expect, test, vi } from "vitest";
import { exampleLayout } from "../../src/design/mod.ts";
import { Workspace } from "../../src/kernel/workspace.ts";
import { file, formOf, halves, problemOf, quietApp, upload } from "./support.ts";

const app = quietApp();
const post = (path, body, headers) => app.request(path, upload(body, headers));
const expected = await (await post("/v1/winds", file)).text();
const layout = JSON.stringify(exampleLayout("hybrid"));

afterEach(() => vi.restoreAllMocks());

describe("an upload", () => {
  test("gives the simulated wind", () => {
    const good = JSON.parse(expected).profiles[0].levels.filter(({ quality }) => quality === "good");
    const mean = (name) => good.reduce((sum, level) => sum + level[name], 0) / good.length;
    expect(Math.abs(mean("speed") - 12)).toBeLessThan(0.5);
    expect(Math.abs(mean("direction") - 250)).toBeLessThan(3);
  });

  async function gzippedForm() {
    const plain = new Response(formOf(halves));
    const headers = { "Content-Type": plain.headers.get("Content-Type"), "Content-Encoding": "gzip" };
    return upload(gzipSync(await plain.arrayBuffer()), headers);
  }

  function textField() {
    const form = new FormData();
    form.append("file", new TextDecoder().decode(file));
    return upload(form);
  }

  test.each([
    ["as curl types it by default", () => upload(file, { "Content-Type": "application/x-www-form-urlencoded" })],
    ["gzipped", () => upload(gzipSync(file))],
    ["gzipped, and declared so", () => upload(gzipSync(file), { "Content-Encoding": "gzip" })],
    ["gzipped twice", () => upload(gzipSync(gzipSync(file)), { "Content-Encoding": "gzip" })],
    ["as a stream", () => upload(new Blob([file]).stream())],
    ["in a form", () => upload(formOf([file]))],
    ["in a form's text field", textField],
    ["as two files, one of them gzipped", () => upload(formOf([halves[0], gzipSync(halves[1])]))],
    ["in a gzipped form", gzippedForm],
  ])("gives the same %s", async (_, request) => {
    const { inputs, ...rest } = await (await app.request("/v1/winds", await request())).json();
    expect(rest).toEqual(JSON.parse(expected));
  });

  test("takes options under the library's names and the command's", async () => {
    const reply = await post("/v1/winds?heights=600,900&no-vertical-correction&siteName=Hill&azimuth-offset=90", file);
    const { site, settings, profiles } = await reply.json();
    expect(site.name).toBe("Hill");
    expect(settings.verticalCorrection).toBe(false);
    expect(profiles[0].levels.map(({ height }) => height)).toEqual([600, 900]);
    expect(Math.abs(profiles[0].levels[0].direction - 340)).toBeLessThan(10);
  });
});

test.each([
  ["", undefined, "application/json", /^\{/],
  ["", "*/*", "application/json", /^\{/],
  ["", "text/html, */*;q=0.8", "application/json", /^\{/],
  ["", "text/csv", "text/csv; charset=utf-8", /^start,/],
  ["", "text/plain", "text/plain; charset=utf-8", /height/i],
  ["", "application/json;q=0.5, application/x-netcdf", "application/x-netcdf", /^CDF/],
  ["", "text/csv;q=0.1, */*", "application/json", /^\{/],
  ["", "application/json;q=0, */*", "text/plain; charset=utf-8", /height/i],
  ["", "*/*, text/csv, application/json", "text/csv; charset=utf-8", /^start,/],
  ["", "image/*", "image/svg+xml", /<svg/],
  ["?format=bufr&latitude=50&longitude=8&altitude=90", "application/json", "application/bufr", /^BUFR/],
  ["?format=svg&plot=spectra", undefined, "image/svg+xml", /<svg/],
])("the query '%s' with Accept %s gives %s", async (query, accept, type, look) => {
  const reply = await post(`/v1/winds${query}`, file, accept && { Accept: accept });
  expect(await reply.text()).toMatch(look);
  expect(reply.headers.get("Content-Type")).toBe(type);
});

test("design compares without a body, and evaluates by default", async () => {
  const query = "action=compare&scatter-angle=60&wavelengthRatio=0.125&pulse-ratio=0.5";
  // Waterman's example: 2 × 1/2 × 2^(11/3).
  expect((await (await post(`/v1/design?${query}`)).json()).power).toBeCloseTo(2 ** (11 / 3), 2);
  const { sites } = await (await post("/v1/design", gzipSync(layout))).json();
  expect(sites.map(({ name }) => name)).toEqual(exampleLayout("hybrid").sites.map(({ name }) => name));
});

describe("a bad request", () => {
  const tilted = new TextDecoder().decode(file).replace(/"elevation": ?[\d.]+/, '"elevation":400');
  const multipart = (boundary) => ({ "Content-Type": `multipart/form-data${boundary}` });

  test.each([
    ["/v1/winds?average=soon", upload(file), 400, "average"],
    ["/v1/winds?avrage=10", upload(file), 400, "avrage"],
    ["/v1/winds?__proto__=1", upload(file), 400, "__proto__"],
    ["/v1/moments?format=bufr", upload(file), 400, "format"],
    ["/v1/design?action=build", upload(layout), 400, "action"],
    ["/v1/design?scatterAngle=60", upload(layout), 400, "scatterAngle"],
    ["/v1/design?action=compare", upload(layout), 400, "body"],
    ["/v1/design", upload(formOf([layout, layout])), 400, "file"],
    ["/v1/winds", upload(undefined), 400, "file"],
    ["/v1/winds", upload(formOf([file], "data")), 400, "data"],
    ["/v1/winds", upload(file, multipart("")), 400, "Content-Type"],
    ["/v1/winds", upload("--x\r\nContent-Disposition: form-d", multipart("; boundary=x")), 400, "body"],
    ["/v1/winds", upload(file, { Accept: "application/xml" }), 406, "Accept"],
    ["/v1/winds", upload(file, { Accept: "*/*;q=0" }), 406, "Accept"],
    ["/v1/winds", upload(file, { "Content-Encoding": "br" }), 415, "Content-Encoding"],
    ["/v1/winds", upload(gzipSync(gzipSync(gzipSync(file)))), 415, "file"],
    ["/v1/winds", upload(Uint8Array.of(0, 1, 2, 3, 255, 254, 0, 7)), 415, "file"],
    ["/v1/winds", upload(gzipSync(file).subarray(0, 500)), 422, "file"],
    ["/v1/winds", upload(file.subarray(0, 500)), 422, "file"],
    ["/v1/moments", upload(tilted), 422, "dwells[0].elevation"],
    ["/v1/design", upload(JSON.stringify({ ...exampleLayout("hybrid"), power: -1 })), 422, "power"],
  ])("%# to %s names its fault", async (path, request, status, field) => {
    expect((await problemOf(app.request(path, request), status)).field).toBe(field);
  });

  test("names the first of several files if all are bad", async () => {
    const { detail } = await problemOf(post("/v1/winds", formOf(halves.map((half) => half.subarray(0, 99)))), 422);
    expect(detail).toMatch(/^part-1\.json: /);
  });

  test("is told when it looks as curl's -d leaves a file", async () => {
    const detailOf = async (body) =>
      (await problemOf(post("/v1/winds", body, { "Content-Type": "application/x-www-form-urlencoded" }), 422)).detail;
    const packed = gzipSync(file);
    expect(await detailOf(packed.filter((byte) => byte !== 10 && byte !== 13))).toContain("--data-binary");
    expect(await detailOf(packed.subarray(0, -99))).not.toContain("curl");
  });

  test("is told of a wrong route or method", async () => {
    await problemOf(app.request("/v2/winds"), 404);
    const reply = await app.request("/v1/winds");
    expect(reply.headers.get("Allow")).toBe("POST");
    await problemOf(reply, 405);
  });
});

test("a trap in a kernel is logged, is not shown, and leaves the next request right", async () => {
  const lines = [];
  const logged = quietApp({ log: (line) => lines.push(JSON.parse(line)) });
  vi.spyOn(Workspace.prototype, "copyIn").mockReturnValue(2 ** 31 - 2 ** 20);
  const { detail } = await problemOf(logged.request("/v1/winds", upload(file)), 500);
  vi.restoreAllMocks();
  expect(lines[0].stack).toMatch(/RuntimeError: memory access out of bounds/);
  expect(detail).not.toMatch(/memory/);
  expect(await (await logged.request("/v1/winds", upload(file))).text()).toBe(expected);
});

test("the app can be mounted in another", async () => {
  const outer = new Hono().route("/radar", quietApp());
  expect(await (await outer.request("/radar/v1/winds", upload(file))).text()).toBe(expected);
  await problemOf(outer.request("/radar/v1/winds?average=0", upload(file)), 400);
});

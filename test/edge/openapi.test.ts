import { expect, test } from "vitest";
import { SERVER_LIMITS } from "../../edge/mod.ts";
import { file, quietApp, upload } from "./support.ts";

const app = quietApp({ limits: { rows: 12_345 } });
const text = await (await app.request("/openapi.json")).text();
const { paths, components, info } = JSON.parse(text);

test("it lists the app's routes, and states the limits in force", () => {
  const routes = app.routes.filter(({ method }) => method !== "ALL").map(({ method, path }) => `${method} ${path}`);
  const listed = Object.entries(paths).map(([path, item]) => `${Object.keys(item)[0].toUpperCase()} ${path}`);
  expect(listed.sort()).toEqual(routes.sort());
  expect(info["x-limits"]).toEqual({ ...SERVER_LIMITS, rows: 12_345 });
});

test("every reference leads somewhere", () => {
  const targets = Array.from(text.matchAll(/"\$ref":"([^"]*)"/g), ([, target]) => target.split("/"));
  expect(targets.length).toBeGreaterThan(10);
  expect(targets.filter(([, , kind, name]) => !components[kind]?.[name])).toEqual([]);
});

test.each(["/v1/winds", "/v1/moments"])("the bounds stated for %s are those enforced", async (path) => {
  const bounded = paths[path].post.parameters.filter(({ schema }) => "maximum" in schema);
  expect(bounded.length).toBeGreaterThan(4);
  // Options are checked before the body, so a request without one fails on `file` only if they pass.
  const faultyField = async (name, value) =>
    (await (await app.request(`${path}?${new URLSearchParams({ [name]: value })}`, upload())).json()).field;
  for (const { name, schema } of bounded) {
    const values = [schema.minimum - 1, schema.minimum, schema.maximum, 2 * schema.maximum];
    expect(await Promise.all(values.map((value) => faultyField(name, value)))).toEqual([name, "file", "file", name]);
  }
});

test("the promised fields of a profile, a level and a gate are sent, and all that are sent are described", async () => {
  const resultOf = async (path) => (await app.request(path, upload(file))).json();
  const { Profiles, Moments } = components.schemas;
  const expectFields = (sent, { items: { required, properties } }) => {
    expect(Object.keys(sent)).toEqual(expect.arrayContaining(required));
    expect(Object.keys(properties)).toEqual(expect.arrayContaining(Object.keys(sent)));
  };
  const [profile] = (await resultOf("/v1/winds")).profiles;
  expectFields(profile, Profiles.properties.profiles);
  expectFields(profile.levels[0], Profiles.properties.profiles.items.properties.levels);
  const [dwell] = (await resultOf("/v1/moments")).dwells;
  expectFields(dwell.gates[0], Moments.properties.dwells.items.properties.gates);
});

test("a field with two spellings shows both", () => {
  const { Observation, Layout } = components.schemas;
  const places = Observation.properties.dwells.items.properties.receiver.anyOf;
  expect(places.map(({ required }) => required[0])).toEqual(["east", "latitude"]);
  expect(Layout.properties.heights.anyOf.map(({ type }) => type)).toEqual(["object", "array"]);
});

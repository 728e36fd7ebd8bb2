import { expect, it } from "vitest";
import * as edits from "../../../edge/page/planner/edits.ts";
import { fragmentOf, projectIn } from "../../../edge/page/planner/project.ts";
import { evaluateLayout, exampleLayout } from "../../../src/design/mod.ts";
import { geodeticHybrid, varied } from "../../design/layouts.ts";

const pathsOf = (layout) =>
  evaluateLayout(layout).links.map(({ transmitter, receiver }) => `${transmitter}>${receiver}`);

it.each([
  ["flat", exampleLayout("hybrid")],
  ["WGS84", geodeticHybrid()],
])("places two new receivers so that a vertical beam gives the wind, among %s sites", (_, hybrid) => {
  const bare = edits.withoutSite(edits.withoutSite(hybrid, "east"), "north");
  const { reach, warnings } = evaluateLayout(edits.withNewReceiver(edits.withNewReceiver(bare)));
  expect(reach.count).toBe(reach.total);
  expect(warnings).toEqual([]);
});

it("lets a transmitter hear its own beams when its last receiver goes", () => {
  expect(pathsOf(edits.withoutSite(exampleLayout("two-terminal"), "east"))).toEqual(Array(3).fill("west>west"));
});

it("keeps the links of a renamed site, and a beam that the receiver steers", () => {
  const steered = { transmitter: "west", receiver: "east", beamOrigin: "receiver", azimuth: 270, elevation: 40 };
  const layout = edits.withNewBeam(edits.withSiteRenamed(varied("two-terminal", { links: [steered] }), 1, "barn"));
  expect(pathsOf(layout)).toEqual(["west>barn", "west>barn"]);
  expect(layout.links[0]).toMatchObject({ ...steered, receiver: "barn" });
});

it("refuses to turn one beam into another, which would merge them", () => {
  expect(() => edits.withBeamChanged(exampleLayout("profiler"), 1, { azimuth: 90 })).toThrow(/beam 3 points that way/);
});

it("carries a project with any letters through the address", () => {
  const project = { layout: varied("hybrid", { name: "Šiauliai 雷达 #1 & 100%" }), target: 0.5, maxBaseline: 2500 };
  expect(fragmentOf(project)).toMatch(/^#planner\/[\w-]+$/);
  expect(projectIn(fragmentOf(project))).toEqual(project);
});

it("gives every new receiver a place of its own, up to the limit of links", () => {
  let layout = exampleLayout("hybrid");
  while (layout.links.length < 32) layout = edits.withNewReceiver(layout);
  expect(new Set(layout.sites.map(({ east, north }) => `${east} ${north}`)).size).toBe(32);
  expect(() => edits.withNewReceiver(layout)).toThrow(/at most 32 sites/);
});

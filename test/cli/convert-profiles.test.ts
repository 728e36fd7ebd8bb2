import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { convertProfiles } from "../../src/cli/convert-profiles.ts";
import { writeOutput } from "../../src/cli/output.ts";
import { released, releasedJson } from "../released/files.ts";
import { folderWith } from "./run.ts";

async function converted(name, ending, options = {}) {
  const { path } = await folderWith({ [name]: released(name) });
  const output = path(`out.${ending}`);
  const call = { options, flags: options, output, write: (content) => writeOutput(output, content) };
  return (await convertProfiles(call, [[{ path: path(name) }]])) && readFileSync(output, "utf8");
}

test("stored profiles become the CSV that the retrieval wrote", async () => {
  expect(await converted("profiles.json", "csv")).toBe(String(released("profiles.csv")));
});

test("the site can be corrected on the way, but the data cannot", async () => {
  const { site } = JSON.parse(await converted("profiles.nc", "json", { altitude: 12 }));
  expect(site).toEqual({ ...releasedJson("profiles.json").site, altitude: 12 });
  await expect(converted("profiles.nc", "json", { azimuthOffset: 3 })).rejects.toThrow(/--azimuth-offset corrects raw/);
});

test.each(["observation.json", "observation.nc", "moments.nc"])("%s is left to the readers", async (name) => {
  expect(await converted(name, "json")).toBe(false);
});

import { expect, test } from "vitest";
import { assessHealth } from "../../src/mod.ts";
import { quietApp, upload } from "../edge/support.ts";
import { faultyRadar } from "../support/faulty-radar.ts";
import { folderWith } from "./run.ts";

const radar = faultyRadar({ periods: 4, fault: { pointing: [90, 90], from: 1 } });
const part = (from, to) => JSON.stringify({ ...radar, dwells: radar.dwells.slice(from, to) });

test("one file, an archive and the endpoint give the library's report", async () => {
  const expected = await assessHealth(radar);
  expect(expected.beams[2].status).toBe("stuck");
  const { run } = await folderWith({ "all.json": part(0), "parts/a.json": part(0, 77), "parts/b.json": part(77) });
  for (const operand of ["all.json", "parts"]) {
    const { stdout, status } = run(`health ${operand} -f json`);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toEqual(expected);
  }
  expect(await (await quietApp().request("/v1/health", upload(part(0)))).json()).toEqual(expected);
});

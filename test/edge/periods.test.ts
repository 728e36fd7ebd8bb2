import { expect, test } from "vitest";
import { writeObservation } from "../../src/mod.ts";
import { observed, westerly } from "../cli/run.ts";
import { file, formOf, problemOf, quietApp, upload } from "./support.ts";

const aliased = await writeObservation(westerly(observed(), () => 40));
const sonde = "height,u,v\n0,39,1\n1000,41,0\n2000,40,0\n5000,40,0\n";

function withPrior(files) {
  const form = formOf(files);
  form.append("prior", new Blob([sonde]), "sonde.csv");
  return upload(form);
}

test("a prior in the form settles an alias", async () => {
  const windsOf = async (request) => {
    const { profiles } = await (await quietApp().request("/v1/winds?heights=500:1500:500", request)).json();
    return profiles[0].levels.map(({ u }) => Math.round(u));
  };
  expect(await windsOf(upload(aliased))).not.toContain(40);
  expect(await windsOf(withPrior([aliased]))).toEqual([40, 40, 40]);
});

test("a prior alone is not enough", async () => {
  expect(await problemOf(quietApp().request("/v1/winds", withPrior([])), 400)).toMatchObject({ field: "file" });
});

test("the work of steps and of a prior is counted before it is done", async () => {
  const limited = (projections) => quietApp({ limits: { projections } });
  expect((await limited(2000).request("/v1/winds", upload(file))).status).toBe(200);
  expect(await problemOf(limited(2000).request("/v1/winds?step=1", upload(file)), 413)).toMatchObject({
    field: "step",
  });
  expect(await problemOf(limited(4).request("/v1/winds", withPrior([file])), 413)).toMatchObject({ field: "prior" });
});

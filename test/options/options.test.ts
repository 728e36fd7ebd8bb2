import { expect, it } from "vitest";
import { retrieveWinds } from "../../src/mod.ts";
import { optionsFromText } from "../../src/options/definition.ts";
import { WIND_OPTIONS } from "../../src/options/retrieval.ts";
import { velocityRadar } from "../support/radars.ts";

const fromQuery = (query) => optionsFromText(WIND_OPTIONS, new URLSearchParams(query));

it("reads flags in either spelling", () => {
  expect(fromQuery("average=10&no-vertical-correction&clutterFilter=false&heights=100,-2.5&min-snr=-18")).toEqual({
    average: 10,
    verticalCorrection: false,
    clutterFilter: false,
    heights: [100, -2.5],
    minSnr: -18,
  });
});

it.each([
  "average=",
  "average=0",
  "avrage=1",
  "no-average",
  "unfolding=constructor",
  "heights=1,,2",
  "chain=new",
  "__proto__=1",
  "average=5&average=10",
])("refuses %s by name", (query) => {
  expect(() => fromQuery(query)).toThrow(
    expect.objectContaining({ code: "invalid-option", field: query.split("=")[0] }),
  );
});

it.each([{ averge: 10 }, { average: Number.NaN }, { bins: 12.5 }, { heights: [] }])(
  "the library refuses %j",
  async (options) => {
    const refusal = { code: "invalid-option", field: Object.keys(options)[0] };
    await expect(retrieveWinds(velocityRadar({ wind: [1, 2, 0] }), options)).rejects.toMatchObject(refusal);
  },
);

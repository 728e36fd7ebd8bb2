import { expect, test } from "vitest";
import { optionsFromText } from "../../src/options/definition.ts";
import { WIND_OPTIONS, windSettings } from "../../src/options/retrieval.ts";

const fromQuery = (query) => windSettings(optionsFromText(WIND_OPTIONS, new URLSearchParams(query)));

test.each([
  ["100:400:100", [100, 200, 300, 400]],
  ["100:450:200", [100, 300]],
  ["0:0.3:0.1", [0, 0.1, 0.2, 0.3]],
  ["50,100:200:50,1000", [50, 100, 150, 200, 1000]],
])("heights=%s", (text, heights) => {
  expect(fromQuery(`heights=${text}`).heights).toEqual(heights);
});

test.each([
  ["heights=100:3000", "FIRST:LAST:STEP"],
  ["heights=3000:100:100", "rising"],
  ["heights=100:3000:0", "rising"],
  ["heights=100:100:3000&heights=1", "twice"],
  ["heights=100:200:3000", "passes its end"],
  ["heights=0:1e6:1e-6", "more than 2000"],
  ["from=yesterday", "from: expected a time"],
  ["to=2026-02-30", "to: expected a time"],
  ["from=2026-03-02&to=2026-03-01T12:00", "to: expected a time after"],
  ["average=1440&step=1", "at most 288 steps"],
])("%s is refused", (query, words) => {
  expect(() => fromQuery(query)).toThrow(words);
});

import { expect, test } from "vitest";
import { numberIn } from "../../../edge/page/quantity.ts";
import { sizeInWords } from "../../../src/errors.ts";

test.each([
  ["6 kW", "W", 6000],
  ["5,000", "W", 5000],
  ["12 500.5 m", "m", 12_500.5],
  ["1.29GHz", "MHz", 1290],
  ["700 ns", "µs", 0.7],
  ["1 h", "minutes", 60],
  ["−3 dB", "dB", -3],
  ["4e-15", "", 4e-15],
])("%s in %s", (text, unit, value) => expect(numberIn(text, unit) / value).toBeCloseTo(1, 12));

test.each(["", "0,500", "1,5", "5,00", "6 k", "6 MHz", "6 constructor", "1 2", "kW"])("%j is no power", (text) =>
  expect(() => numberIn(text, "W")).toThrow(/^expected a number/),
);

test("a limit is given in words", () => {
  expect([999, 65_536, 20e6, 2 ** 30].map(sizeInWords)).toEqual(["999 bytes", "65.54 kB", "20 MB", "1.074 GB"]);
});

import { expect, it } from "vitest";
import { WIND_COLUMNS } from "../../../edge/page/winds/numbers.ts";
import { level } from "../../plot/fixtures.ts";

const textsOf = (one) => WIND_COLUMNS.map(({ textOf }) => textOf(one));

it("rounding makes no calm of a north wind, no negative zero and no error of zero", () => {
  const texts = textsOf(level(100, 1, 0.2, { error: 0.001 }));
  expect(texts).toEqual(["1.00 ± 0.01", "360 ± 1", "0.00 ± 0.01", "−1.00 ± 0.01", "0.00 ± 0.01", null, "0.99"]);
  expect(textsOf(level(100, 0, 0))[1]).toBe("calm");
});

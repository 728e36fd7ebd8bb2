import { expect, it } from "vitest";
import { markdownTable, speedUp } from "../../bench/report.ts";
import { checkAgreement, race } from "../../bench/timing.ts";

it("refuses a peer whose result differs, is short or is NaN", () => {
  expect(() => checkAgreement("peer", [1, 100], [1, 100.05], 1e-3)).not.toThrow();
  expect(() => checkAgreement("peer", [1, 100], [1, 101], 1e-3)).toThrow("peer disagrees at value 1");
  expect(() => checkAgreement("peer", [1, 100], [1], 1e-3)).toThrow("gave 1 values");
  expect(() => checkAgreement("peer", [1], [Number.NaN], 1e-3)).toThrow("disagrees");
});

it("lets contenders take turns, and keeps each one's quickest run", async () => {
  const runs = [5, 9, 3, 8, 4, 10];
  const next = () => runs.shift();
  expect(await race([next, next], 3)).toEqual([3, 8]);
});

it("shows a missed target, and a runtime that was not measured", () => {
  const row = { work: "solve", against: "peer", target: "3×", result: speedUp(2, 5, 3) };
  const table = markdownTable([
    { runtime: "Node", rows: [row] },
    { runtime: "Deno", rows: [] },
  ]);
  expect(table.split("\n")[2]).toBe("| solve | peer | 3× | 2.5× (2.00 against 5.00 ms), **missed** |  |");
});

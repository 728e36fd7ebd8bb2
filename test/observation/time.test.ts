import { expect, it } from "vitest";
import { formatTime, millisecondsOf } from "../../src/observation/time.ts";

it("reads back every time that it formats, within a day and across days", () => {
  const steps = [1, 1000, 59_999, 3_600_000, 86_399_123, 400 * 86_400_000];
  const times = steps.flatMap((step) =>
    Array.from({ length: 100 }, (_, i) => Date.UTC(1969, 11, 31, 23, 59) + i * step),
  );
  expect(times.map((time) => millisecondsOf(formatTime(time)))).toEqual(times);
});

it.each([
  ["2026-03-01T12:00:00+02:00", Date.UTC(2026, 2, 1, 10)],
  ["2026-03-01T12:00Z", Date.UTC(2026, 2, 1, 12)],
  ["2026-03-01T12:00:00.5Z", Date.UTC(2026, 2, 1, 12, 0, 0, 500)],
  ["noon", Number.NaN],
])("reads %s, which it would not write", (text, time) => {
  expect(millisecondsOf(text)).toBe(time);
});

import { expect, it } from "vitest";
import { WINDOWS } from "../../src/observation/model.ts";
import { windowResponse } from "../../src/spectra/window.ts";
import { addTone, directSpectrum, sum, WINDOW_SHAPES } from "./series.ts";

const BINS = 64;

it("gives Hann's known figures", () => {
  const { variance, correlation } = windowResponse("hann");
  expect(variance).toBeCloseTo(1 / 3, 12);
  expect(correlation[0]).toBeCloseTo(4 / 9, 12);
  expect(correlation[1]).toBeCloseTo(1 / 36, 12);
});

it.each(WINDOWS)("%s: the variance is that of a line's main lobe, wherever the line falls in a bin", (window) => {
  const lobe = { rectangular: 1, hann: 2, hamming: 2, blackman: 3 }[window];
  const points = Array.from({ length: 20 }, (_, i) => (i + 0.5) / 20).flatMap((offset) => {
    const line = addTone(
      new Float64Array(2 * BINS),
      () => 1,
      (i) => (offset * i) / BINS,
    );
    const spectrum = directSpectrum(line, { bins: BINS, window, dcRemoval: false });
    return Array.from(spectrum, (power, bin) => ({ power, distance: bin - BINS / 2 - offset }));
  });
  const inside = points.filter(({ distance }) => Math.abs(distance) < lobe);
  const variance = sum(inside.map((p) => p.power * p.distance ** 2)) / sum(inside.map((p) => p.power));
  expect(Math.abs(windowResponse(window).variance - variance)).toBeLessThan(0.015);
});

it.each(WINDOWS)("%s: the correlations are the squared transform of the squared window", (window) => {
  const squares = Array.from({ length: BINS }, (_, i) => WINDOW_SHAPES[window](i / BINS) ** 2);
  for (const lag of [1, 2]) {
    const amplitude = sum(squares.map((x, i) => x * Math.cos((2 * Math.PI * lag * i) / BINS))) / sum(squares);
    expect(windowResponse(window).correlation[lag - 1]).toBeCloseTo(amplitude ** 2, 10);
  }
});

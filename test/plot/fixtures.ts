// Results made from formulas, so that the figures' tests need no retrieval.
import { FLAG_BITS } from "../../src/profile/flags.ts";
import { UNKNOWN_WIND } from "../../src/profile/level.ts";
import { BIN_MARKS } from "../../src/profile/model.ts";
import { flaggedLevel } from "../support/levels.ts";

const START = Date.parse("2026-03-01T00:00:00Z");
export const HALF_HOUR = 1_800_000;

export function level(height, speed, direction, { isSuspect = false, error = 0.3, w = 0 } = {}) {
  const angle = (direction * Math.PI) / 180;
  const [u, v] = [-speed * Math.sin(angle), -speed * Math.cos(angle)];
  const errors = { uVariance: error ** 2, vVariance: error ** 2, wVariance: (error / 8) ** 2, uvCovariance: 0 };
  return flaggedLevel(height, { u, v, w, ...errors }, isSuspect ? FLAG_BITS["weak-echo"] : 0);
}

export const missing = (height) => flaggedLevel(height, UNKNOWN_WIND, FLAG_BITS["no-echo"]);

export function profile(levels, { index = 0, mode = null, note = null, length = HALF_HOUR } = {}) {
  const [start, end] = [index, index + 1].map((n) => new Date(START + n * length).toISOString());
  return { start, end, mode, levels, note };
}

/** A wind that veers through north and strengthens with height, under an echo top that rises and falls. */
export function day({ count = 48, gates = 50, step = 100, mode = null } = {}) {
  return Array.from({ length: count }, (_, index) => {
    const top = gates * (0.8 + 0.15 * Math.sin(index / 5));
    const levels = Array.from({ length: gates }, (_, gate) => {
      const height = (gate + 1.5) * step;
      if (gate > top + 4) return missing(height);
      const speed = (1 + Math.sin(index / 9 + 1)) * (3 + height / 350 + 3 * Math.sin(height / 400));
      const options = { isSuspect: gate > top, error: 0.2 + (gate / gates) ** 3, w: 0.2 * Math.sin(height / 600) };
      return level(height, speed, 290 + 4 * index + height / 40, options);
    });
    return profile(levels, { index, mode });
  });
}

/** Six periods with every field and every layer. The third has no boundary layer. */
export function layered() {
  return day({ count: 6, gates: 20 }).map((one, index) => ({
    ...one,
    levels: one.levels.map((each, gate) => ({
      ...each,
      ...{ snr: 20 - gate, width: 0.1 * gate, fallSpeed: gate < 9 ? 6 : 1, precipitation: gate < 9 ? "rain" : "snow" },
      ...{ dissipationRate: gate === 0 ? 0 : 10 ** (-gate / 4), cn2: 10 ** (-13 - gate / 5) },
    })),
    ...{ boundaryLayerHeight: index === 2 ? null : 500 + 100 * index, boundaryLayerHeightError: 50 },
    ...{ meltingLayerHeight: 1500, meltingLayerHeightError: 100, jetHeight: 300, jetSpeed: 14.26 },
  }));
}

/** Spectra from -10 to 10 m/s with an echo at `velocityAt(height)`, clutter in the lowest gates and a carrier. */
export function beam(velocityAt, { gates = 40, bins = 64, ...link } = {}) {
  const heights = Array.from({ length: gates }, (_, gate) => 150 + 100 * gate);
  const velocities = Array.from({ length: bins }, (_, bin) => ((bin + 0.5) * 20) / bins - 10);
  const power = new Float32Array(gates * bins);
  const marks = new Uint8Array(gates * bins);
  heights.forEach((height, gate) => {
    velocities.forEach((velocity, bin) => {
      const offset = ((velocity - velocityAt(height) + 50) % 20) - 10;
      const isClutter = gate < 8 && Math.abs(velocity) < 0.4;
      const isCarrier = bin === bins / 8;
      const echo = 10 ** (3 - (3 * gate) / gates) * Math.exp(-(offset ** 2));
      power[gate * bins + bin] = 10 * Math.log10(1 + echo + (isClutter ? 1e4 : 0) + (isCarrier ? 30 : 0));
      marks[gate * bins + bin] = (isClutter ? BIN_MARKS.clutter : 0) | (isCarrier ? BIN_MARKS.interference : 0);
    });
  });
  return { azimuth: 0, elevation: 75, ...link, heights, velocities, power, marks, chosen: heights.map(velocityAt) };
}

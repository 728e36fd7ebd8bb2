// Point scatterers that know only path lengths and antenna patterns stand against the closed forms.

import { describe, expect, it } from "vitest";
import { planOf } from "../../../src/design/best-period.ts";
import { exampleLayout } from "../../../src/design/mod.ts";
import { LinkGeometry } from "../../../src/geometry/link.ts";
import { add, dot, length, pointing, radians, scale, subtract, unit } from "../../../src/geometry/vector.ts";
import { varianceAtUnitDissipation } from "../../../src/products/turbulence/kolmogorov.ts";
import { turbulenceOf } from "../../../src/products/turbulence/turbulence.ts";

const LIGHT = 299_792_458;
const CALM = [0, 0, 0];
const HEADER = {
  time: "2026-03-01T12:00:00Z",
  ranges: [],
  frequency: 915e6,
  beamWidth: 6,
  pulseWidth: 7e-7,
  duration: 30,
};
const CALIBRATION = { power: 500, effectiveArea: 2, systemTemperature: 300 };
const REMOTE = { east: 2500, north: 400, up: 0 };

/** The Halton sequence fills space evenly, and needs no seed. */
function halton(index, base) {
  return index === 0 ? 0 : ((index % base) + halton(Math.floor(index / base), base)) / base;
}

function pattern(ray, axis, fullWidth) {
  const angle = Math.acos(Math.min(1, dot(unit(ray), unit(axis))));
  return 0.5 ** (((2 * angle) / fullWidth) ** 2);
}

/** Scatterers about a gate, each with its share of the echo, and the air that it stands for in m³. */
function cloud(dwell, distance, broadBeam, count = 40_000) {
  const other = dwell.receiver ? [dwell.receiver.east, dwell.receiver.north, 0] : CALM;
  const centre = scale(pointing(dwell.azimuth, dwell.elevation), distance);
  const rangeOf = (place) => (length(place) + length(subtract(place, other))) / 2;
  const depth = (LIGHT * dwell.pulseWidth) / 2;
  const side = 3 * Math.max(depth, distance * radians(dwell.beamWidth));
  const scatterers = [];
  for (let i = 1; i <= count; i++) {
    const place = add(
      centre,
      [2, 3, 5].map((base) => side * (halton(i, base) - 0.5)),
    );
    const gate = Math.max(0, 1 - Math.abs(rangeOf(place) - rangeOf(centre)) / depth) ** 2;
    const beams =
      pattern(place, centre, radians(dwell.beamWidth)) *
      pattern(subtract(place, other), subtract(centre, other), broadBeam);
    if (gate * beams > 1e-5) scatterers.push({ place, weight: gate * beams });
  }
  return { scatterers, centre, other, rangeOf, cell: side ** 3 / count };
}

function spectralVariance({ scatterers, centre, rangeOf }, wind, shear) {
  let [total, first, second] = [0, 0, 0];
  for (const { place, weight } of scatterers) {
    const velocity = add(wind, scale(shear, place[2] - centre[2]));
    const radial = (rangeOf(add(place, scale(velocity, 1e-3))) - rangeOf(place)) / 1e-3;
    total += weight;
    first += weight * radial;
    second += weight * radial ** 2;
  }
  return second / total - (first / total) ** 2;
}

function turbulence(dwell, distance, more = {}) {
  const point = new LinkGeometry(dwell, {}).atDistance(distance);
  return { point, ...turbulenceOf({ dwell, point, wind: CALM, shear: CALM, variance: 0, snr: 1, ...more }) };
}

const remoteBeam = LIGHT / 915e6 / Math.sqrt(CALIBRATION.effectiveArea);
const LINKS = [
  ["a vertical beam", { azimuth: 0, elevation: 90 }, radians(6)],
  ["a tilted beam", { azimuth: 70, elevation: 73 }, radians(6)],
  ["a broad remote receiver", { azimuth: 0, elevation: 90, receiver: REMOTE }, Infinity],
  ["a narrow remote receiver", { azimuth: 60, elevation: 40, receiver: REMOTE, calibration: CALIBRATION }, remoteBeam],
];

describe.each(LINKS)("on %s", (_name, link, broadBeam) => {
  const dwell = { ...HEADER, ...link };
  const scatter = cloud(dwell, 2000, broadBeam);

  it.each([
    ["wind", [18, -9, 0.3], CALM],
    ["shear", CALM, [0.03, 0.01, 0.004]],
    ["wind and shear", [18, -9, 0], [0.03, 0.01, 0]],
    ["wind against shear", [18, -9, 0], [-0.03, -0.01, 0]],
  ])("removes the broadening that point scatterers show in %s", (_case, wind, shear) => {
    const { turbulentVariance, point } = turbulence(dwell, 2000, { wind, shear });
    const removed = -turbulentVariance * dot(point.bragg, point.bragg);
    // The closed form takes the gate as flat and the velocity as linear across it, which is good to 3% in width.
    expect(Math.abs(Math.sqrt(removed / spectralVariance(scatter, wind, shear)) - 1)).toBeLessThan(0.03);
  });

  it.each([0, 12])("gives the dissipation rate of the structure function between scatterers at %d m/s", (speed) => {
    const wind = [speed, 0, 0];
    const { dissipationPerCubedWidth, point } = turbulence(dwell, 2000, { wind });
    const { scatterers } = scatter;
    let [sum, total] = [0, 0];
    for (let i = 1; i <= 100_000; i++) {
      const [a, b] = [2, 3].map((base) => scatterers[Math.floor(halton(i, base) * scatterers.length)]);
      const apart = add(subtract(a.place, b.place), scale(wind, dwell.duration * (halton(i, 5) - halton(i, 7))));
      const cosine = length(apart) > 0 ? dot(unit(apart), unit(point.bragg)) : 0;
      sum += (a.weight * b.weight * 2 * length(apart) ** (2 / 3) * (4 - cosine ** 2)) / 3;
      total += a.weight * b.weight;
    }
    expect(Math.abs(dissipationPerCubedWidth * (sum / total / 2) ** 1.5 - 1)).toBeLessThan(0.06);
  });
});

describe("the turbulent variance", () => {
  const vertical = { ...HEADER, azimuth: 0, elevation: 90 };

  it("takes U θ / (4 √ln 2) as a monostatic beam's broadening, and keeps a negative remainder", () => {
    const broadening = (20 * radians(6)) / (4 * Math.sqrt(Math.LN2));
    const { turbulentVariance } = turbulence(vertical, 1000, { wind: [12, 16, 0], variance: 0.1 });
    expect(turbulentVariance).toBeCloseTo(0.1 - broadening ** 2, 10);
    expect(turbulentVariance).toBeLessThan(0);
  });

  it("is the air's own, though a bistatic link sees less of it", () => {
    const dwell = { ...vertical, receiver: { east: 1000, north: 0, up: 0 } };
    const seen = (0.7 * Math.sin(radians(135 / 2))) ** 2;
    expect(turbulence(dwell, 1000, { variance: seen }).turbulentVariance).toBeCloseTo(0.49, 10);
  });

  it("measures a sodar's pulse at the speed of sound, and gives it no Cn²", () => {
    const sodar = { ...vertical, frequency: undefined, wavelength: 0.17, pulseWidth: 0.1, calibration: CALIBRATION };
    const { turbulentVariance, cn2 } = turbulence(sodar, 200, { shear: [0, 0, 0.1] });
    expect(turbulentVariance).toBeCloseTo(-((0.1 * 17) ** 2) / 10, 10);
    expect(cn2).toBeNaN();
  });

  it.each([
    ["beamWidth", ["turbulentVariance", "flowVariance", "dissipationPerCubedWidth", "cn2"]],
    ["pulseWidth", ["turbulentVariance", "flowVariance", "dissipationPerCubedWidth", "cn2"]],
    ["duration", ["dissipationPerCubedWidth"]],
    ["calibration", ["cn2"]],
    ["frequency", ["cn2"]],
    ["coherentIntegrations", ["cn2"]],
  ])("loses only what needs %s", (field, lost) => {
    const result = turbulence(
      { ...vertical, calibration: CALIBRATION, coherentIntegrations: 50, [field]: undefined },
      1000,
    );
    expect(Object.keys(result).filter((name) => Number.isNaN(result[name]))).toEqual(lost);
  });
});

describe("Kolmogorov variance", () => {
  // The mean of |x|^(2/3) for a unit Gaussian in 1, 2 and 3 dimensions: 2^(1/3) Γ(d/2 + 1/3) / Γ(d/2).
  const [line, plane, space] = [1.128787 / Math.sqrt(Math.PI), 0.8929795, 0.9406559 / 0.8862269].map(
    (x) => x * Math.cbrt(2),
  );

  it.each([
    ["along a needle", [1, 0, 0], [1, 0, 0], line],
    ["across a needle", [1, 0, 0], [0, 1, 0], (line * 4) / 3],
    ["across a sheet", [1, 1, 0], [0, 0, 1], (plane * 4) / 3],
    ["in a sphere", [1, 1, 1], [0, 0.6, 0.8], (space * 11) / 9],
  ])("is exact %s", (_name, axes, direction, mean) => {
    const variance = varianceAtUnitDissipation([...axes.map((axis) => axis * 900), 0, 0, 0], direction);
    expect(Math.abs(variance / (Math.cbrt(2 * 900) * mean) - 1)).toBeLessThan(0.005);
  });
});

describe("Cn²", () => {
  it.each([LINKS[0], LINKS[3]])("matches the sum of point echoes on %s", (_name, link, broadBeam) => {
    const dwell = { ...HEADER, ...link, calibration: CALIBRATION, coherentIntegrations: 100 };
    const { scatterers, other, cell } = cloud(dwell, 2000, broadBeam);
    const gain = (16 * Math.LN2) / radians(dwell.beamWidth) ** 2;
    let power = 0;
    for (const { place, weight } of scatterers) {
      const back = subtract(place, other);
      const stretch = 2 / length(add(unit(place), unit(back)));
      const reflectivity = 0.38 * 1e-15 * (LIGHT / 915e6) ** (-1 / 3) * stretch ** (11 / 3);
      power +=
        (500 * gain * weight * reflectivity * cell * 2) / (16 * Math.PI ** 2 * dot(place, place) * dot(back, back));
    }
    const snr = (power * 100 * 7e-7) / (1.380649e-23 * 300);
    expect(Math.abs(turbulence(dwell, 2000, { snr }).cn2 / 1e-15 - 1)).toBeLessThan(0.03);
  });

  it.each(["profiler", "two-terminal", "hybrid"])("undoes the link budget of the %s example", (name) => {
    for (const { header, gates } of planOf(exampleLayout(name)).links) {
      for (const { point, snr, cn2 } of gates) {
        const found = turbulenceOf({ dwell: header, point, wind: CALM, shear: CALM, variance: 0, snr });
        expect(found.cn2 / cn2).toBeCloseTo(1, 9);
      }
    }
  });
});

// A radar, its weather and its troubles, drawn from a seed for the project's own simulator.
import type { Layout } from "../src/design/layout.ts";
import type { SimulationOptions } from "../src/simulate/mod.ts";
import { Random } from "../src/simulate/random.ts";

const GATES = 24;
/** Hz, and metres between gates. */
const BANDS = [
  { frequency: 53e6, step: 300, from: 1800 },
  { frequency: 482e6, step: 200, from: 500 },
  { frequency: 915e6, step: 100, from: 300 },
  { frequency: 1280e6, step: 100, from: 300 },
];

function oneOf<Choice>(random: Random, choices: readonly Choice[]): Choice {
  return choices[Math.floor(random.uniform() * choices.length)];
}

function layoutOf(random: Random, { frequency, step, from }: (typeof BANDS)[number]): Layout {
  const to = from + (GATES - 1) * step;
  const main = { name: "main", east: 0, north: 0, up: 0, antenna: { beamWidth: random.between(4, 9) } };
  const vertical = { azimuth: 0, elevation: 90 };
  const [north, elevation] = [random.between(0, 90), random.between(68, 77)];
  const tilted = [0, 90, 180, 270].map((turn) => ({ azimuth: north + turn, elevation }));
  const remote = (["east", "north"] as const).map((name) => ({
    ...main,
    name,
    [name]: to / 2,
    antenna: { beamWidth: 40 },
  }));
  const swinging = [[vertical, ...tilted.slice(0, 2)], tilted, [vertical, ...tilted]].map((links) => ({
    sites: [main],
    links,
  }));
  const hybrid = {
    sites: [main, ...remote],
    links: [vertical, ...remote.map(({ name }) => ({ ...vertical, receiver: name }))],
    recording: "together" as const,
  };
  return {
    format: "braggwind-layout",
    version: 1,
    frequency,
    power: 2000,
    pulseWidth: step / 1.5e8,
    heights: { from, to, step },
    ...oneOf(random, [...swinging, hybrid]),
  };
}

/** `snr` is the air's, by height. */
function troublesOf(random: Random, top: number, snr: (height: number) => number): SimulationOptions {
  const has = (chance: number): boolean => random.uniform() < chance;
  const near = top * random.between(0.2, 0.6);
  const over = snr(near / 2) + random.between(0, 20);
  return {
    clutter: has(0.4) && { snr: over + 10, top: near, width: random.between(0.03, 0.2) },
    interference: has(0.2) && [
      { snr: random.between(-15, 5), velocity: random.between(-8, 8), wander: oneOf(random, [0, 0.3, 3]) },
    ],
    rain: has(0.25) && {
      top: top * random.between(0.4, 1),
      overAir: random.between(0, 25),
      fallSpeed: random.between(3, 8),
      share: oneOf(random, [0.4, 1]),
    },
    birds: has(0.2) && {
      top: Math.min(top, 3000),
      count: oneOf(random, [0.2, 0.6, 2, 5]),
      overAir: random.between(10, 25),
      heading: random.between(0, 360),
    },
    aircraft: has(0.1),
    seaClutter: has(0.1) && { snr: over + 10, to: near, current: random.between(-1, 1) },
    traffic: has(0.1) && { from: near, to: 1.2 * near, snr: over, speed: random.between(1, 8) },
    turbines: has(0.05) && { from: near, to: 1.3 * near, snr: over },
  };
}

/** The arguments of `simulate` for one period. */
export function randomStation(seed: number): [Layout, SimulationOptions] {
  const random = new Random(seed);
  const band = oneOf(random, BANDS);
  const top = band.from + (GATES - 1) * band.step;
  const [low, high] = [random.between(0, 20), random.between(-32, -12)];
  const snr = (height: number): number => low + ((high - low) * height) / top;
  const weather = oneOf<SimulationOptions>(random, [
    { wind: "jet" },
    { wind: "turning" },
    { wind: "shear" },
    { wind: "front" },
    { speed: random.between(0, 4), direction: random.between(0, 360) },
    { speed: random.between(4, 25), direction: random.between(0, 360) },
  ]);
  return [
    layoutOf(random, band),
    {
      seed,
      snr,
      bins: oneOf(random, [64, 128, 256]),
      nyquistVelocity: random.between(10, 22),
      cycles: Math.round(random.between(6, 20)),
      turbulence: random.between(0.2, 0.8),
      gusts: random.between(0.2, 1),
      ...weather,
      ...troublesOf(random, top, snr),
    },
  ];
}

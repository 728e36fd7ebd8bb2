// One radar has one reach, whatever heights are listed, and a further receiver never costs any of it.
import { expect, test } from "vitest";
import { evaluateLayout, exampleLayout, monostaticReference } from "../../src/design/mod.ts";
import { reachInWords } from "../../src/plot/internal.ts";
import { FIVE_BEAMS, randomNumbers, steps, THREE_BEAMS } from "../support/radars.ts";

const LIGHT = 299_792_458;
const upTo = (layout, to) => ({ ...layout, heights: { from: 300, to, step: 100 } });
const highestOf = (layout, target) => evaluateLayout(layout, { target }).reach.highest ?? 0;

function withReceiver(layout, receiver) {
  const beams = layout.links.filter((link) => link.receiver === undefined);
  const links = [...layout.links, ...beams.map((beam) => ({ ...beam, receiver: receiver.name }))];
  return { ...layout, sites: [...layout.sites, receiver], links };
}

function randomRadar(seed) {
  const { uniform } = randomNumbers(seed);
  const between = (least, most) => least * (most / least) ** uniform();
  const pick = (choices) => choices[Math.floor(choices.length * uniform())];
  const frequency = pick([449e6, 915e6, 1290e6]);
  const wavelength = LIGHT / frequency;
  const radar = {
    format: "braggwind-layout",
    version: 1,
    frequency,
    power: between(200, 20_000),
    pulseWidth: between(3e-7, 2e-6),
    sites: [{ name: "main", antenna: { beamWidth: between(3, 10) } }],
    links: pick([[[0, 90]], THREE_BEAMS, FIVE_BEAMS]).map(([azimuth, elevation]) => ({ azimuth, elevation })),
  };
  const receivers = ["a", "b", "c"].map((name) => {
    const [distance, bearing] = [between(300, 5000), 2 * Math.PI * uniform()];
    const size = [between(1, 3) * wavelength, between(2, 10) * wavelength];
    return { name, east: distance * Math.sin(bearing), north: distance * Math.cos(bearing), antenna: { size } };
  });
  return { radar, receivers, target: pick([0.5, 1, 2]) };
}

/** With the first, a receiver changes the rounding of the integrations. With the second, four links share a gust. */
const SEEDS = [136, 351, ...steps(1, 1, Number(process.env.SEEDS ?? 40))];

test("listing more heights changes no height that was listed", () => {
  for (const seed of SEEDS) {
    const { radar, receivers, target } = randomRadar(seed);
    const layout = receivers.slice(seed % 4).reduce(withReceiver, radar);
    const [short, long] = [2000 + 100 * (seed % 40), 12_000].map((to) => evaluateLayout(upTo(layout, to), { target }));
    expect(long.levels.slice(0, short.levels.length), `seed ${seed}`).toEqual(short.levels);
    expect(long.reach.highest ?? 0).toBeGreaterThanOrEqual(short.reach.highest ?? 0);
  }
});

test("adding a receiver never lowers the reach", () => {
  const falls = SEEDS.flatMap((seed) => {
    const { radar, receivers, target } = randomRadar(seed);
    const reaches = [0, 1, 2, 3].map((count) =>
      highestOf(upTo(receivers.slice(0, count).reduce(withReceiver, radar), 10_000), target),
    );
    return reaches.some((reach, i) => reach < reaches[i - 1]) ? [`seed ${seed}: ${reaches}`] : [];
  });
  expect(falls).toEqual([]);
});

test.each(["hybrid", "profiler"])("no stated period reaches higher within its range than the %s's own", (name) => {
  const layout = upTo(exampleLayout(name), 10_000);
  const { reach, radar, warnings } = evaluateLayout(layout);
  expect(warnings.map(({ code }) => code)).not.toContain("range-aliasing");
  const rise = Math.sin((Math.min(...layout.links.map(({ elevation }) => elevation)) * Math.PI) / 180);
  const ceilingOf = (period) => (rise * LIGHT * (period - layout.pulseWidth)) / 2;
  expect(reach.highest).toBeLessThanOrEqual(1.002 * ceilingOf(radar.pulsePeriod));
  for (const pulsePeriod of steps(10e-6, 4e-6, 20)) {
    const stated = Math.min(highestOf({ ...layout, sampling: { pulsePeriod } }, 1), ceilingOf(pulsePeriod));
    expect(100 * Math.floor(stated / 100)).toBeLessThanOrEqual(reach.highest);
  }
});

test("a list that ends within the reach says so", () => {
  const [short, long] = [3000, 10_000].map((to) => evaluateLayout(upTo(exampleLayout("hybrid"), to)).reach);
  expect(reachInWords(short)).toContain("to at least 3,000 m");
  expect(reachInWords(long)).not.toContain("at least");
});

test("the examples leave the recording to its default, and a layout that overrides it is warned", () => {
  const hybrid = exampleLayout("hybrid");
  const twin = monostaticReference(hybrid);
  const warned = (layout) => evaluateLayout(layout).warnings.find(({ code }) => code === "recording")?.message;
  expect([hybrid, twin, exampleLayout("profiler")].filter((layout) => "recording" in layout)).toEqual([]);
  expect(warned({ ...hybrid, recording: "in-turn" })).toMatch(/could record together/);
  expect(warned({ ...twin, recording: "together" })).toMatch(/one transmitter cannot/);
  expect([warned({ ...hybrid, recording: "together" }), warned({ ...twin, recording: "in-turn" })]).toEqual([
    undefined,
    undefined,
  ]);
});

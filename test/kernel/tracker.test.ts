import { describe, expect, it } from "vitest";
import { loadKernels } from "../../src/kernel/load.ts";
import { PathSearch, PICK } from "../../src/kernel/tracker.ts";
import { RADIANS, randomNumbers, steps } from "../support/radars.ts";
import { allPaths, CLEAR_AIR, NO_ECHO_YET, PRECIPITATION, prunedPaths } from "./tracker-reference.ts";

const kernels = await loadKernels();
const ANY = Number.POSITIVE_INFINITY;
const MODEL = { unlikeCost: 0, missedEchoCost: 0, missedAirCost: 0, slowestFall: 0.6, fastestFall: 11, rivalWind: 3 };

const way = (from, to, cost, wind, w, fall = [0, 0, 0]) => ({ from, to, cost, takers: ANY, u: wind, v: wind, w, fall });
const DRY = [
  way(NO_ECHO_YET, CLEAR_AIR, 0, [0, 0, 64], [0, 0, 0.25]),
  way(CLEAR_AIR, CLEAR_AIR, 0, [1, 0, 1], [0.9, 0, 0.05]),
];
const WET = [
  ...DRY,
  way(NO_ECHO_YET, PRECIPITATION, 2, [0, 0, 64], [0, 0, 0.25], [0, 5.5, 6]),
  way(PRECIPITATION, PRECIPITATION, 0, [1, 0, 1], [0.9, 0, 0.05], [1, 0, 0.01]),
  way(PRECIPITATION, CLEAR_AIR, 2, [1, 0, 1], [0.9, 0, 0.05]),
];

const [SINE, COSINE] = [Math.sin(20 * RADIANS), Math.cos(20 * RADIANS)];
const BRAGGS = [
  [0, 0, 1],
  [SINE, 0, COSINE],
  [0, SINE, COSINE],
];

const peakAt = (velocity, others = {}) => ({ velocity, variance: 0.05, air: 6, precipitation: -ANY, ...others });

/** The kernel's picks in the reference's form. This numbers the peaks, as the reference needs. */
function search(layers, model = MODEL) {
  const path = new PathSearch();
  let index = 0;
  for (const { transitions, gates, prior: { u = 0, v = 0, variance = 0, weight = 0 } = {} } of layers) {
    path.addLayer(u, v, variance, weight);
    for (const way of transitions)
      path.addTransition(way.from, way.to, way.cost, way.takers, way.u, way.v, way.w, way.fall);
    for (const { bragg, span, peaks } of gates) {
      path.addGate(bragg, span);
      for (const peak of peaks) {
        peak.index = index++;
        const { velocity, variance, air, precipitation, power = Number.NaN, width = 0 } = peak;
        path.addPeak(velocity, variance, air, precipitation, power, width, 0, ANY);
      }
    }
  }
  const { picks, rivals } = path.run(kernels, model);
  const pickAt = (at) =>
    picks[at + PICK.peak] < 0
      ? null
      : { peak: picks[at + PICK.peak], folds: picks[at + PICK.folds] + 0, gain: picks[at + PICK.gain] };
  return { picks: steps(0, PICK.size, picks.length / PICK.size).map(pickAt), rivals };
}

/** A wind that changes with height, whose echo is missing from some gates and has a stray peak beside it in others. */
function problem(seed, { layers, span = ANY, strays = 0.4, fall = 0, hasPrior = false }) {
  const { normal, uniform } = randomNumbers(seed);
  const folded = (velocity) => velocity - (Math.round(velocity / span) * span || 0);
  let wind = [8 * normal(), 8 * normal(), 0.3 * normal()];
  return steps(0, 1, layers).map(() => {
    wind = [wind[0] + normal(), wind[1] + normal(), wind[2]];
    const gates = BRAGGS.map((bragg) => {
      const radial = bragg.reduce((sum, part, axis) => sum + part * wind[axis], 0);
      const velocities = [
        ...(uniform() < 0.9 ? [radial] : []),
        ...(fall ? [radial - fall * bragg[2]] : []),
        ...(uniform() < strays ? [16 * uniform() - 8] : []),
      ];
      const peaks = velocities.map((velocity) => {
        const [variance, score] = [0.02 + 0.1 * uniform(), 3 + 4 * uniform()];
        const precipitation = fall ? score : -ANY;
        return { velocity: folded(velocity + Math.sqrt(variance) * normal()), variance, air: score, precipitation };
      });
      return { bragg, span, peaks };
    });
    const prior = hasPrior
      ? { u: wind[0] + 3 * normal(), v: wind[1] + 3 * normal(), variance: 4, weight: 0.7 }
      : undefined;
    return { transitions: fall ? WET : DRY, gates, prior };
  });
}

describe.each([
  ["stray peaks", {}],
  ["aliases", { span: 7 }],
  ["aliases and a prior", { span: 7, hasPrior: true }],
  ["rain beside the air", { fall: 5, strays: 0.1 }],
])("through %s", (_, kind) => {
  const expectPicks = (layers, reference) => {
    // This numbers the peaks, so it comes first.
    const { picks } = search(layers);
    expect(picks).toEqual(
      reference(layers, MODEL)[0].picks.map((pick) => pick && { ...pick, gain: expect.closeTo(pick.gain, 2) }),
    );
  };

  it("the kernel finds the best of all paths across a layer", () => {
    for (const seed of steps(1, 1, 25)) expectPicks(problem(seed, { ...kind, layers: 1 }), allPaths);
  });

  it("the kernel takes the path of the plain search through many layers", () => {
    for (const seed of steps(1, 1, 25)) expectPicks(problem(seed, { ...kind, layers: 8 }), prunedPaths);
  });
});

const layerOf = (velocities, others = {}, span = ANY) => ({
  transitions: DRY,
  gates: BRAGGS.map((bragg, beam) => ({
    bragg,
    span,
    peaks: [velocities[beam]].flat().map((peak) => (typeof peak === "number" ? peakAt(peak) : peak)),
  })),
  ...others,
});

describe("the lead over a rival", () => {
  const twoWinds = (rival) => steps(0, 1, 2).map(() => layerOf([0, [2, peakAt(rival, { air: 5 })], 1]));

  it("is the difference of their scores, if the rival's wind is far off", () => {
    const layers = twoWinds(-2);
    const { rivals } = search(layers);
    const [best, ...others] = allPaths(layers, MODEL);
    const lead = best.score - others.find(({ winds }) => winds[1][0] < -3).score;
    // The two winds are mirror images but for their slight w, and the second scores 1 less in each of two gates.
    expect(lead).toBeCloseTo(2, 2);
    expect([...rivals]).toEqual([expect.closeTo(lead, 3), expect.closeTo(lead, 3)]);
  });

  it("is infinite where the other peak gives much the same wind, or there is none", () => {
    expect([...search(twoWinds(2.3)).rivals]).toEqual([ANY, ANY]);
    expect([...search([layerOf([0, 2, 1])]).rivals]).toEqual([ANY]);
  });
});

it("a prior chooses between aliases that the radar cannot tell apart", () => {
  const foldsWith = (prior?) => search([layerOf([0, -1, 0], { prior }, 8)]).picks[2].folds;
  expect(foldsWith()).toBe(0);
  expect(foldsWith({ u: 7 / SINE, v: 0, variance: 4, weight: 1 })).toBe(1);
});

it("of two peaks that fit alike, the one with the power of the echoes before it is taken", () => {
  const like = (velocity, power) => peakAt(velocity, { power });
  const taken = (power) =>
    search([layerOf([like(0, power), [like(2, 0), like(-2, 2)], like(1, power)])], { ...MODEL, unlikeCost: 3 })
      .picks[2];
  expect([taken(0).peak, taken(2).peak]).toEqual([1, 2]);
});

it("nothing is taken for precipitation that falls too fast, or rises", () => {
  const isRain = (velocity) => {
    const peak = peakAt(velocity, { air: -ANY, precipitation: 9 });
    return search([layerOf([peak, [], []], { transitions: WET })]).picks[1] !== null;
  };
  expect([-6, -12.5, 0.5].map(isRain)).toEqual([true, false, false]);
});

it("an empty search, and gates without peaks, give no picks", () => {
  expect(search([]).picks).toEqual([]);
  expect(search([layerOf([[], [], []])]).picks).toEqual(new Array(6).fill(null));
});

it("single precision keeps a wind through 3000 layers and ten folds", () => {
  const radial = (layer) => layer / 50;
  const layers = steps(0, 1, 3000).map((i) => layerOf([0, radial(i) - 6 * Math.round(radial(i) / 6), 0], {}, 6));
  const { picks } = search(layers);
  expect(layers.map((_, i) => picks[6 * i + 2]?.folds)).toEqual(layers.map((_, i) => Math.round(radial(i) / 6)));
});

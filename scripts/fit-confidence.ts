// Fits `HARM`, the weights of the doubts behind a level's confidence, by maximum likelihood on simulated stations.
// Usage: tsx scripts/fit-confidence.ts [STATIONS]
import { DIFFERENT_WIND } from "../src/atmosphere.ts";
import { processObservation } from "../src/pipeline/retrieve.ts";
import { processorSettings } from "../src/pipeline/settings.ts";
import { controlQuality, HARM } from "../src/retrieval/quality/control-quality.ts";
import type { Diagnosis, WindSolution } from "../src/retrieval/types.ts";
import { simulate } from "../src/simulate/mod.ts";
import { randomStation } from "./random-station.ts";

interface Case {
  readonly winds: readonly WindSolution[];
  readonly faults: readonly Diagnosis[];
  /** [level] */
  readonly isRight: readonly boolean[];
}

type Outcome = readonly [confidence: number, isRight: boolean];

const WEIGHTS = Array.from({ length: 10 }, (_, i) => (i + 1) / 10);
const ROUNDS = 2;
/** No one level costs more than one that was given this chance of what came out. */
const LEAST_CHANCE = 1e-3;
const BAND_EDGES = [0, 0.3, 0.7, 0.9, 0.99, 1.01];

const settings = processorSettings();
const cases: Case[] = [];
for (let seed = 1; seed <= Number(process.argv[2] ?? 1000); seed++) {
  const { observation, trueWind } = simulate(...randomStation(seed));
  await processObservation(observation, settings, ({ profile, stages }) => {
    const isRight = profile.levels.map(({ height, u, v }) => {
      const truth = trueWind(height, profile);
      return Math.hypot(Number(u) - truth.u, Number(v) - truth.v) <= DIFFERENT_WIND;
    });
    if (stages) cases.push({ winds: stages.winds, faults: stages.faults, isRight });
  });
}

function outcomesOf(harm: typeof HARM): Outcome[] {
  return cases
    .flatMap(({ winds, faults, isRight }) =>
      controlQuality(winds, faults, [], settings, harm).map(({ confidence }, i): Outcome => [confidence, isRight[i]]),
    )
    .filter(([confidence]) => !Number.isNaN(confidence));
}

function costOf(harm: typeof HARM): number {
  const chances = outcomesOf(harm).map(([confidence, isRight]) => (isRight ? confidence : 1 - confidence));
  return chances.reduce((sum, chance) => sum - Math.log(Math.max(chance, LEAST_CHANCE)), 0);
}

const fitted = { ...HARM };
for (let round = 0; round < ROUNDS; round++) {
  for (const name of Object.keys(HARM) as (keyof typeof HARM)[]) {
    const costs = WEIGHTS.map((weight) => costOf({ ...fitted, [name]: weight }));
    fitted[name] = WEIGHTS[costs.indexOf(Math.min(...costs))];
  }
}
console.log(`HARM = ${JSON.stringify(fitted)}`);
console.log(`With the weights in use, ${JSON.stringify(HARM)}:`);
const outcomes = outcomesOf(HARM);
BAND_EDGES.slice(1).forEach((top, i) => {
  const band = outcomes.filter(([confidence]) => confidence >= BAND_EDGES[i] && confidence < top);
  const [stated, right] = [0, 1].map((at) => band.reduce((sum, one) => sum + Number(one[at]), 0) / band.length);
  console.log(`from ${BAND_EDGES[i]}: ${band.length} levels, stated ${stated.toFixed(3)}, right ${right.toFixed(3)}`);
});

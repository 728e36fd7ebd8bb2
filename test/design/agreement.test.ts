// From a plan to spectra to retrieved winds: the predicted errors against the scatter that results.
import { expect, it } from "vitest";
import { evaluateLayout, exampleLayout } from "../../src/design/mod.ts";
import { retrieveWinds } from "../../src/mod.ts";
import { simulate } from "../../src/simulate/mod.ts";

const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

/** [level][component][period]: the actual and the stated error, each over the predicted standard error. */
async function normalisedErrors(layout, periods) {
  const expected = evaluateLayout(layout).levels;
  const errors = expected.map(() => ({ u: [], v: [], w: [] }));
  for (let seed = 1; seed <= periods; seed++) {
    const { observation, trueWind } = simulate(layout, { seed, wind: "uniform", wideVolume: true });

    const heights = expected.map(({ height }) => height);
    const [profile] = await retrieveWinds(observation, { heights });
    for (const [i, level] of profile.levels.entries()) {
      if (level.quality !== "good") continue;
      const truth = trueWind(level.height, profile);
      for (const name of ["u", "v", "w"]) {
        const planned = expected[i][`${name}Error`];
        errors[i][name].push({
          actual: (level[name] - truth[name]) / planned,
          stated: level[`${name}Error`] / planned,
        });
      }
    }
  }
  return errors;
}

// Each half of the heights gives about 200 errors a component, so their rms is known to 5%. Gusts rule the lower
// half, and noise takes over in the upper.
it.each([
  ["profiler", 14],
  ["two-terminal", 30],
  ["hybrid", 14],
])(
  "predicts the wind errors of the %s example within a quarter",
  async (example, periods) => {
    const errors = await normalisedErrors(exampleLayout(example), periods);
    const middle = errors.length >> 1;
    for (const [half, levels] of Object.entries({ lower: errors.slice(0, middle), upper: errors.slice(middle) })) {
      for (const name of ["u", "v", "w"]) {
        const pooled = levels.flatMap((level) => level[name]);
        expect(pooled.length).toBeGreaterThan(0.9 * levels.length * periods);
        for (const kind of ["actual", "stated"]) {
          const ratio = rms(pooled.map((error) => error[kind]));
          expect(ratio, `${kind} ${name}, ${half} half`).toBeGreaterThan(0.8);
          expect(ratio, `${kind} ${name}, ${half} half`).toBeLessThan(1.25);
        }
      }
    }
  },
  120_000,
);

it.each([
  ["hybrid", 8],
  ["profiler", 12],
])("predicts the error of the %s example's momentum flux within a quarter", async (example, periods) => {
  const layout = { ...exampleLayout(example), heights: { from: 500, to: 1500, step: 100 } };
  const expected = evaluateLayout(layout).levels;
  const ratios = [];
  for (let seed = 1; seed <= periods; seed++) {
    // Each level lies on a gate, and the simulated gusts carry no momentum.
    const [{ levels }] = await retrieveWinds(simulate(layout, { seed, wind: "uniform" }).observation);
    for (const [i, { uwCovariance, vwCovariance }] of levels.entries())
      if (uwCovariance !== null) ratios.push(Math.hypot(uwCovariance, vwCovariance) / expected[i].fluxError);
  }
  expect(ratios.length).toBeGreaterThan(0.8 * periods * expected.length);
  expect(Math.abs(rms(ratios) - 1)).toBeLessThan(0.25);
});

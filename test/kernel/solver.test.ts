import { expect, it } from "vitest";
import { loadKernels } from "../../src/kernel/load.ts";
import { InversionBatch } from "../../src/kernel/solver.ts";
import { randomNumbers, steps } from "../support/radars.ts";

/** Gauss-Jordan elimination with pivoting. */
function inverse(matrix) {
  const rows = matrix.map((row, i) => [...row, ...[0, 1, 2].map((j) => Number(i === j))]);
  for (let column = 0; column < 3; column++) {
    const pivot = rows.reduce(
      (best, row, i) => (i >= column && Math.abs(row[column]) > Math.abs(rows[best][column]) ? i : best),
      column,
    );
    [rows[column], rows[pivot]] = [rows[pivot], rows[column]];
    rows[column] = rows[column].map((value, _, row) => value / row[column]);
    for (const i of [0, 1, 2].filter((other) => other !== column)) {
      rows[i] = rows[i].map((value, j, row) => value - row[column] * rows[column][j]);
    }
  }
  return rows.map((row) => row.slice(3));
}

const total = (beams, term) => beams.reduce((sum, beam) => sum + term(beam) / beam.variance, 0);

it("equals a plain float64 solution, for an odd number of problems with 3 to 9 beams", async () => {
  const random = randomNumbers(1);
  const problems = steps(0, 1, 101).map((i) =>
    steps(0, 0, 3 + (i % 7)).map(() => ({
      bragg: [0.4 * random.normal(), 0.4 * random.normal(), random.uniform()],
      velocity: 5 * random.normal(),
      variance: 0.01 + random.uniform(),
    })),
  );
  const batch = new InversionBatch(problems.length, 9);
  for (const [i, beams] of problems.entries()) {
    for (const [row, { bragg, velocity, variance }] of beams.entries()) batch.set(i, row, bragg, velocity, variance);
  }
  const solved = batch.solve(await loadKernels());
  problems.forEach((beams, i) => {
    const covariance = inverse(
      [0, 1, 2].map((j) => [0, 1, 2].map((k) => total(beams, ({ bragg }) => bragg[j] * bragg[k]))),
    );
    const [u, v, w] = covariance.map((row) =>
      row.reduce((sum, c, k) => sum + c * total(beams, (beam) => beam.bragg[k] * beam.velocity), 0),
    );
    const chiSquare = total(
      beams,
      ({ bragg, velocity }) => (velocity - bragg[0] * u - bragg[1] * v - bragg[2] * w) ** 2,
    );
    const [[uu, uv, uw], [, vv, vw], [, , ww]] = covariance;
    for (const [name, value] of Object.entries({ u, v, w, uu, vv, ww, uv, uw, vw, chiSquare })) {
      expect(Math.abs(solved[name][i] - value), name).toBeLessThan(1e-7 * (1 + Math.abs(value)));
    }
  });
});

it("gives the conditioning, and a singular problem does not spoil its neighbour", async () => {
  const batch = new InversionBatch(2, 3);
  for (const [row, bragg] of [
    [0.01, 0, 0],
    [0, 0.1, 0],
    [0, 0, 1],
  ].entries()) {
    batch.set(0, row, bragg, 1, 1);
    batch.set(1, row, [0, 0.3, 0.9], 1, 1);
  }
  const { condition, u } = batch.solve(await loadKernels());
  expect(condition[0]).toBeCloseTo(100, 1);
  expect(u[0]).toBeCloseTo(100, 9);
  expect(condition[1] < 1e6).toBe(false);
});

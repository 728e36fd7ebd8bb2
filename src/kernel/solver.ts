import type { Vector } from "../geometry/vector.ts";
import type { Kernels } from "./load.ts";
import type { Pointer, Workspace } from "./workspace.ts";

interface SolverExports {
  solveWinds(input: Pointer, rows: number, problems: number, output: Pointer): void;
}

const ROW_FIELDS = 5;
const OUTPUTS = ["u", "v", "w", "uu", "vv", "ww", "uv", "uw", "vw", "chiSquare", "condition"] as const;

/**
 * One array per quantity, indexed by problem: the wind, its covariances, the weighted sum of squared residuals, and
 * the condition number of the weighted geometry (huge or NaN where the rows do not fix all three components).
 */
export type Inversions = Readonly<Record<(typeof OUTPUTS)[number], Float64Array>>;

/** A batch of weighted least-squares problems: in each, `bragg · wind = velocity` for up to `rows` beams. */
export class InversionBatch {
  readonly #problems: number;
  readonly #rows: number;
  /** The kernel takes problems in pairs. */
  readonly #stride: number;
  readonly #input: Float64Array;

  constructor(problems: number, rows: number) {
    this.#problems = problems;
    this.#rows = rows;
    this.#stride = problems + (problems % 2);
    this.#input = new Float64Array(rows * ROW_FIELDS * this.#stride);
  }

  /** Rows that are never set, or whose variance is infinite, have no weight. */
  set(problem: number, row: number, bragg: Vector, velocity: number, variance: number): void {
    const stride = this.#stride;
    const at = row * ROW_FIELDS * stride + problem;
    this.#input[at] = bragg[0];
    this.#input[at + stride] = bragg[1];
    this.#input[at + 2 * stride] = bragg[2];
    this.#input[at + 3 * stride] = velocity;
    this.#input[at + 4 * stride] = 1 / variance;
  }

  solve(kernels: Kernels): Inversions {
    const stride = this.#stride;
    const all = kernels.run((workspace: Workspace<SolverExports>) => {
      const input = workspace.copyIn(this.#input);
      const output = workspace.reserve(8 * OUTPUTS.length * stride);
      workspace.kernels.solveWinds(input, this.#rows, stride, output);
      return workspace.float64(output, OUTPUTS.length * stride).slice();
    });
    const columns = OUTPUTS.map((name, i) => [name, all.subarray(i * stride, i * stride + this.#problems)]);
    return Object.fromEntries(columns) as Inversions;
  }
}

import type { Vector } from "../geometry/vector.ts";
import type { Kernels } from "./load.ts";
import type { Pointer, Workspace } from "./workspace.ts";

interface SolverExports {
  solveWinds(input: Pointer, rows: number, problems: number, output: Pointer): void;
}

const ROW_FIELDS = 5;
const OUTPUTS = 11;

/**
 * One array per quantity, indexed by problem: the wind, its covariances, the weighted sum of squared residuals, and
 * the condition number of the weighted geometry (huge or NaN where the rows do not fix all three components).
 */
export type Inversions = Readonly<
  Record<"u" | "v" | "w" | "uu" | "vv" | "ww" | "uv" | "uw" | "vw" | "chiSquare" | "condition", Float64Array>
>;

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
      const output = workspace.reserve(8 * OUTPUTS * stride);
      workspace.kernels.solveWinds(input, this.#rows, stride, output);
      return workspace.float64(output, OUTPUTS * stride).slice();
    });
    const column = (index: number): Float64Array => all.subarray(index * stride, index * stride + this.#problems);
    return {
      u: column(0),
      v: column(1),
      w: column(2),
      uu: column(3),
      vv: column(4),
      ww: column(5),
      uv: column(6),
      uw: column(7),
      vw: column(8),
      chiSquare: column(9),
      condition: column(10),
    };
  }
}

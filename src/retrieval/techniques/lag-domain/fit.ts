// Nonlinear least squares for a few parameters of order one, by the Levenberg-Marquardt method.

/** The values that parameters predict. */
export type Model = (parameters: Float64Array) => Float64Array;

export interface Fit {
  readonly parameters: Float64Array;
  readonly predicted: Float64Array;
  /** The sum of squared residuals. */
  readonly misfit: number;
  /** The parameters that other data would give, to first order. NaN where the data do not fix them. */
  refit(data: Float64Array): Float64Array;
}

const MOST_STEPS = 40;
/** The fit ends when a step lowers the misfit by less than this share. */
const SETTLED = 1e-6;
const DERIVATIVE_STEP = 1e-6;
/** The damping, as a share of the diagonal, starts at `first` and moves by `factor` up to `most`. */
const DAMPING = { first: 1e-3, factor: 10, most: 1e6 };
/** Added to the diagonal, as a share of its largest entry, so that a parameter without effect stays where it is. */
const RIDGE = 1e-12;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] - b[i];
  return result;
}

export function misfitOf(data: Float64Array, predicted: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < data.length; i++) sum += (data[i] - predicted[i]) ** 2;
  return sum;
}

/** A function that gives the mix of `columns` nearest to some data, through Cholesky's factors. */
export function linearSolver(columns: readonly Float64Array[], damping = 0): (data: Float64Array) => Float64Array {
  const size = columns.length;
  const ridge = RIDGE * Math.max(...columns.map((column) => dot(column, column)));
  const lower = columns.map(() => new Float64Array(size));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const product = dot(columns[i], columns[j]);
      const rest = product - dot(lower[i], lower[j]);
      lower[i][j] = i === j ? Math.sqrt(rest + damping * product + ridge) : rest / lower[j][j];
    }
  }
  return (data) => {
    const solution = new Float64Array(size);
    for (let i = 0; i < size; i++) solution[i] = (dot(columns[i], data) - dot(lower[i], solution)) / lower[i][i];
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) solution[i] -= lower[j][i] * solution[j];
      solution[i] /= lower[i][i];
    }
    return solution;
  };
}

function derivatives(model: Model, parameters: Float64Array, predicted: Float64Array): Float64Array[] {
  return Array.from(parameters, (value, index) => {
    const column = difference(model(parameters.with(index, value + DERIVATIVE_STEP)), predicted);
    for (let i = 0; i < column.length; i++) column[i] /= DERIVATIVE_STEP;
    return column;
  });
}

export function fitModel(model: Model, data: Float64Array, start: Float64Array): Fit {
  let parameters = start;
  let predicted = model(start);
  let misfit = misfitOf(data, predicted);
  let columns = derivatives(model, parameters, predicted);
  const stepped = (solve: (data: Float64Array) => Float64Array, toward: Float64Array): Float64Array =>
    solve(difference(toward, predicted)).map((change, i) => parameters[i] + change);

  for (let step = 0, damping = DAMPING.first; step < MOST_STEPS && damping < DAMPING.most; step++) {
    const trial = stepped(linearSolver(columns, damping), data);
    const trialPredicted = model(trial);
    const gain = misfit - misfitOf(data, trialPredicted);
    if (!(gain >= 0)) {
      damping *= DAMPING.factor;
      continue;
    }
    [parameters, predicted, misfit, damping] = [trial, trialPredicted, misfit - gain, damping / DAMPING.factor];
    columns = derivatives(model, parameters, predicted);
    if (gain <= SETTLED * misfit) break;
  }
  const solve = linearSolver(columns);
  return { parameters, predicted, misfit, refit: (other) => stepped(solve, other) };
}

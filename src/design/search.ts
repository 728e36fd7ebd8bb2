// Finds the least of a cost over a few points, each within a disc about its own centre.

/** Within a disc: the share of its radius, and the bearing from its centre in radians. */
export type Spot = readonly [reach: number, bearing: number];

export type Cost = (spots: readonly Spot[]) => number;

interface Candidate {
  readonly spots: readonly Spot[];
  readonly cost: number;
}

/** The coarse grid. Its reaches halve, so that a disc far larger than the best baseline does not hide it. */
const REACHES = Array.from({ length: 9 }, (_, i) => 2 ** -i);
const BEARINGS = Array.from({ length: 12 }, (_, i) => (i * Math.PI) / 6);
/** The second pass lets the first points answer the moves of the later ones. */
const COARSE_PASSES = 2;
/** In radians, and in the logarithm of the reach: from half the grid's spacing to a part in two thousand. */
const STEPS = { first: 0.25, last: 5e-4 };
/** A smaller share of gain is no reason to move a site. */
const LEAST_GAIN = 1e-7;
/** A later start must win by more than the search's own precision. */
const WINNING_MARGIN = 1e-3;

function bestOf(from: Candidate, cost: Cost, variants: readonly (readonly Spot[])[]): Candidate {
  let best = from;
  for (const spots of variants) {
    const tried = cost(spots);
    if (tried < best.cost * (1 - LEAST_GAIN)) best = { spots, cost: tried };
  }
  return best;
}

/** Moves each point in turn to the best of the spots that `movesOf` offers. */
function sweep(from: Candidate, cost: Cost, movesOf: (spot: Spot) => Spot[]): Candidate {
  let best = from;
  for (let point = 0; point < from.spots.length; point++) {
    const { spots } = best;
    best = bestOf(
      best,
      cost,
      movesOf(spots[point]).map((spot) => spots.with(point, spot)),
    );
  }
  return best;
}

function wholeGrid(): Spot[] {
  return REACHES.flatMap((reach) => BEARINGS.map((bearing): Spot => [reach, bearing]));
}

function stretched([reach, bearing]: Spot, step: number): Spot {
  return [Math.min(1, reach * Math.exp(step)), bearing];
}

/** Compass search: step while it pays, then halve the step. */
function refine(from: Candidate, cost: Cost): Candidate {
  let best = from;
  for (let step = STEPS.first; step >= STEPS.last; ) {
    const steps = [step, -step];
    const swept = sweep(best, cost, (spot) =>
      steps.flatMap((by): Spot[] => [stretched(spot, by), [spot[0], spot[1] + by]]),
    );
    // The farthest receiver sets the pulse period for all, so it may pay to move all where moving one does not.
    const next = bestOf(
      swept,
      cost,
      steps.map((by) => swept.spots.map((spot) => stretched(spot, by))),
    );
    if (next === best) step /= 2;
    best = next;
  }
  return best;
}

/** Refines a start that is near the best already, with about `mostTrials` calls of `cost` at most. */
export function polish(start: readonly Spot[], cost: Cost, mostTrials: number): Candidate {
  let trials = 0;
  return refine({ spots: start, cost: cost(start) }, (spots) => (++trials < mostTrials ? cost(spots) : Infinity));
}

function descend(start: readonly Spot[], cost: Cost, mostTrials: number): Candidate {
  let trials = 0;
  // Past its share of the trials every move looks bad, which ends the stage.
  const within =
    (share: number): Cost =>
    (spots) =>
      trials++ < share * mostTrials ? cost(spots) : Number.POSITIVE_INFINITY;
  let best: Candidate = { spots: start, cost: cost(start) };
  for (let pass = 0; pass < COARSE_PASSES; pass++) best = sweep(best, within(1 / 2), wholeGrid);
  trials = Math.min(trials, mostTrials / 2);
  return refine(best, within(1));
}

/** The best that is found from any of `starts`, with about `mostTrials` calls of `cost` at most. Ties go to the first. */
export function search(starts: readonly (readonly Spot[])[], cost: Cost, mostTrials: number): Candidate {
  return starts
    .map((start) => descend(start, cost, mostTrials / starts.length))
    .reduce((best, next) => (next.cost < best.cost * (1 - WINNING_MARGIN) ? next : best));
}

// The transverse-beam technique: the wind across the fringes of two coherent apertures, from the modulation of the
// echo. Waterman names it without defining it; this is the project's reading.

import { degrees } from "../../../geometry/vector.ts";
import { groupBy } from "../../../group.ts";
import type { LagTerm } from "../../../kernel/correlation.ts";
import type { Kernels } from "../../../kernel/load.ts";
import type { Site } from "../../../observation/model.ts";
import type { Period } from "../../../observation/periods.ts";
import type { WindSettings } from "../../../options/retrieval.ts";
import { FLAG_BITS } from "../../../profile/flags.ts";
import type { WindLevel } from "../../../profile/model.ts";
import type { Fit } from "../lag-domain/fit.ts";
import { levelsOf, type Measurement, projectionOf, unseenGusts } from "../lag-domain/levels.ts";
import {
  BLOCKS,
  type BlockEstimates,
  explains,
  meanOf,
  scatterOf,
  squaredCorrelations,
} from "../lag-domain/products.ts";
import {
  type Echo,
  echoFinder,
  type GateEchoes,
  iqDwellsOf,
  radialEstimates,
  setupOf,
} from "../lag-domain/recordings.ts";
import { mixedDown } from "../lag-domain/series.ts";
import { type FringeDwell, type FringeView, fringeDwellOf, fringeViewOf, TECHNIQUE } from "./fringe-view.ts";
import { termsOf } from "./model.ts";
import { aliasesOf, type Candidate, searchWinds } from "./search.ts";

/** The fit stops this factor beyond the last squared correlation that is above this share of the greatest. */
const TAIL = { factor: 1.5, share: 0.02 };
/** Fewer lags than this could not hold the model's four parameters to account. */
const FEWEST_LAGS = 6;
/** Standard errors by which the data must prefer fringes to none, and one wind to another. */
const FRINGE_EVIDENCE = 4;
const RIVAL_EVIDENCE = 3;
/** m/s. A rival wind that is stronger than this is taken to be an alias. */
const STRONGEST_RIVAL = 60;
/** Rivals within this many standard errors are the same wind. */
const SAME_WIND = 3;
/** Two fits whose misfits differ by less than this share are one curve. */
const SAME_FIT = 1e-3;

interface Correlations {
  readonly terms: readonly LagTerm[];
  readonly blocks: BlockEstimates;
  readonly squares: Float64Array;
}

/** The squared correlations of a period's echoes, out to where they have died. */
function correlate(kernels: Kernels, echoes: readonly Echo[], view: FringeView): Correlations {
  const terms = termsOf(view, Math.min(...echoes.map(({ series }) => series[0].length / 2)) / BLOCKS);
  const blocks = echoes.map(({ series: [echo] }) =>
    squaredCorrelations(kernels, [echo, mixedDown(echo, -view.offset)], terms),
  );
  const squares = meanOf(blocks.flat());
  const least = TAIL.share * Math.max(...squares);
  const last = Math.max(FEWEST_LAGS, ...terms.map(({ lag }, term) => (squares[term] > least ? Math.abs(lag) : 0)));
  const isKept = (_: unknown, term: number): boolean => Math.abs(terms[term].lag) <= TAIL.factor * last;
  return {
    terms: terms.filter(isKept),
    blocks: blocks.map((ofDwell) => ofDwell.map((block) => block.filter(isKept))),
    squares: squares.filter(isKept),
  };
}

/** By how many standard errors the data lie on the side of one fit rather than another. */
function evidence(favoured: Fit, other: Fit, blocks: BlockEstimates): number {
  if (other.misfit <= (1 + SAME_FIT) * favoured.misfit) return 0;
  const leaning = (block: Float64Array): Float64Array =>
    Float64Array.of(
      block.reduce(
        (sum, square, i) => sum + (favoured.predicted[i] - other.predicted[i]) * (square - other.predicted[i]),
        0,
      ),
    );
  const leanings = blocks.map((ofDwell) => ofDwell.map(leaning));
  return meanOf(leanings.flat())[0] / Math.sqrt(scatterOf(leanings, 0).ii);
}

/** The wind across the fringes in m/s, with its variance and flags. Undefined where the echo shows no fringes. */
function transverseWind(
  { terms, blocks, squares }: Correlations,
  view: FringeView,
): { value: number; variance: number; flags: number } | undefined {
  const { candidates, plain } = searchWinds(view, terms, squares);
  const [best, ...others] = candidates;
  if (!best || !(evidence(best, plain, blocks) >= FRINGE_EVIDENCE)) return undefined;
  const windOf = ({ velocityOf, parameters }: Candidate): number =>
    view.offset === 0 ? Math.abs(velocityOf(parameters)) : velocityOf(parameters);
  const value = windOf(best);
  const estimates = blocks.map((ofDwell) =>
    ofDwell.map((block) => Float64Array.of(best.velocityOf(best.refit(block)))),
  );
  const variance = scatterOf(estimates, 0).ii + unseenGusts(view.across, blocks.length);
  if (!Number.isFinite(variance)) return undefined;

  const rivals = others.filter((other) => !(evidence(best, other, blocks) >= RIVAL_EVIDENCE)).map(windOf);
  const isAmbiguous = [...rivals, ...aliasesOf(view, value)].some(
    (rival) =>
      Math.abs(rival) < Math.max(STRONGEST_RIVAL, Math.abs(value)) &&
      Math.abs(rival - value) > SAME_WIND * Math.sqrt(variance),
  );
  return {
    value,
    variance,
    flags: (explains(best.misfit, blocks) ? 0 : FLAG_BITS["poor-fit"]) | (isAmbiguous ? FLAG_BITS.ambiguous : 0),
  };
}

function measure(
  kernels: Kernels,
  { echoes, flags, snr }: GateEchoes,
  view: FringeView,
  dwell: FringeDwell,
): Measurement {
  const { height, bragg, across, offset } = view;
  const transverseAzimuth = (degrees(Math.atan2(across[0], across[1])) + 360) % 360;
  const unknown = { transverseWind: Number.NaN, transverseWindError: Number.NaN, transverseAzimuth };
  if (echoes.length === 0) return { height, projections: [], flags, snr, fields: unknown };
  const radial = projectionOf(bragg, radialEstimates(echoes, dwell));
  const found = transverseWind(correlate(kernels, echoes, view), view);
  if (!found) return { height, projections: [radial], flags: flags | FLAG_BITS["no-fringes"], snr, fields: unknown };
  const { value, variance, flags: doubts } = found;
  return {
    height,
    projections: offset === 0 ? [radial] : [radial, { direction: across, value, variance }],
    flags: flags | doubts | (offset === 0 ? FLAG_BITS["sign-unknown"] : 0),
    snr,
    fields: { transverseWind: value, transverseWindError: Math.sqrt(variance), transverseAzimuth },
  };
}

/**
 * A period's winds from fringe-modulated beams. Each pair of apertures gives the wind across its fringes and along its
 * beam; two pairs with moving fringes give the whole vector.
 *
 * @throws {BraggwindError} unless every dwell has IQ, `fringes` and a `beamWidth`.
 */
export function transverseBeamLevels(
  kernels: Kernels,
  period: Period,
  site: Site,
  settings: WindSettings,
): WindLevel[] {
  const dwells = iqDwellsOf(period.dwells, TECHNIQUE).map((dwell) => fringeDwellOf(dwell, site));
  const columns = groupBy(dwells, setupOf).map((alike) => {
    const echoesIn = echoFinder(
      kernels,
      alike.map((dwell) => [dwell]),
      settings,
    );
    return alike[0].ranges.map((_, gate) =>
      measure(kernels, echoesIn(gate), fringeViewOf(alike[0], site, gate), alike[0]),
    );
  });
  return levelsOf(kernels, columns, period.dwells[0], settings);
}

// Weighs every way in which one beam could point otherwise than stated, against the wind that the other beams give.
import { horizontalGain, isBistatic, isVertical } from "../../geometry/beams.ts";
import { radians } from "../../geometry/vector.ts";
import { hypot } from "../../statistics.ts";
import type { BeamPeaks, Diagnosis } from "../types.ts";
import { BeamMisfit, type Check, type Misfit, MOST_CHI_SQUARE } from "./beam-misfit.ts";
import { heightOdds } from "./gate-heights.ts";

/** The odds that a fault needs over the air's own explanation, once its way of pointing has been paid for. */
const FAULT_COST = 2;
/** Against any mispointing. Waves give tilted beams a w opposite to the vertical one's far more often than it is reversed. */
const PROBABILITY = { stuck: 0.1, reversed: 0.1, reversedUpright: 1e-4 };
/** The sizes at which the air's deep errors are tried, in standard deviations. */
const DEVIATIONS = Array.from({ length: 41 }, (_, i) => (i - 20) / 2);
/** Radians. An error of tilt or of azimuth has a Cauchy distribution of the `usual` width, and is as often absent. */
const TILT = { usual: radians(5), most: radians(20) };
const TURN = { usual: radians(20), mostWithTilt: radians(45) };
/** The least error of pointing that is called a fault, and the steps in which errors are tried. */
const LEAST_ERROR = radians(2);
const STEP = { coarse: radians(2), fine: radians(0.5) };
/** A fault may leave this share of the misfit, as waves and contamination leave more; at a coarse step, this share. */
const LEFT = { fine: 0.5, coarse: 0.75 };

/** A fault, and its odds against a sound radar. */
export interface Explanation {
  readonly fault: Diagnosis["fault"];
  readonly odds: number;
  /** Likewise, of deep errors that the air gives this beam. */
  readonly airOdds: number;
}

function cauchy(angle: number, usual: number): number {
  return usual / (Math.PI * (usual ** 2 + angle ** 2));
}

/** Calls `visit` with each error of a beam that is stated to be `zenith` from the vertical, and with its probability. */
function eachError(
  zenith: number,
  isUpright: boolean,
  step: number,
  visit: (tilt: number, turn: number, probability: number) => void,
): void {
  const rows = Math.round(TILT.most / step);
  const sine = Math.sin(zenith);
  for (let row = -rows; row <= rows; row++) {
    const tilt = row * step;
    if (zenith + tilt < LEAST_ERROR || zenith + tilt > Math.PI / 2 - LEAST_ERROR) continue;
    const columns = Math.ceil((Math.PI * Math.sin(zenith + tilt)) / step);
    const most = row === 0 || isUpright ? columns : Math.floor((columns * TURN.mostWithTilt) / Math.PI);
    for (let column = Math.max(-most, 1 - columns); column <= most; column++) {
      const turn = (Math.PI * column) / columns;
      if (hypot(tilt, turn * sine) < LEAST_ERROR) continue;
      const ofTilt = Number(row === 0) + step * cauchy(tilt, TILT.usual);
      const ofTurn = isUpright ? 2 / columns : Number(column === 0) + (Math.PI / columns) * cauchy(turn, TURN.usual);
      visit(tilt, turn, (ofTilt * ofTurn) / 3);
    }
  }
}

/** The odds of the likeliest deep error that the air may give a sound beam. */
function airOddsOf(trial: BeamMisfit, sound: Misfit): number {
  trial.point(0, 0);
  // Gusts are Gaussian, but the wind's gradients are now and then many times the usual ones.
  const costs = DEVIATIONS.flatMap((size) => [
    trial.misfit(size, 0).cost + size ** 2 / 2,
    trial.misfit(size, 1).cost + Math.log1p(size ** 2),
  ]);
  return sound.cost - Math.min(...costs);
}

/** The faults of `beam` that would account for the layers' misfit. A mispointing comes once for each way to point. */
export function explainPointing(checks: readonly Check[], beam: BeamPeaks, beams: readonly BeamPeaks[]): Explanation[] {
  // No way of pointing leaves less misfit than the other beams have among themselves.
  const totalOf = (read: (check: Check) => number): number =>
    checks.reduce((sum, check) => sum + Math.min(read(check), MOST_CHI_SQUARE), 0);
  if (!(totalOf(({ others }) => others.chiSquare) < LEFT.fine * totalOf(({ chiSquare }) => chiSquare))) return [];
  const trial = new BeamMisfit(checks, beam.span);
  const limit = LEFT.fine * trial.point(0, 0);
  const sound = trial.misfit();
  const without = trial.without();
  const oddsOf = ({ cost }: Misfit): number => sound.cost - cost - FAULT_COST;
  if (!(without.chiSquare < limit) || oddsOf(without) < 0) return [];

  const nominal = checks[checks.length >> 1].own.bragg;
  const [zenith, isUpright] = [Math.atan2(horizontalGain(nominal), nominal[2]), isVertical(nominal)];
  const stretches = !isBistatic(beam.header);
  const stretchBy = (tilt: number): number => (stretches ? Math.cos(zenith + tilt) / Math.cos(zenith) : 1);
  const found: { fault: Diagnosis["fault"]; odds: number; stretch: number }[] = [];
  const weigh = (fault: Diagnosis["fault"], probability: number, tilt: number, turn: number, stretch: number): void => {
    const odds = trial.point(tilt, turn, stretch, limit) < limit ? oddsOf(trial.misfit()) : -1;
    if (odds >= 0) found.push({ fault, odds: odds + Math.log(probability), stretch });
  };
  weigh("reversed", PROBABILITY[isUpright ? "reversedUpright" : "reversed"], Math.PI, 0, 1);
  if (!isUpright) weigh("stuck", PROBABILITY.stuck, Number.NaN, 0, stretchBy(-zenith));
  // The fine search is slow, and most misfits are no fault.
  const coarseLimit = LEFT.coarse * sound.chiSquare;
  let isPromising = false;
  eachError(zenith, isUpright, STEP.coarse, (tilt, turn) => {
    isPromising ||= trial.point(tilt, turn, stretchBy(tilt), coarseLimit) < coarseLimit;
  });
  if (!isPromising && found.length === 0) return [];
  const airOdds = airOddsOf(trial, sound);
  if (oddsOf(without) < airOdds) return [];
  if (isPromising)
    eachError(zenith, isUpright, STEP.fine, (tilt, turn, probability) =>
      weigh("mispointed", probability, tilt, turn, stretchBy(tilt)),
    );
  if (found.length === 0) return [];

  const oddsOfHeights = heightOdds(beam, beams);
  const byStretch = new Map([[1, 0]]);
  return found.map(({ fault, odds, stretch }) => {
    if (!byStretch.has(stretch)) byStretch.set(stretch, oddsOfHeights(stretch));
    return { fault, odds: odds + Number(byStretch.get(stretch)), airOdds };
  });
}

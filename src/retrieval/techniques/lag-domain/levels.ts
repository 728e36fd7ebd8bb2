// From what each setup measured in its gates to the levels of a profile.

import { length, type Vector } from "../../../geometry/vector.ts";
import type { Kernels } from "../../../kernel/load.ts";
import { InversionBatch } from "../../../kernel/solver.ts";
import type { DwellHeader } from "../../../observation/model.ts";
import type { WindSettings } from "../../../options/retrieval.ts";
import { errorLimitAt, judgeChecked } from "../../../profile/confidence.ts";
import { FLAG_BITS } from "../../../profile/flags.ts";
import { DOUBTS, orNull, UNKNOWN_WIND, type WindEstimate, windLevel } from "../../../profile/level.ts";
import type { WindLevel } from "../../../profile/model.ts";
import type { TechniqueFields } from "../../../profile/technique-fields.ts";
import { isFalling, presenceAt } from "../../../spectra/kinds.ts";
import { median } from "../../../statistics.ts";
import { type BlockEstimates, meanOf, scatterOf } from "./products.ts";

/** A measured `direction · wind`, whose error is independent of the others'. */
export interface Projection {
  readonly direction: Vector;
  readonly value: number;
  readonly variance: number;
}

/** What one setup measured in one gate. NaN marks a field or an SNR that is not known. */
export interface Measurement {
  readonly height: number;
  readonly projections: readonly Projection[];
  readonly flags: number;
  readonly snr: number;
  readonly fields: { readonly [Name in keyof TechniqueFields]: number };
}

interface Solved extends Omit<Measurement, "projections"> {
  readonly wind: WindEstimate;
}

/** Beyond this condition number the projections do not fix all three components. */
const WORST_CONDITION = 1e5;
/** A projection within this tilt of the vertical, in radians, gives w alone: 40 m/s of wind adds 0.08 m/s. */
const GREATEST_TILT = 0.002;
/** m/s, from dwell to dwell. */
const USUAL_GUST = { horizontal: 0.5, vertical: 0.2 };
/** Gates on either side whose errors are compared with a gate's own. */
const NEIGHBOURS = 2;
/** A level may stand out from both neighbours by this shear, in 1/s, and this many standard errors. */
const SPIKE = { shear: 0.03, errors: 4 };
/** Metres within which an asked height is a gate's own. */
const SAME_HEIGHT = 1;
/** Fields that cannot be interpolated. */
const ANGLES = ["apparentDirection", "transverseAzimuth"];
const FALLING = FLAG_BITS.rain | FLAG_BITS["precipitation-only"];

/**
 * The variance that gusts add to a mean of so many dwells along a direction, and that their scatter cannot show: all
 * of it for one dwell, and less as more dwells speak for themselves.
 */
export function unseenGusts([east, north, up]: Vector, dwells: number): number {
  return ((USUAL_GUST.horizontal * Math.hypot(east, north)) ** 2 + (USUAL_GUST.vertical * up) ** 2) / dwells ** 2;
}

export function projectionOf(direction: Vector, estimates: BlockEstimates): Projection {
  return {
    direction,
    value: meanOf(estimates.flat())[0],
    variance: scatterOf(estimates, 0).ii + unseenGusts(direction, estimates.length),
  };
}

/** The measurement nearest to a height, if that height lies within its gate. */
function nearestTo(height: number, column: readonly Measurement[]): Measurement[] {
  const away = (gate: Measurement): number => Math.abs(gate.height - height);
  const index = column.reduce((best, gate, i) => (away(gate) < away(column[best]) ? i : best), 0);
  const neighbour = column[index + 1] ?? column[index - 1] ?? column[index];
  return away(column[index]) <= SAME_HEIGHT + Math.abs(neighbour.height - column[index].height) / 2
    ? [column[index]]
    : [];
}

/** Leaves out the doubtful setups where the sound ones give the whole wind. */
function soundest(measurements: readonly Measurement[]): readonly Measurement[] {
  const sound = measurements.filter(({ flags, projections }) => !(flags & DOUBTS) && projections.length === 3);
  return sound.length > 0 ? sound : measurements;
}

function verticalOnly(projections: readonly Projection[]): WindEstimate {
  let [sum, weight] = [0, 0];
  for (const { direction, value, variance } of projections) {
    if (Math.hypot(direction[0], direction[1]) > GREATEST_TILT * length(direction)) continue;
    sum += (direction[2] * value) / variance;
    weight += direction[2] ** 2 / variance;
  }
  return { ...UNKNOWN_WIND, w: sum / weight, wVariance: 1 / weight };
}

/** The wind in each gate of the first column, from all columns. */
function solve(kernels: Kernels, columns: readonly (readonly Measurement[])[]): Solved[] {
  const gathered = columns[0].map(({ height }) => soundest(columns.flatMap((column) => nearestTo(height, column))));
  const rows = gathered.map((measurements) => measurements.flatMap(({ projections }) => projections));
  const batch = new InversionBatch(rows.length, 3 * columns.length);
  for (const [gate, projections] of rows.entries()) {
    for (const [row, { direction, value, variance }] of projections.entries())
      batch.set(gate, row, direction, value, variance);
  }
  const { u, v, w, uu, vv, ww, uv, condition } = batch.solve(kernels);
  return gathered.map((measurements, i) => {
    const flags = measurements.reduce((all, measurement) => all | measurement.flags, 0);
    // To the centimetre, so that the geometry's rounding does not show.
    const gate = { ...measurements[0], height: Math.round(100 * columns[0][i].height) / 100, flags };
    if (rows[i].length >= 3 && condition[i] < WORST_CONDITION) {
      const errors = { uVariance: uu[i], vVariance: vv[i], wVariance: ww[i], uvCovariance: uv[i] };
      return { ...gate, wind: { u: u[i], v: v[i], w: w[i], ...errors } };
    }
    const isExplained = rows[i].length === 0 || flags & (DOUBTS | FLAG_BITS["no-fringes"]);
    return { ...gate, wind: verticalOnly(rows[i]), flags: isExplained ? flags : flags | FLAG_BITS["too-few-beams"] };
  });
}

/**
 * An error from a few dwells is small by chance as often as not, and just those levels would pass as good. So no
 * error is left below the median of the gates around it.
 */
function withSteadiedErrors(gates: readonly Solved[]): Solved[] {
  return gates.map((gate, i) => {
    const near = gates.slice(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS + 1);
    const rise = (varianceOf: (gate: Solved) => number): number =>
      Math.max(1, median(near.map(varianceOf).filter(Number.isFinite)) / varianceOf(gate));
    const level = rise(({ wind }) => wind.uVariance + wind.vVariance);
    const { uVariance, vVariance, uvCovariance, wVariance } = gate.wind;
    const horizontal = {
      uVariance: level * uVariance,
      vVariance: level * vVariance,
      uvCovariance: level * uvCovariance,
    };
    return {
      ...gate,
      wind: { ...gate.wind, ...horizontal, wVariance: wVariance * rise(({ wind }) => wind.wVariance) },
    };
  });
}

function standsOut({ wind: a, height }: Solved, { wind: b, height: other }: Solved): boolean {
  const error = Math.sqrt(a.uVariance + a.vVariance + b.uVariance + b.vVariance);
  return Math.hypot(a.u - b.u, a.v - b.v) > SPIKE.shear * Math.abs(height - other) + SPIKE.errors * error;
}

/** Flags a wind that differs from both its neighbours, while they agree with each other. */
function withSpikesFlagged(gates: readonly Solved[]): Solved[] {
  return gates.map((gate, i) => {
    const [below, above] = [gates[i - 1], gates[i + 1]];
    const isSpike = below && above && standsOut(gate, below) && standsOut(gate, above) && !standsOut(below, above);
    return isSpike ? { ...gate, flags: gate.flags | FLAG_BITS.discontinuous } : gate;
  });
}

/** Errors are interpolated too: neighbouring gates share their gusts, so a mean of two is little better than one. */
function interpolated(height: number, gates: readonly Solved[]): Solved {
  const same = gates.find((gate) => Math.abs(gate.height - height) <= SAME_HEIGHT);
  if (same) return { ...same, height };
  const index = gates.findIndex((gate) => gate.height > height);
  const [below, above] = [gates[index - 1], gates[index]];
  if (!below || !above) {
    const fields = Object.fromEntries(Object.keys(gates[0].fields).map((name) => [name, Number.NaN]));
    return { height, wind: UNKNOWN_WIND, flags: FLAG_BITS["no-data"], snr: Number.NaN, fields };
  }
  const share = (height - below.height) / (above.height - below.height);
  const mix = <Values extends object>(low: Values, high: Values): Values => {
    const entries = Object.entries(low).map(([name, value]) => {
      const weight = ANGLES.includes(name) ? Math.round(share) : share;
      return [name, value + weight * ((high[name as keyof Values] as number) - value)];
    });
    return Object.fromEntries(entries);
  };
  const snr = below.snr + share * (above.snr - below.snr);
  return {
    height,
    wind: mix(below.wind, above.wind),
    flags: below.flags | above.flags,
    snr,
    fields: mix(below.fields, above.fields),
  };
}

/** An echo that sinks faster than air does is precipitation: it drifts with the wind, but its w is not the air's. */
function levelOf({ height, wind, flags, snr, fields }: Solved, header: DwellHeader, settings: WindSettings): WindLevel {
  const falls = settings.rainSeparation && isFalling(wind.w, presenceAt(header, height));
  const maxError = errorLimitAt(height, settings);
  const found = (falls ? FALLING : 0) | (Number(fields.transverseWindError) > maxError ? FLAG_BITS["large-error"] : 0);
  return {
    ...windLevel(height, wind, judgeChecked(wind, flags | found, maxError), falls ? Number.NaN : wind.w),
    snr: orNull(snr),
    fallSpeed: falls ? -wind.w : null,
    ...Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, orNull(value)])),
  };
}

/** `columns` is [setup][gate]. The levels lie at the first setup's gates, unless the settings give heights. */
export function levelsOf(
  kernels: Kernels,
  columns: readonly (readonly Measurement[])[],
  header: DwellHeader,
  settings: WindSettings,
): WindLevel[] {
  const rising = columns.map((column) => column.toSorted((a, b) => a.height - b.height));
  const solved = withSteadiedErrors(solve(kernels, rising));
  const gates = settings.qualityControl ? withSpikesFlagged(solved) : solved;
  const heights = settings.heights && [...new Set(settings.heights)].sort((a, b) => a - b);
  return (heights?.map((height) => interpolated(height, gates)) ?? gates).map((gate) =>
    levelOf(gate, header, settings),
  );
}

// Winds from scattered detections: each layer's are fitted with one wind, by the solver that the beams use.

import { MESOSPHERE } from "../../../atmosphere.ts";
import { dataError } from "../../../errors.ts";
import { pointing } from "../../../geometry/vector.ts";
import type { Kernels } from "../../../kernel/load.ts";
import { type DetectionDwell, isDetection } from "../../../observation/detections.ts";
import { wavelengthOf } from "../../../observation/dwell.ts";
import type { Dwell } from "../../../observation/model.ts";
import { judgeChecked } from "../../../profile/confidence.ts";
import { FLAG_BITS } from "../../../profile/flags.ts";
import { emptyLevel, windLevel } from "../../../profile/level.ts";
import type { WindLevel } from "../../../profile/model.ts";
import { median } from "../../../statistics.ts";
import type { Row } from "../../least-squares.ts";
import { fitLayer, LEAST_FREEDOM } from "./fit.ts";

/** Metres: the layers in which meteor winds are usually given. */
const USUAL_DEPTH = 2000;
/** With a larger share of stray echoes, the rest may not be the wind's either. */
const MOST_STRAYS = 1 / 3;

export interface DetectionSettings {
  readonly heights?: readonly number[];
  readonly layerDepth?: number;
  readonly verticalCorrection: boolean;
  readonly maxDetectionError: number;
}

/** From the lowest up. Each Doppler shift in Hz has the same weight, so a velocity's variance goes with its wavelength. */
function rowsOf(dwells: readonly DetectionDwell[]): (Row & { readonly height: number })[] {
  const usual = median(dwells.map(wavelengthOf));
  return dwells
    .map((dwell) => ({
      height: dwell.detectionHeight,
      bragg: pointing(dwell.azimuth, dwell.elevation),
      velocity: dwell.velocities.data[0],
      variance: (wavelengthOf(dwell) / usual) ** 2 || 1,
    }))
    .filter(({ velocity }) => Number.isFinite(velocity))
    .sort((a, b) => a.height - b.height);
}

function levelOf(kernels: Kernels, height: number, rows: readonly Row[], settings: DetectionSettings): WindLevel {
  const full = settings.verticalCorrection ? fitLayer(kernels, height, rows, true) : undefined;
  const fit = full ?? fitLayer(kernels, height, rows, false);
  if (!fit) {
    const reason = rows.length === 0 ? "no-echo" : rows.length < 3 ? "too-few-beams" : "poor-geometry";
    return emptyLevel(height, FLAG_BITS[reason]);
  }
  const { wind, strays, freedom } = fit;
  const limit = settings.maxDetectionError ** 2;
  const isWUncertain = full !== undefined && wind.wVariance > limit;
  const flags =
    (full ? 0 : FLAG_BITS["w-assumed"]) |
    (isWUncertain ? FLAG_BITS["w-uncertain"] : 0) |
    (strays > 0 ? FLAG_BITS.outlier : 0) |
    (strays > MOST_STRAYS * rows.length ? FLAG_BITS.ambiguous : 0) |
    (freedom < LEAST_FREEDOM ? FLAG_BITS["too-few-beams"] : 0) |
    (Math.hypot(wind.u, wind.v) > MESOSPHERE.fastestWind ? FLAG_BITS.implausible : 0);
  return windLevel(
    height,
    wind,
    judgeChecked(wind, flags, settings.maxDetectionError),
    isWUncertain ? Number.NaN : wind.w,
  );
}

/** The index of the first row that is not below a height. */
function firstFrom(rows: readonly { height: number }[], height: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle].height < height) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** One period's levels. A layer holds the detections from half its depth below its level, up to half above. */
export function detectionLevels(kernels: Kernels, dwells: readonly Dwell[], settings: DetectionSettings): WindLevel[] {
  if (!dwells.every(isDetection)) {
    const problem = `the period at ${dwells[0].time} has both beams and scattered detections. Give each its own mode`;
    throw dataError("dwells", problem);
  }
  const rows = rowsOf(dwells);
  const asked = settings.heights && [...new Set(settings.heights)].sort((a, b) => a - b);
  const spacings = asked?.slice(1).map((height, i) => height - asked[i]) ?? [];
  const depth = settings.layerDepth ?? (spacings.length > 0 ? Math.min(...spacings) : USUAL_DEPTH);
  const heights = asked ?? [...new Set(rows.map(({ height }) => depth * Math.round(height / depth)))];
  return heights.map((height) =>
    levelOf(
      kernels,
      height,
      rows.slice(firstFrom(rows, height - depth / 2), firstFrom(rows, height + depth / 2)),
      settings,
    ),
  );
}

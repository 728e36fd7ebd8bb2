// Leaves out the gates, beams and times that a station file names, and marks the levels that they would have entered.
import { isSameLink, placeGates } from "../observation/beams.ts";
import { isDetection } from "../observation/detections.ts";
import { linkOf } from "../observation/dwell.ts";
import type { Dwell, Link, NumericArray, Site } from "../observation/model.ts";
import type { Period } from "../observation/periods.ts";
import { payloadOf } from "../observation/repeats.ts";
import type { Exclusion } from "../options/station.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import { emptyLevel } from "../profile/level.ts";
import type { WindLevel } from "../profile/model.ts";
import { nearestAlias } from "../statistics.ts";

/** Degrees within which a beam is the one that a rule names. */
const SAME_ANGLE = 1;

export interface Excluded {
  /** The heights, from and to, at which a level would have used a gate that was left out. */
  readonly spans: readonly (readonly [number, number])[];
  /** The beams that lost a whole dwell. */
  readonly links: readonly Link[];
}

/** A vertical beam has no azimuth, so a rule that names only one is not about it. */
function applies(
  { azimuth, elevation, receiver, mode, from, to }: Exclusion,
  dwell: Dwell,
  own: string | null,
): boolean {
  const time = Date.parse(dwell.time);
  const isUpright = Math.abs(dwell.elevation - 90) <= SAME_ANGLE;
  const hasAzimuth = isUpright
    ? elevation !== undefined
    : Math.abs(nearestAlias(dwell.azimuth - Number(azimuth), 360)) <= SAME_ANGLE;
  return (
    (azimuth === undefined || hasAzimuth) &&
    (elevation === undefined || Math.abs(dwell.elevation - elevation) <= SAME_ANGLE) &&
    (receiver === undefined || receiver === dwell.receiverName) &&
    (mode === undefined || mode === own) &&
    !(time < Date.parse(`${from}`) || time >= Date.parse(`${to}`))
  );
}

function withBlankGates(dwell: Dwell, isOut: readonly boolean[]): Dwell {
  const { shape, data } = payloadOf(dwell);
  const copy = data instanceof Float64Array ? data.slice() : Float32Array.from(data);
  const size = data.length / isOut.length;
  for (const [gate, out] of isOut.entries()) if (out) copy.fill(Number.NaN, gate * size, (gate + 1) * size);
  const blanked: NumericArray = { shape, data: copy };
  return { ...dwell, ["iq" in dwell ? "iq" : "spectra" in dwell ? "spectra" : "velocities"]: blanked };
}

function heightsOf(dwell: Dwell, site: Site): { heights: number[]; order: readonly number[] } {
  if (isDetection(dwell)) return { heights: [dwell.detectionHeight], order: [0] };
  const { points, order } = placeGates(dwell, site);
  return { heights: points.map(({ height }) => height), order };
}

/** `levels` are present if nothing is left of the period. */
export function applyExclusions(
  period: Period,
  site: Site,
  rules: readonly Exclusion[],
  wanted: readonly number[] | undefined,
): { dwells: Dwell[]; excluded: Excluded; levels?: WindLevel[] } {
  const spans = new Map<string, [number, number]>();
  const links: Link[] = [];
  const dwells = period.dwells.flatMap((dwell) => {
    const own = rules.filter((rule) => applies(rule, dwell, period.mode));
    const isOut = dwell.ranges.map((range) =>
      own.some(({ ranges }) => !ranges || (range >= ranges[0] && range <= ranges[1])),
    );
    if (!isOut.includes(true)) return dwell;
    const { heights, order } = heightsOf(dwell, site);
    for (const [i, height] of heights.entries()) {
      // A level between two gates uses both.
      const span: [number, number] = [(heights[i - 1] ?? height - 2) + 1, (heights[i + 1] ?? height + 2) - 1];
      if (isOut[order[i]]) spans.set(`${span}`, span);
    }
    if (isOut.includes(false)) return withBlankGates(dwell, isOut);
    if (!isDetection(dwell) && !links.some((link) => isSameLink(link, dwell))) links.push(linkOf(dwell));
    return [];
  });
  const excluded = { spans: [...spans.values()], links };
  if (dwells.length > 0) return { dwells, excluded };
  const lowest = period.dwells.reduce((best, dwell) => (dwell.elevation < best.elevation ? dwell : best));
  const heights = wanted?.toSorted((a, b) => a - b) ?? heightsOf(lowest, site).heights;
  return { dwells, excluded, levels: heights.map((height) => emptyLevel(height, FLAG_BITS.excluded)) };
}

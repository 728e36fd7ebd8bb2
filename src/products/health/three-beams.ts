// Three beams always fit some wind, so no misfit can show that one is stuck or reversed. Its history can.
// A wind may truly blow square across a beam, so these findings are the health report's alone, and change no wind.
import { isBistatic, isVertical } from "../../observation/beams.ts";
import { heightOdds } from "../../retrieval/beam-faults/gate-heights.ts";
import type { PeriodTimes } from "../../retrieval/types.ts";
import type { Finding, Repetition, Snapshot, Watch } from "./findings.ts";
import type { SeenBeam } from "./noise.ts";

const HOUR = 3_600_000;
const FEWEST_GATES = 8;
/** m/s of radial velocity. A beam repeats another if most of its gates are within `same`. A wind needs `wind`. */
const RADIAL = { same: 0.25, wind: 1 };
/** "At all heights" allows for a few stray gates. */
const MOST_GATES = 0.85;
/** A beam is unchanged, or mirrored, if it departs from that by less than this share of the other change. */
const UNCHANGED = 0.2;
/** Metres. A front can mirror one component of the wind, but within an hour only in a shallower layer. */
const DEEPER_THAN_FRONTS = 1500;
/** Repeating the vertical beam is a fault with these odds from the gates' heights, or after so long in a reversing wind. */
const STUCK = { heightOdds: 8, time: 3 * HOUR };
/** A fault may begin within a period, so a change is sought over the last two, if they ended this recently. */
const RECENT = { periods: 2, time: 1.5 * HOUR };

/** The size that most of the values stay within. NaN if too few are known. */
function bulkOf(values: readonly number[], share = MOST_GATES): number {
  const sizes = values.filter(Number.isFinite).map(Math.abs);
  return sizes.length < FEWEST_GATES ? Number.NaN : sizes.sort((a, b) => a - b)[Math.floor(share * (sizes.length - 1))];
}

/** The velocity in the gate that is nearest to a height. */
function velocityAt({ beam: { points }, echoes }: SeenBeam, height: number): number {
  const above = points.findIndex((point) => point.height >= height);
  const gate = above < 0 ? points.length - 1 : above;
  const isLower = gate > 0 && height - points[gate - 1].height < points[gate].height - height;
  return echoes[isLower ? gate - 1 : gate]?.velocity ?? Number.NaN;
}

function horizontalPart({ beam, echoes }: SeenBeam, vertical: SeenBeam): number[] {
  return beam.points.map(
    ({ height, bragg }, gate) => Number(echoes[gate]?.velocity) - bragg[2] * velocityAt(vertical, height),
  );
}

/** Whether `own` has become `factor` times what it was at all heights, while the other beam kept its wind. */
function hasBecome(factor: number, now: Omit<Snapshot, "isReversed">, before: Snapshot): boolean {
  const size = bulkOf(before.own, 0.5);
  const limit = Math.max(UNCHANGED * size * (Math.abs(1 - factor) || 1), RADIAL.same);
  return (
    size > RADIAL.wind &&
    bulkOf(now.own.map((value, gate) => value - factor * before.own[gate])) < limit &&
    bulkOf(now.other.map((value, gate) => value - before.other[gate])) < limit
  );
}

function repetitionOf(
  own: SeenBeam,
  all: readonly SeenBeam[],
  now: Snapshot,
  start: number,
  { snapshots, repetition }: Watch,
): Repetition {
  const { bragg } = own.beam.points[0];
  const known = now.other.filter(Number.isFinite);
  const beams = all.map(({ beam }) => beam);
  const run = {
    start: repetition?.start ?? start,
    heightOdds: (repetition?.heightOdds ?? 0) + heightOdds(own.beam, beams)(1 / bragg[2]),
    least: Math.min(repetition?.least ?? 0, ...known),
    most: Math.max(repetition?.most ?? 0, ...known),
  };
  const hasOutlasted = now.end - run.start >= STUCK.time && Math.min(-run.least, run.most) > RADIAL.wind;
  const isShown = run.heightOdds > STUCK.heightOdds || (hasOutlasted && run.heightOdds > -STUCK.heightOdds);
  const isSudden = snapshots.some((before) => hasBecome(0, now, before));
  return { ...run, sign: repetition?.sign ?? (isSudden ? "sudden-change" : isShown ? "repeats-vertical" : undefined) };
}

/** Undefined unless `own` is one of two tilted beams beside a vertical one. */
export function watchBeam(
  own: SeenBeam,
  all: readonly SeenBeam[],
  { start, end }: PeriodTimes,
  last: Watch = { snapshots: [] },
): { watch: Watch; finding?: Finding } | undefined {
  if (all.length !== 3 || all.some(({ beam }) => isBistatic(beam.header))) return undefined;
  const vertical = all.find(({ beam }) => isVertical(beam.points[0].bragg));
  const tilted = all.filter(({ beam }) => !isVertical(beam.points[0].bragg));
  const other = tilted.find((beam) => beam !== own);
  if (!vertical || !other || !tilted.includes(own)) return undefined;

  const profiles = { end, own: horizontalPart(own, vertical), other: horizontalPart(other, vertical) };
  const recent = last.snapshots.filter((snapshot) => start - snapshot.end < RECENT.time);
  const heights = own.beam.points.filter((_, gate) => Number.isFinite(profiles.own[gate])).map(({ height }) => height);
  const isDeep = heights[heights.length - 1] - heights[0] > DEEPER_THAN_FRONTS;
  const mirrored = isDeep ? recent.find((before) => hasBecome(-1, profiles, before)) : undefined;
  const isReversed = mirrored ? !mirrored.isReversed : (last.snapshots[0]?.isReversed ?? false);
  const now = { ...profiles, isReversed };

  // A calm neither begins a repetition nor ends it.
  const difference = bulkOf(now.own);
  const isWindy = bulkOf(now.other, 0.5) > RADIAL.wind || recent.some((before) => hasBecome(0, now, before));
  const repeats = difference < RADIAL.same && isWindy;
  const repetition = repeats
    ? repetitionOf(own, all, now, start, { ...last, snapshots: recent })
    : difference > 2 * RADIAL.same
      ? undefined
      : last.repetition;
  const watch = { snapshots: [now, ...last.snapshots].slice(0, RECENT.periods), repetition };
  if (repetition?.sign) return { watch, finding: { fault: "stuck", sign: repetition.sign, probability: 1 } };
  return { watch, finding: isReversed ? { fault: "reversed", sign: "sudden-change", probability: 1 } : undefined };
}

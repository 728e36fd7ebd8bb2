// Pairs each of the radar's levels with the reference's wind at the same time and height.
import { bisector, mean } from "d3-array";
import { fieldError } from "../../errors.ts";
import { groupBy } from "../../group.ts";
import type { WindLevel, WindProfile } from "../../profile/model.ts";
import type { ReferenceProfile } from "../../profile/reference.ts";
import { type Layer, type LayerWind, layersOf, windInLayer } from "./layer.ts";
import type { ComparisonOptions } from "./options.ts";

export interface Wind {
  readonly u: number;
  readonly v: number;
}

export interface Pair {
  readonly profile: WindProfile;
  readonly height: number;
  readonly radar: Wind;
  readonly reference: Wind;
  /** Of the difference in u and in v, by the stated errors. NaN where the radar states none. */
  readonly variance: Wind;
}

/** Milliseconds since 1970. */
interface Span {
  readonly start: number;
  readonly end: number;
}

interface Timed extends Span {
  readonly profile: ReferenceProfile;
}

interface Period extends Span {
  readonly profile: WindProfile;
  /** How far a reference outside the period may lie, and still be nearer to it than to any other of its mode. */
  readonly reach: Span;
  /** An instant at the very end belongs to the next period, if that starts then. */
  readonly ownsEnd: boolean;
}

const MINUTE = 60_000;

function spanOf({ start, end }: { start: string | null; end: string | null }): Span {
  return { start: Date.parse(start ?? ""), end: Date.parse(end ?? "") };
}

function periodsOf(profiles: readonly WindProfile[], tolerance: number): Period[] {
  return groupBy(profiles, ({ mode }) => mode ?? "").flatMap((same) => {
    const spans = same.map((profile) => ({ profile, ...spanOf(profile) })).sort((a, b) => a.start - b.start);
    return spans.map((span, i) => {
      const before = span.start - (spans[i - 1]?.end ?? Number.NEGATIVE_INFINITY);
      const after = (spans[i + 1]?.start ?? Number.POSITIVE_INFINITY) - span.end;
      const [back, ahead] = [before, after].map((gap) => Math.max(0, Math.min(tolerance, gap / 2)));
      return { ...span, reach: { start: span.start - back, end: span.end + ahead }, ownsEnd: after !== 0 };
    });
  });
}

/** A function from a span to the references that may touch it. Those without a time touch every span. */
function timeIndex(references: readonly ReferenceProfile[]): (span: Span) => Timed[] {
  const all = references.map((profile) => ({ profile, ...spanOf(profile) }));
  const timeless = all.filter(({ start }) => Number.isNaN(start));
  const timed = all.filter(({ start }) => !Number.isNaN(start)).sort((a, b) => a.start - b.start);
  const longest = timed.reduce((most, { start, end }) => Math.max(most, end - start), 0);
  const byStart = bisector(({ start }: Span) => start);
  return ({ start, end }) => [
    ...timeless,
    ...timed.slice(byStart.left(timed, start - longest), byStart.right(timed, end)),
  ];
}

/** Milliseconds by which a reference misses a period: 0 if it belongs to it, and Infinity if it is out of reach. */
function distance(period: Period, { start, end }: Span): number {
  if (Number.isNaN(start)) return 0;
  const overlap = Math.min(end, period.end) - Math.max(start, period.start);
  if (end > start && overlap >= Math.min(end - start, period.end - period.start) / 2) return 0;
  const time = (start + end) / 2;
  const isPast = time > period.reach.end || (time === period.reach.end && time > period.end);
  if (time < period.reach.start || isPast || (time === period.end && !period.ownsEnd)) return Number.POSITIVE_INFINITY;
  return Math.max(0, period.start - time, time - period.end);
}

/** All the references in the period, or else the nearest outside it. A balloon counts when it passes the layer. */
function windsFor(period: Period, layer: Layer, references: readonly Timed[]): LayerWind[] {
  let [least, winds]: [number, LayerWind[]] = [Number.MAX_VALUE, []];
  for (const reference of references) {
    const wind = windInLayer(reference.profile, layer);
    if (!wind) continue;
    const passage = reference.start + 1000 * (wind.nearest.seconds ?? Number.NaN);
    const miss = distance(period, Number.isNaN(passage) ? reference : { start: passage, end: passage });
    if (miss < least) [least, winds] = [miss, []];
    if (miss === least) winds.push(wind);
  }
  return winds;
}

/** A reference with the radar's own modes is compared mode by mode. */
function inMode(references: readonly Timed[], mode: string | null): readonly Timed[] {
  const same = references.filter(({ profile }) => profile.mode === mode);
  return same.length > 0 ? same : references;
}

export function isComparable(level: WindLevel, options: ComparisonOptions): level is WindLevel & Wind {
  const { includeSuspect, lowest = Number.NEGATIVE_INFINITY, highest = Number.POSITIVE_INFINITY } = options;
  const isTrusted = level.quality === "good" || (level.quality === "suspect" && includeSuspect === true);
  return isTrusted && level.u !== null && level.v !== null && level.height >= lowest && level.height <= highest;
}

export interface Matching {
  /** Metres to add to the reference's heights. */
  readonly offset: number;
  /** How many times a level may be looked up in a reference profile. */
  readonly mostLookups: number;
}

export function pairsOf(
  profiles: readonly WindProfile[],
  references: readonly ReferenceProfile[],
  { offset, mostLookups }: Matching,
  options: ComparisonOptions,
): Pair[] {
  const { maxTimeDifference = 0, referenceError = 0 } = options;
  const referencesIn = timeIndex(references);
  let lookups = 0;
  return periodsOf(profiles, MINUTE * maxTimeDifference).flatMap((period) => {
    const { profile } = period;
    const candidates = referencesIn(period.reach);
    lookups += candidates.length * Math.max(1, profile.levels.length);
    if (lookups > mostLookups) {
      const problem = `meets the levels more than the limit of ${mostLookups} times. Compare a shorter time`;
      throw fieldError("limit-exceeded", "reference", problem);
    }
    const near = inMode(
      candidates.filter(({ end }) => !(end < period.reach.start)),
      profile.mode,
    );
    const levels = near.length > 0 ? profile.levels.toSorted((a, b) => a.height - b.height) : [];
    const layers = layersOf(levels.map(({ height }) => height - offset));
    return levels.flatMap((level, i): Pair[] => {
      if (!isComparable(level, options)) return [];
      const winds = windsFor(period, layers[i], near);
      if (winds.length === 0) return [];
      const average = (value: (wind: LayerWind) => number): number => mean(winds, value) ?? Number.NaN;
      // Errors that the references state are independent. The option's is not: it includes their distance.
      const varianceOf = (name: "uError" | "vError"): number =>
        (level[name] ?? Number.NaN) ** 2 +
        average(({ nearest: { [name]: error } }) =>
          error === undefined ? referenceError ** 2 : error ** 2 / winds.length,
        );
      return [
        {
          profile,
          height: level.height,
          radar: { u: level.u, v: level.v },
          reference: { u: average(({ u }) => u), v: average(({ v }) => v) },
          variance: { u: varianceOf("uError"), v: varianceOf("vError") },
        },
      ];
    });
  });
}

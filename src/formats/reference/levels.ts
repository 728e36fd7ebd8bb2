// From the winds that a file lists to profiles: what every reader of references does after parsing.
import { radians } from "../../geometry/vector.ts";
import { groupBy } from "../../group.ts";
import { formatTime } from "../../observation/time.ts";
import type { ReferenceLevel, ReferenceProfile, ReferenceWinds } from "../../profile/reference.ts";
import type { Column } from "../read/meaning/vocabulary.ts";

/** One row of a file. NaN marks what is missing. */
export interface Sample extends Pick<ReferenceLevel, "height" | "u" | "v"> {
  readonly uError?: number | null;
  readonly vError?: number | null;
  /** Milliseconds since 1970. Absent where the file has no times. */
  readonly time?: number;
  /** Of an average. */
  readonly end?: number;
  readonly mode?: string;
}

/** m/s. No wind below the thermosphere comes near it, and fills such as 999 and -9999 lie beyond it. */
const FASTEST = 300;
/** Metres. Lower heights are fills. */
const LOWEST = -900;
/** Milliseconds without a sample that end a balloon's flight. */
const LONGEST_SILENCE = 1_800_000;
/** m/s: the usual rate of ascent, for a sounding that gives its release but not the time of each level. */
const ASCENT_RATE = 5;
const EARTH_RADIUS = 6_371_000;
export const STANDARD_GRAVITY = 9.80665;

/** u and v of a wind that comes from `direction`. Both are NaN if either value is a fill. */
export function componentsOf(speed: number, direction: number): { u: number; v: number } {
  if (speed === 0) return { u: 0, v: 0 };
  const valid = speed > 0 && direction >= -180 && direction <= 360 ? speed : Number.NaN;
  return { u: -valid * Math.sin(radians(direction)), v: -valid * Math.cos(radians(direction)) };
}

/**
 * The altitude of a geopotential height, which is what sondes report. At 20 km they differ by 60 m or more. Gravity
 * falls with the square of the distance from the earth's centre, from the international formula of 1980 at sea level.
 */
export function geometricAltitude(geopotentialHeight: number, latitude = 45): number {
  const angle = radians(Math.abs(latitude) <= 90 ? latitude : 45);
  const gravity = 9.780327 * (1 + 0.0053024 * Math.sin(angle) ** 2 - 0.0000058 * Math.sin(2 * angle) ** 2);
  return (EARTH_RADIUS * geopotentialHeight) / ((EARTH_RADIUS * gravity) / STANDARD_GRAVITY - geopotentialHeight);
}

export function isGeopotential(words: string): boolean {
  return /geo.?pot|gph|gpm|hght/i.test(words);
}

/** An altitude and a geopotential height count from the sea, unless the file says otherwise. */
export function datumOf(
  { meaning, datum }: Pick<Column, "meaning" | "datum">,
  isGeopotential: boolean,
): ReferenceWinds["datum"] {
  return datum ?? (meaning === "altitude" || isGeopotential ? "sea-level" : "site");
}

function isWind({ height, u, v, time }: Sample): boolean {
  const isFill = u === v && /^-?99(\.9+)?$/.test(String(u));
  return height > LOWEST && Number.isFinite(height) && Math.hypot(u, v) < FASTEST && !isFill && !Number.isNaN(time);
}

/** Strictly rising. Samples at one height, as where a sonde's heights are rounded, are averaged. */
function levelsOf(samples: readonly Sample[], launch?: number): ReferenceLevel[] {
  const rising = [...samples].sort((a, b) => a.height - b.height);
  return groupBy(rising, ({ height }) => String(height)).map((same) => {
    const [{ height, time = 0 }] = same;
    const [uError, vError] = [same[0].uError ?? Number.NaN, same[0].vError ?? Number.NaN];
    const mean = (name: "u" | "v"): number => same.reduce((sum, sample) => sum + sample[name], 0) / same.length;
    return {
      height,
      u: mean("u"),
      v: mean("v"),
      ...(uError >= 0 && vError >= 0 && uError + vError < FASTEST && { uError, vError }),
      ...(launch !== undefined && { seconds: (time - launch) / 1000 }),
    };
  });
}

/** One flight, in order of time. After a balloon bursts, the falling sonde is left out; a dropsonde only falls. */
function flightOf(samples: readonly Sample[]): ReferenceProfile {
  const top = samples.reduce((best, { height }, i) => (height > samples[best].height ? i : best), 0);
  const [rise, fall] = [samples[0], samples[samples.length - 1]].map(({ height }) => samples[top].height - height);
  const leg = 2 * rise >= fall ? samples.slice(0, top + 1) : samples.slice(top);
  const [start, end] = [leg[0], leg[leg.length - 1]].map(({ time = 0 }) => time);
  return { start: formatTime(start), end: formatTime(end), isSounding: true, levels: levelsOf(leg, start) };
}

function flightsOf(samples: readonly Sample[]): ReferenceProfile[] {
  const flights: Sample[][] = [];
  let last = Number.NEGATIVE_INFINITY;
  for (const sample of [...samples].sort((a, b) => (a.time ?? 0) - (b.time ?? 0))) {
    if ((sample.time ?? 0) - last > LONGEST_SILENCE) flights.push([]);
    flights[flights.length - 1].push(sample);
    last = sample.time ?? 0;
  }
  return flights.map(flightOf);
}

/** The samples that hold a wind, as one profile for each time and mode. */
export function profilesByTime(samples: readonly Sample[], isSounding = false): ReferenceProfile[] {
  return groupBy(samples.filter(isWind), ({ time, end, mode }) => `${time} ${end} ${mode}`).map((group) => {
    const [{ time, end, mode }] = group;
    return {
      start: time === undefined ? null : formatTime(time),
      end: time === undefined ? null : formatTime(end !== undefined && end > time ? end : time),
      ...((isSounding || time === undefined) && { isSounding: true }),
      ...(mode && { mode }),
      levels: levelsOf(group),
    };
  });
}

/** As {@link profilesByTime}, unless nearly every sample has its own time and height, as on a balloon's flight. */
export function profilesOf(samples: readonly Sample[], isSounding = false): ReferenceProfile[] {
  const timed = samples.filter(({ time, end }) => Number.isFinite(time) && end === undefined);
  const times = new Set(timed.map(({ time }) => time));
  const heights = new Set(timed.map(({ height }) => height));
  const isFlight = times.size > timed.length / 2 && heights.size > 1;
  return isFlight ? flightsOf(timed.filter(isWind)) : profilesByTime(samples, isSounding);
}

/** Gives each level of a balloon its own time, where most rows have only that of their launch. */
export function timedFromLaunch(samples: readonly Sample[]): readonly Sample[] {
  const launches = groupBy(samples.filter(isWind), ({ time }) => String(time));
  if (launches.length > samples.length / 2) return samples;
  return launches.flatMap((levels) => {
    const ground = levels.reduce((least, { height }) => Math.min(least, height), Number.POSITIVE_INFINITY);
    return levels.map((level) => ({
      ...level,
      time: level.time && level.time + (1000 * (level.height - ground)) / ASCENT_RATE,
    }));
  });
}

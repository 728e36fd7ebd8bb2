// Which profile and level are looked at. A choice is kept as values, so that it outlives a change of options.

import { least } from "d3-array";
import { stretchesOf } from "../../../src/internal.ts";
import type { WindLevel, WindProfile } from "../../../src/mod.ts";
import { HIGHEST_TOP, hasHorizontalWind, middleOf, usefulTop } from "../../../src/plot/internal.ts";

export interface Choice {
  readonly mode: string | null;
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly height: number;
  /** Metres. The figures show nothing above it. */
  readonly top?: number;
}

export interface Selection {
  /** The profiles of the chosen mode, in order of time. */
  readonly series: readonly WindProfile[];
  readonly profile: WindProfile;
  /** Its levels that the figures show. */
  readonly levels: readonly WindLevel[];
  readonly level: WindLevel | undefined;
  readonly top: number | undefined;
}

/** A good level a third of the way up the middle profile, which shows a typical echo. */
export function firstChoice(profiles: readonly WindProfile[]): Choice {
  const [main] = stretchesOf(profiles, middleOf);
  const profile = main[Math.floor((main.length - 1) / 2)];
  const good = profile.levels.filter(({ quality }) => quality === "good");
  const levels = good.length > 0 ? good : profile.levels;
  const height = levels[Math.floor(levels.length / 3)]?.height ?? 0;
  return { mode: profile.mode, time: middleOf(profile), height, top: usefulTop(profiles) };
}

/** The level whose wind lies nearest to a place in a hodograph. */
export function levelNear({ levels }: Selection, u: number, v: number): WindLevel | undefined {
  return least(levels.filter(hasHorizontalWind), (level) => Math.hypot(level.u - u, level.v - v));
}

/** An empty field means every level, where a figure left to itself might choose a top. */
export function plotTopOf({ top }: Selection): number {
  return top ?? HIGHEST_TOP;
}

/** What lies nearest to the choice. `profiles` must not be empty. */
export function select(profiles: readonly WindProfile[], choice: Choice): Selection {
  const mode = profiles.some((one) => one.mode === choice.mode) ? choice.mode : profiles[0].mode;
  const series = profiles.filter((one) => one.mode === mode);
  const profile = least(series, (one) => Math.abs(middleOf(one) - choice.time)) ?? series[0];
  const { top } = choice;
  const levels = profile.levels.filter(({ height }) => top === undefined || height <= top);
  return { series, profile, levels, top, level: least(levels, ({ height }) => Math.abs(height - choice.height)) };
}

// Chooses the figure that the options ask for.
import { group, least } from "d3-array";
import { fieldError } from "../errors.ts";
import { parseTime } from "../observation/time.ts";
import { optionsSchema, pickOptions, resolveOptions } from "../options/definition.ts";
import type { ExplainedProfile, WindProfile } from "../profile/model.ts";
import { clip } from "../schema.ts";
import { beamBelow, profileBelow } from "./crop.ts";
import { hasHorizontalWind, levelsOf } from "./levels.ts";
import { PLOT_OPTIONS, type PlotOptions } from "./options.ts";
import { plotHodograph, plotProfile, plotSummary } from "./period.ts";
import { plotSpectra } from "./spectra.ts";
import { timeSpanOf } from "./text.ts";
import { type BarbOptions, plotBarbs } from "./time-height.ts";

const plotSchema = optionsSchema(PLOT_OPTIONS);

type Result = WindProfile | ExplainedProfile;

function profileOf(result: Result): WindProfile {
  return "profile" in result ? result.profile : result;
}

function ofMode(profiles: WindProfile[], wanted: string | undefined): WindProfile[] {
  if (wanted === undefined) return profiles;
  const chosen = profiles.filter(({ mode }) => mode === wanted);
  if (chosen.length > 0) return chosen;
  const names = [...new Set(profiles.flatMap(({ mode }) => mode ?? []))].join(", ");
  const known = names === "" ? "the data name no modes" : `the modes are ${clip(names)}`;
  throw fieldError("invalid-option", "plotMode", `there is no mode "${clip(wanted)}"; ${known}`);
}

function timeOf(text: string | undefined, profiles: readonly WindProfile[]): number {
  const time = text === undefined ? timeSpanOf(profiles)[1] : parseTime(text);
  if (!Number.isNaN(time)) return time;
  throw fieldError("invalid-option", "plotTime", `expected a time such as 2026-03-01T12:00Z, found "${text}"`);
}

/** Each mode's profile nearest to `time`. A period that starts at that time goes before one that ends at it. */
function nearest(profiles: readonly WindProfile[], time: number): WindProfile[] {
  const distanceOf = ({ start, end }: WindProfile): number =>
    Math.max(0, Date.parse(start) - time, time + 1 - Date.parse(end));
  return [...group(profiles, ({ mode }) => mode).values()].flatMap((ofOneMode) => least(ofOneMode, distanceOf) ?? []);
}

/** Barbs would show nothing of a vertical beam's w. */
function suitsBarbs(profiles: readonly WindProfile[]): boolean {
  const levels = levelsOf(profiles);
  const isOnlyVertical = !levels.some(hasHorizontalWind) && levels.some(({ w }) => w !== null);
  return new Set(profiles.map(({ mode }) => mode)).size < profiles.length && !isOnlyVertical;
}

function explanationOf(result: Result | undefined, top: number): ExplainedProfile {
  if (result && "beams" in result) return { ...result, beams: result.beams.map((beam) => beamBelow(beam, top)) };
  throw fieldError("invalid-option", "plot", "spectra need the results of explainWinds");
}

/**
 * Draws the figure that `plot` names: by default barbs for several periods, and profiles with a hodograph for one.
 *
 * @example
 * ```ts
 * const svg = plotWinds(await retrieveWinds(observation), { site: observation.site, theme: "dark" });
 * ```
 */
export function plotWinds(
  results: readonly (WindProfile | ExplainedProfile)[],
  options: PlotOptions & BarbOptions = {},
): string {
  const {
    plot,
    plotTime,
    plotMode,
    plotTop = Number.POSITIVE_INFINITY,
  } = resolveOptions(plotSchema, pickOptions(PLOT_OPTIONS, options));
  const all = results.map((result) => profileBelow(profileOf(result), plotTop));
  const profiles = ofMode(all, plotMode);
  const period = nearest(profiles, timeOf(plotTime, profiles));
  if (plot === "profile") return plotProfile(period, options);
  if (plot === "hodograph") return plotHodograph(period, options);
  if (plot === "spectra") return plotSpectra(explanationOf(results[all.indexOf(period[0])], plotTop), options);
  const isBarbs = plot === "barbs" || (plotTime === undefined && suitsBarbs(profiles));
  return isBarbs ? plotBarbs(profiles, options) : plotSummary(period, options);
}

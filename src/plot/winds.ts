// Chooses the figure that the options ask for.
import { group, least } from "d3-array";
import { fieldError } from "../errors.ts";
import { parseTime } from "../observation/time.ts";
import { optionsSchema, pickOptions, resolveOptions } from "../options/definition.ts";
import type { ExplainedProfile, WindProfile } from "../profile/model.ts";
import { clip } from "../schema.ts";
import { beamBelow, profileBelow, usefulTop } from "./crop.ts";
import type { Noted } from "./figure.ts";
import { isOnlyVertical, levelsOf } from "./levels.ts";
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

/** Each mode's profile nearest to `time`. Of periods that meet or overlap there, it is the last to start. */
function nearest(profiles: readonly WindProfile[], time: number): WindProfile[] {
  const distanceOf = ({ start, end }: WindProfile): number =>
    Math.max(0, Date.parse(start) - time, time + 1 - Date.parse(end));
  const compare = (a: WindProfile, b: WindProfile): number =>
    distanceOf(a) - distanceOf(b) || Date.parse(b.start) - Date.parse(a.start);
  return [...group(profiles, ({ mode }) => mode).values()].flatMap((ofOneMode) => least(ofOneMode, compare) ?? []);
}

/** Barbs would show nothing of a vertical beam's w. */
function suitsBarbs(profiles: readonly WindProfile[]): boolean {
  return new Set(profiles.map(({ mode }) => mode)).size < profiles.length && !isOnlyVertical(levelsOf(profiles));
}

/** `asked` is the user's top, which may have been meant in kilometres as on the axis; `chosen` is ours. */
function describeCut(shown: readonly WindProfile[], asked?: number, chosen?: number): string {
  if (chosen !== undefined) return `The levels above ${chosen} m, of which none is good, are left out.`;
  return asked !== undefined && shown.length > 0 && levelsOf(shown).length === 0
    ? `No level lies below ${asked} m.`
    : "";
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
  const { plot, plotTime, plotMode, plotTop } = resolveOptions(plotSchema, pickOptions(PLOT_OPTIONS, options));
  // Spectra keep every gate, since they are looked at to learn why levels are not good.
  const cut = plotTop === undefined && plot !== "spectra" ? usefulTop(results.map(profileOf)) : undefined;
  const top = plotTop ?? cut ?? Number.POSITIVE_INFINITY;
  const all = results.map((result) => profileBelow(profileOf(result), top));
  const style: BarbOptions & Noted = { ...options, note: describeCut(all, plotTop, cut) };
  const profiles = ofMode(all, plotMode);
  const period = nearest(profiles, timeOf(plotTime, profiles));
  if (plot === "profile") return plotProfile(period, style);
  if (plot === "hodograph") return plotHodograph(period, style);
  if (plot === "spectra") return plotSpectra(explanationOf(results[all.indexOf(period[0])], top), style);
  const isBarbs = plot === "barbs" || (plotTime === undefined && suitsBarbs(profiles));
  return isBarbs ? plotBarbs(profiles, style) : plotSummary(period, style);
}

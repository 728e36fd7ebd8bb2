// Chooses the figure that the options ask for.
import { group, least } from "d3-array";
import { fieldError } from "../errors.ts";
import { parseTime } from "../observation/time.ts";
import { optionsSchema, pickOptions, resolveOptions } from "../options/definition.ts";
import type { ExplainedProfile, WindProfile } from "../profile/model.ts";
import { clip } from "../schema.ts";
import { type BarbOptions, plotBarbs } from "./barbs.ts";
import { beamBelow, profileBelow, usefulLevels, usefulTop } from "./crop.ts";
import type { Noted } from "./figure.ts";
import { isOnlyVertical, levelsOf } from "./levels.ts";
import { PLOT_OPTIONS, type PlotOptions } from "./options.ts";
import { plotHodograph, plotProfile, plotSummary } from "./period.ts";
import { plotSpectra } from "./spectra.ts";
import { timeSpanOf } from "./text.ts";
import { plotTimeHeight } from "./time-height.ts";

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

/** What `auto` stands for. Barbs would show nothing of a vertical beam. */
function automaticPlot(profiles: readonly WindProfile[], plotTime?: string): "time-height" | "barbs" | "summary" {
  const hasOnePeriod = new Set(profiles.map(({ mode }) => mode)).size === profiles.length;
  if (plotTime !== undefined || hasOnePeriod) return "summary";
  return isOnlyVertical(levelsOf(profiles)) ? "time-height" : "barbs";
}

/** Says what a top of our own choice leaves out. */
function describeCut(profiles: readonly WindProfile[], top: number): string {
  const useful = usefulLevels(levelsOf(profiles));
  const lost = useful.filter(({ height }) => height > top).length;
  if (lost === 0) return `The levels above ${top} m, of which none is good, are left out.`;
  return `The levels above ${top} m are left out, with ${lost} of the ${useful.length} good ones.`;
}

/** The user's top may have been meant in kilometres, as on the axis. */
function describeEmpty(shown: readonly WindProfile[], top?: number): string {
  return top !== undefined && shown.length > 0 && levelsOf(shown).length === 0 ? `No level lies below ${top} m.` : "";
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
  const chosen = resolveOptions(plotSchema, pickOptions(PLOT_OPTIONS, options));
  const { plotTime, plotMode, plotTop } = chosen;
  const asksForImage = chosen.field !== undefined || chosen.barbs === true;
  const all = results.map(profileOf);
  const profiles = ofMode(all, plotMode);
  const { plot: named = "auto" } = chosen;
  const plot = named !== "auto" ? named : asksForImage ? "time-height" : automaticPlot(profiles, plotTime);
  if (asksForImage && plot !== "time-height") {
    const option = chosen.field === undefined ? "barbs" : "field";
    throw fieldError("invalid-option", option, `belongs to the plot time-height, and not to ${plot}`);
  }
  const period = nearest(profiles, timeOf(plotTime, profiles));
  const whole = plot === "barbs" || plot === "time-height" ? profiles : period;
  // Spectra keep every gate, since they are looked at to learn why levels are not good.
  const cut = plotTop === undefined && plot !== "spectra" ? usefulTop(profiles) : undefined;
  const top = plotTop ?? cut ?? Number.POSITIVE_INFINITY;
  const shown = whole.map((profile) => profileBelow(profile, top));
  const note = cut === undefined ? describeEmpty(shown, plotTop) : describeCut(whole, cut);
  const style: BarbOptions & Noted = { ...options, note };
  if (plot === "spectra") return plotSpectra(explanationOf(results[all.indexOf(period[0])], top), style);
  const figures = { profile: plotProfile, hodograph: plotHodograph, barbs: plotBarbs, "time-height": plotTimeHeight };
  return (plot === "summary" ? plotSummary : figures[plot])(shown, style);
}

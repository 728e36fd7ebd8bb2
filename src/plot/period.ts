// Figures of one period: profiles, a hodograph, or both. Several profiles, such as a period's modes, are overlaid.
import type { WindProfile } from "../profile/model.ts";
import { addColourBar, panelsRight } from "./colour-bar.ts";
import { Figure, type KeyEntry, MARGIN } from "./figure.ts";
import { addHodographPanel, SERIES_DASHES } from "./hodograph-panel.ts";
import { keyLine } from "./key.ts";
import { layerKey } from "./layers.ts";
import { describeOmitted, hasHorizontalWind, isOnlyVertical, levelsOf, MOST_SERIES, noteOf } from "./levels.ts";
import type { FigureOptions } from "./options.ts";
import { AXIS_BELOW, AXIS_LEFT } from "./panel.ts";
import { addProfilePanels, BAND_OPACITY } from "./profile-panels.ts";
import { type Attributes, cell, circle, type Point, path, polyline } from "./svg.ts";
import { describeMode, describeTimes } from "./text.ts";
import { seriesColour, type Theme } from "./theme.ts";

/** Pixels. A narrower figure has no room for a hodograph beside the profiles. */
const SUMMARY_FROM = 900;
const PROFILE_HEIGHT = 380;

type Profiles = WindProfile | readonly WindProfile[];

function listOf(profiles: Profiles): readonly WindProfile[] {
  return "levels" in profiles ? [profiles] : profiles;
}

/** Such a radar is not at fault for giving no horizontal wind. */
function isVerticalBeam(profiles: readonly WindProfile[]): boolean {
  const levels = levelsOf(profiles);
  return isOnlyVertical(levels) && !levels.some(({ flags }) => flags.includes("too-few-beams"));
}

function subtitleOf(profiles: readonly WindProfile[]): string {
  const mode = profiles.length === 1 ? profiles[0].mode : null;
  return describeTimes(profiles) + (mode === null ? "" : `, mode ${mode}`);
}

/** Names each profile by its mode, or by its time where the modes do not tell them apart. */
function seriesKey(profiles: readonly WindProfile[], styleOf: (index: number) => Attributes): KeyEntry[] {
  if (profiles.length < 2) return [];
  const isByMode = new Set(profiles.map(({ mode }) => mode)).size === profiles.length;
  return profiles.map((profile, i) => ({
    text: isByMode ? describeMode(profile.mode) : describeTimes([profile]),
    draw: (centre) => keyLine(centre, styleOf(i)),
  }));
}

function qualityKey(colour: string, drawError: (centre: Point) => string): KeyEntry[] {
  return [
    { text: "good", draw: (centre) => circle(centre, 2.5, { fill: colour }) },
    { text: "suspect", draw: (centre) => circle(centre, 2.5, { fill: "none", stroke: colour }) },
    { text: "± one standard error", draw: drawError },
  ];
}

function profileKey(profiles: readonly WindProfile[], theme: Theme, hasDashes = false): KeyEntry[] {
  const fill = profiles.length > 1 ? theme.muted : seriesColour(theme, 0);
  return [
    ...seriesKey(profiles, (i) => ({
      stroke: seriesColour(theme, i),
      "stroke-dasharray": hasDashes ? SERIES_DASHES[i] : undefined,
    })),
    ...qualityKey(fill, ([x, y]) => path(cell(x - 9, y - 5, x + 9, y + 5), { fill, opacity: BAND_OPACITY })),
    ...layerKey(profiles, theme),
  ];
}

function finish(figure: Figure, profiles: readonly WindProfile[], key: readonly KeyEntry[]): string {
  figure.addKey(key);
  figure.addNote(isVerticalBeam(profiles) ? "" : noteOf(profiles));
  figure.addNote(describeOmitted(profiles.length, "profiles"));
  return figure.toSvg();
}

/**
 * Speed, direction and vertical velocity against height, with bands of one standard error. A vertical beam alone gives
 * its SNR, fall speed, w and width.
 */
export function plotProfile(profiles: WindProfile | readonly WindProfile[], options: FigureOptions = {}): string {
  const shown = listOf(profiles).slice(0, MOST_SERIES);
  const subject = isVerticalBeam(shown) ? "Vertical profile" : "Wind profile";
  const figure = new Figure({ subject, subtitle: subtitleOf(shown), defaultWidth: 760 }, options);
  const width = figure.width - AXIS_LEFT - MARGIN - 4;
  addProfilePanels(
    figure,
    { left: AXIS_LEFT, top: figure.top, width, height: PROFILE_HEIGHT },
    shown,
    options.markedHeight,
  );
  figure.top += PROFILE_HEIGHT + AXIS_BELOW;
  return finish(figure, listOf(profiles), profileKey(shown, figure.theme));
}

/** The tip of the wind vector at each height, coloured by height, with crosses of one standard error. */
export function plotHodograph(profiles: WindProfile | readonly WindProfile[], options: FigureOptions = {}): string {
  const shown = listOf(profiles).slice(0, MOST_SERIES);
  const figure = new Figure({ subject: "Hodograph", subtitle: subtitleOf(shown), defaultWidth: 560 }, options);
  const { ink, muted } = figure.theme;
  const side = panelsRight(figure) - AXIS_LEFT;
  const box = { left: AXIS_LEFT, top: figure.top, width: side, height: side };
  const heights = addHodographPanel(figure, box, shown, options.markedHeight);
  figure.top += side + AXIS_BELOW;
  addColourBar(figure, heights, box);
  return finish(figure, listOf(profiles), [
    ...seriesKey(shown, (i) => ({ stroke: ink, "stroke-dasharray": SERIES_DASHES[i] })),
    ...qualityKey(ink, ([x, y]) => path(`${polyline([[x - 6, y]])}h12m-6 -6v12`, { stroke: muted })),
  ]);
}

/** The profiles, with a hodograph beside them if there is room and a horizontal wind. */
export function plotSummary(profiles: readonly WindProfile[], options: FigureOptions): string {
  const shown = profiles.slice(0, MOST_SERIES);
  const figure = new Figure({ subject: "Wind profile", subtitle: subtitleOf(shown), defaultWidth: 1080 }, options);
  if (figure.width < SUMMARY_FROM || !levelsOf(shown).some(hasHorizontalWind)) return plotProfile(profiles, options);
  const side = Math.round(0.32 * figure.width);
  const square = { left: panelsRight(figure) - side, top: figure.top, width: side, height: side };
  const beside = { ...square, left: AXIS_LEFT, width: square.left - 2 * AXIS_LEFT - MARGIN };
  addProfilePanels(figure, beside, shown, options.markedHeight);
  addColourBar(figure, addHodographPanel(figure, square, shown, options.markedHeight), square);
  figure.top += side + AXIS_BELOW;
  return finish(figure, profiles, profileKey(shown, figure.theme, true));
}

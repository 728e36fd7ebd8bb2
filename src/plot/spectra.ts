// Range-Doppler spectra, a panel for each beam.
import { max, median } from "d3-array";
import type { Link, Place } from "../observation/model.ts";
import type { BeamSpectra, ExplainedProfile } from "../profile/model.ts";
import { fromDecibels, toDecibels } from "../statistics.ts";
import { type Axis, distanceAxis, linearAxis, niceRange, type Range, rangeOf } from "./axis.ts";
import { heightEdgesOf, velocityEdgesOf } from "./beam-image.ts";
import { addColourBar, ColourScale, panelsRight } from "./colour-bar.ts";
import { Figure } from "./figure.ts";
import { describeOmitted } from "./levels.ts";
import type { FigureOptions } from "./options.ts";
import { AXIS_BELOW, AXIS_LEFT, type Box, CAPTION_HEIGHT, Panel, splitAcross } from "./panel.ts";
import { drawBeamImage, drawGateSpectrum, gateAt, spectraKey, spectrumOf } from "./spectra-panels.ts";
import { label } from "./svg.ts";
import { describeTimes, fitText, formatNumber, LINE_HEIGHT, SPEED_UNIT } from "./text.ts";
import { areaRamp } from "./theme.ts";

/** A scan of hundreds of rays would make a figure that nobody can read. */
const MOST_BEAMS = 24;
const NARROWEST_PANEL = 124;
const PANEL_GAP = 18;
const GATE_PANEL_HEIGHT = 90;
const COLOUR_STEPS = 24;
/** dB. Clutter can be far stronger, but a longer scale would hide the weak echoes that matter most. */
const LONGEST_SCALE = 40;
/** dB. The colours change fastest below this, since a mean spectrum shows an echo of under 1 dB. */
const WEAK_ECHO = 2;
const POWER_TICKS = [0, 1, 2, 5, 10, 20, 40];
/** The colours begin this many median dips above the mean noise: about its 95th percentile, however it was averaged. */
const NOISE_REACH = 3;
const NOISE_SAMPLES = 10_000;

interface Scales {
  readonly heights: Axis;
  readonly powers: ColourScale;
  /** Present where a height is marked. */
  readonly gate?: { readonly height: number; readonly powers: Axis };
}

function describePlace(place: Place): string {
  if ("latitude" in place) return `${place.latitude.toFixed(3)}°, ${place.longitude.toFixed(3)}°`;
  const offset = (metres: number, names: string): string[] =>
    Math.abs(metres) < 0.5 ? [] : [`${formatNumber(Math.abs(metres) / 1000, 2)} km ${names[metres > 0 ? 0 : 1]}`];
  return [...offset(place.east, "EW"), ...offset(place.north, "NS")].join(", ") || "at the site";
}

function describePointing({ azimuth, elevation }: Link): string {
  const degrees = (angle: number): string => `${formatNumber(Math.round(angle * 10) / 10)}°`;
  return degrees(elevation) === "90°"
    ? "Vertical"
    : `Az ${degrees(((azimuth % 360) + 360) % 360)}, el ${degrees(elevation)}`;
}

function describeReceiver({ transmitter, receiver = transmitter }: Link): string {
  return `Rx ${receiver ? describePlace(receiver) : "at the site"}`;
}

function strongest(powers: Iterable<number>): number {
  return max(powers, (power) => (Number.isFinite(power) ? power : undefined)) ?? 0;
}

/** dB that noise seldom passes. Echoes only add power, so the bins below the mean show the noise's own spread. */
function noiseCeilingOf({ power }: BeamSpectra): number {
  const stride = Math.ceil(power.length / NOISE_SAMPLES) | 1;
  const dips = power.filter((value, i) => i % stride === 0 && value < 0);
  return toDecibels(1 + NOISE_REACH * (1 - fromDecibels(median(dips) ?? 0)));
}

function powerAxis(beams: readonly BeamSpectra[]): Axis {
  const top = Math.min(LONGEST_SCALE, Math.max(10, strongest(beams.map(({ power }) => strongest(power)))));
  const domain: Range = [median(beams, noiseCeilingOf) ?? 0, niceRange([0, top])[1]];
  const ticks = POWER_TICKS.filter((value) => value >= domain[0] && value <= domain[1]).map((value) => ({
    value,
    text: String(value),
  }));
  const stretch = (power: number): number => Math.asinh(power / WEAK_ECHO);
  return { title: "Power above noise (dB)", domain, stretch, ticks: () => ticks };
}

function scalesOf(beams: readonly BeamSpectra[], markedHeight: number | undefined): Scales {
  const scales = {
    heights: distanceAxis("Height", rangeOf(beams.flatMap(heightEdgesOf), 1)),
    powers: new ColourScale(powerAxis(beams), areaRamp, COLOUR_STEPS),
  };
  if (markedHeight === undefined) return scales;
  const peaks = beams.map((beam) => {
    const gate = gateAt(beam, markedHeight);
    return gate === undefined ? 0 : strongest(spectrumOf(beam, gate));
  });
  const peak = Math.max(2, ...peaks);
  return { ...scales, gate: { height: markedHeight, powers: linearAxis("Power (dB)", [-0.2 * peak, 1.15 * peak]) } };
}

/** Draws one beam in `box`, with the marked gate's spectrum under it, and returns where the drawing ends. */
function addBeam(figure: Figure, box: Box, beam: BeamSpectra, { heights, powers, gate }: Scales): number {
  const velocities = linearAxis(`Velocity (${SPEED_UNIT})`, rangeOf(velocityEdgesOf(beam), 0));
  const image = new Panel(box, velocities, heights, figure.theme);
  const isFirst = box.left === AXIS_LEFT;
  figure.add(drawBeamImage(image, beam, powers), image.marker(gate?.height, "#ffffff"), image.frame());
  figure.add(image.caption(describePointing(beam)), isFirst ? image.yLabels() : "");
  if (!gate) {
    figure.add(image.xLabels());
    return image.bottom + AXIS_BELOW;
  }
  const below = { ...box, top: image.bottom + 12, height: GATE_PANEL_HEIGHT };
  const line = new Panel(below, velocities, gate.powers, figure.theme);
  figure.add(line.grid(), drawGateSpectrum(line, beam, gate.height), line.frame({ class: "gate" }));
  figure.add(line.xLabels(), isFirst ? line.yLabels() : "");
  return line.bottom + AXIS_BELOW;
}

function addBeams(figure: Figure, beams: readonly BeamSpectra[], scales: Scales): void {
  const width = panelsRight(figure) - AXIS_LEFT;
  const fitting = Math.max(1, Math.floor((width + PANEL_GAP) / (NARROWEST_PANEL + PANEL_GAP)));
  const columns = Math.ceil(beams.length / Math.ceil(beams.length / fitting));
  const hasReceivers = beams.some(({ receiver }) => receiver !== undefined);
  const height = columns < beams.length ? 220 : 320;
  const captions = CAPTION_HEIGHT + (hasReceivers ? LINE_HEIGHT : 0);
  const firstRow = { left: AXIS_LEFT, top: figure.top + captions, width, height };
  for (let first = 0; first < beams.length; first += columns) {
    const boxes = splitAcross({ ...firstRow, top: figure.top + captions }, columns, PANEL_GAP);
    beams.slice(first, first + columns).forEach((beam, i) => {
      const box = boxes[i];
      const receiver = fitText(describeReceiver(beam), box.width + PANEL_GAP / 2);
      if (hasReceivers) figure.add(label(receiver, [box.left, box.top - 6 - LINE_HEIGHT]));
      figure.top = addBeam(figure, box, beam, scales);
    });
  }
  addColourBar(figure, scales.powers, firstRow);
}

/**
 * Each beam's mean Doppler spectra against height, with the chosen velocities and what was rejected as clutter,
 * interference or rain. With `markedHeight`, the spectrum at that height is drawn under each beam.
 *
 * @example
 * ```ts
 * const [explained] = await explainWinds(observation);
 * const svg = plotSpectra(explained, { markedHeight: 1500 });
 * ```
 */
export function plotSpectra({ profile, beams }: ExplainedProfile, options: FigureOptions = {}): string {
  const drawable = beams.filter(({ heights, velocities }) => heights.length > 0 && velocities.length > 0);
  const shown = drawable.slice(0, MOST_BEAMS);
  const subtitle = describeTimes([profile]) + (profile.mode === null ? "" : `, mode ${profile.mode}`);
  const figure = new Figure({ subject: "Spectra", subtitle, defaultWidth: shown.length < 3 ? 640 : 1080 }, options);
  if (shown.length === 0) {
    figure.addNote(beams.length === 0 ? "This profile has no Doppler spectra behind it." : "No gate is in view.");
    return figure.toSvg();
  }
  addBeams(figure, shown, scalesOf(shown, options.markedHeight));
  figure.addKey(spectraKey(shown));
  figure.addNote("Velocity is radial, and positive away from the radar.");
  figure.addNote(describeOmitted(drawable.length, "beams", MOST_BEAMS));
  return figure.toSvg();
}

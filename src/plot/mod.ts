/**
 * Figures of winds, spectra and planned radars, as SVG strings. They need no DOM, and hold no script or style sheet.
 * `renderPng` turns one into a PNG.
 *
 * @module
 */

export { type BarbOptions, plotBarbs } from "./barbs.ts";
export { type LayoutFigureOptions, plotLayout } from "./layout.ts";
export type { FigureOptions, PlotOptions, StyleOptions } from "./options.ts";
export { plotHodograph, plotProfile } from "./period.ts";
export { renderPng } from "./png.ts";
export { plotScatterAngle, type ScatterAngleOptions } from "./scatter-angle.ts";
export { plotSpectra } from "./spectra.ts";
export { plotTimeHeight, type TimeHeightOptions } from "./time-height.ts";
export { plotWinds } from "./winds.ts";

/**
 * Figures of winds, spectra and planned radars, as SVG strings. They need no DOM, and hold no script or style sheet.
 *
 * @module
 */

export { type LayoutFigureOptions, plotLayout } from "./layout.ts";
export type { FigureOptions, PlotOptions, StyleOptions } from "./options.ts";
export { plotHodograph, plotProfile } from "./period.ts";
export { plotScatterAngle, type ScatterAngleOptions } from "./scatter-angle.ts";
export { plotSpectra } from "./spectra.ts";
export { type BarbOptions, plotBarbs } from "./time-height.ts";
export { plotWinds } from "./winds.ts";

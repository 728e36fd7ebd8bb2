// What the endpoint and the page use beyond the public API. The package does not export it.

export { usefulTop } from "./crop.ts";
export { defaultFields, FIELD_NAMES, FIELDS, type FieldName } from "./fields.ts";
export { hasHorizontalWind, levelsOf } from "./levels.ts";
export { HIGHEST_TOP, PLOT_OPTIONS, type PlotOptions, STYLE_OPTIONS } from "./options.ts";
export type { PngAssets } from "./png-assets.ts";
export { reachInWords } from "./reach-words.ts";
export { describeTimes, middleOf } from "./text.ts";
export { plotTrial, type TrialLevel } from "./trial.ts";
export { plotWinds } from "./winds.ts";

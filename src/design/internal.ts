// What the endpoint and the page use beyond the public API. The package does not export it.

export { DEFAULT_AIR, DEFAULT_RECEIVER_TEMPERATURE } from "./atmosphere.ts";
export { DEFAULT_CLUTTER } from "./clutter.ts";
export { distanceBetween, flatPlaceOf, movedSite, type Position, remoteSites, transmits } from "./ground.ts";
export { DEFAULT_TARGET, OPTIMIZE_OPTIONS } from "./options.ts";
export { apertureOf, endsOf } from "./placement.ts";
export { DEFAULT_LOSS } from "./plan.ts";
export { isInReach } from "./reach.ts";
export { monostaticTwin } from "./reference.ts";
export { DEFAULT_AVERAGE, DEFAULT_DWELL, overridesTurns } from "./sampling.ts";
export { DEFAULT_ASPECT_WIDTH } from "./specular.ts";
export { heightsOf, layoutSchema } from "./validate.ts";

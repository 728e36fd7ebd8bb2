export type { MomentOptions, SpectraOptions, WindOptions } from "../options/retrieval.ts";
export { estimateMoments } from "../spectra/mod.ts";
export { explainWinds, retrieveWinds, streamWinds } from "./retrieve.ts";
export type { RetrievalOptions } from "./settings.ts";
export type { StreamOptions } from "./stream.ts";

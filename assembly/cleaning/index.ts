export { describeSpectra, openBatch } from "../shared/batch";
export { removeClutter } from "./clutter";
export { removeInterference } from "./interference";
export { normaliseSpectra, sumEchoPowers } from "./noise";
export { holeAtZero, refillZeroBins } from "./zero-bins";

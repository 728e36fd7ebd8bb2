export { describeSpectra, openBatch, setZeroBin } from "../shared/batch";
export { clipBursts } from "./bursts";
export { removeClutter } from "./clutter";
export { removeInterference } from "./interference";
export { normaliseSpectra, sumEchoPowers } from "./noise";
export { holeAtZero, refillZeroBins } from "./zero-bins";

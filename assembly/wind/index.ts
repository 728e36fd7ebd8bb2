export { describeSpectra, openBatch } from "./batch";
export { removeClutter } from "./clutter";
export { findEchoes, scratchLength } from "./echoes";
export { removeInterference } from "./interference";
export { measureMoments } from "./moments";
export { normaliseSpectra, sumEchoPowers } from "./noise";
export { solveWinds } from "./solver";
export { holeAtZero, refillZeroBins } from "./zero-bins";

export { findEchoes, scratchLength } from "./echoes";
export { measureMoments } from "./moments";

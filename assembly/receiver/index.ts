export { describePulses, foldBlock } from "./fold";
export { gateSeries, meanTurned, sumPowers } from "./series";

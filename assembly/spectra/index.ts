export { averagePeriodograms, preparePlan } from "./periodogram";

export { averagePeriodograms } from "./periodogram";

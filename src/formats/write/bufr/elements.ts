// The entries of WMO BUFR Table B that the wind profiler sequences use, each with its descriptor and unit.
import type { Element } from "./message.ts";

function element(scale: number, reference: number, bits: number): Element {
  return { scale, reference, bits };
}

export const ELEMENTS = {
  blockNumber: element(0, 0, 7), // 0 01 001
  stationNumber: element(0, 0, 10), // 0 01 002
  wigosSeries: element(0, 0, 4), // 0 01 125
  wigosIssuer: element(0, 0, 16), // 0 01 126
  wigosIssueNumber: element(0, 0, 16), // 0 01 127
  equipmentType: element(0, 0, 4), // 0 02 003
  instrumentType: element(0, 0, 6), // 0 02 006
  frequency: element(-8, 0, 7), // 0 02 121, Hz
  fineFrequency: element(-6, 0, 30), // 0 02 121 under the operators 2 01 151 and 2 02 130
  year: element(0, 0, 12), // 0 04 001
  month: element(0, 0, 4), // 0 04 002
  day: element(0, 0, 6), // 0 04 003
  hour: element(0, 0, 5), // 0 04 004
  minute: element(0, 0, 6), // 0 04 005
  timePeriod: element(0, -2048, 12), // 0 04 025, minutes
  latitude: element(5, -9_000_000, 25), // 0 05 001, degrees
  longitude: element(5, -18_000_000, 26), // 0 06 001, degrees
  height: element(0, -1000, 17), // 0 07 007, m above sea level
  stationHeight: element(1, -4000, 17), // 0 07 030, m
  timeSignificance: element(0, 0, 5), // 0 08 021
  verticalResolution: element(0, 0, 14), // 0 10 071, m
  horizontalWind: element(1, -4096, 13), // 0 11 003 and 004, and their uncertainties 0 11 110 and 111, m/s
  verticalWind: element(2, -4096, 13), // 0 11 006, and its uncertainty 0 11 112, m/s
  volumeWidth: element(0, 0, 18), // 0 27 079, m
  quality: element(0, 0, 2), // 0 33 002
};

/** Characters in the elements of text. */
export const TEXT_LENGTHS = {
  profileIdentifier: 8, // 0 01 079
  instrumentModel: 20, // 0 01 085
  wigosLocalIdentifier: 16, // 0 01 128
};

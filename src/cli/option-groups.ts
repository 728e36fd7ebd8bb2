// The subjects under which a long help text lists its options.
import { READ_OPTIONS } from "../formats/read/options.ts";
import { BUFR_OPTIONS } from "../formats/write/bufr/options.ts";
import { CSV_OPTIONS } from "../formats/write/options.ts";
import { MOMENT_OPTIONS, WIND_OPTIONS } from "../options/retrieval.ts";
import { PLOT_OPTIONS } from "../plot/options.ts";

const PERIODS = ["step", "from", "to", "mergeModes", "layerDepth"];
const REMOTE = ["frequencyOffsets", "timeOffsets"];
const SITE = ["siteName", "latitude", "longitude", "altitude", "azimuthOffset"];

/** An option belongs to the first group that names it. */
export const OPTION_GROUPS: Readonly<Record<string, readonly string[]>> = {
  "Periods and levels": PERIODS,
  "The site and its receivers": [...SITE, ...REMOTE],
  "Reading files that leave something out": [...Object.keys(READ_OPTIONS), "reader"],
  "Spectra and cleaning": Object.keys(MOMENT_OPTIONS),
  "The wind and its checks": [...Object.keys(WIND_OPTIONS), "prior"],
  Figures: Object.keys(PLOT_OPTIONS),
  "CSV and BUFR": Object.keys({ ...CSV_OPTIONS, ...BUFR_OPTIONS }),
};

import type { OptionDefinitions } from "../../options/definition.ts";
import { READ_OPTIONS, type ReadOptions } from "../read/options.ts";

/** What a file of reference winds may leave open. */
export interface ReferenceOptions
  extends Pick<ReadOptions, "timeZone" | "dateOrder" | "decimalMark" | "encoding" | "assume"> {
  /** What the heights count from, in place of what the file says or implies. */
  referenceDatum?: "site" | "sea-level";
}

const { timeZone, dateOrder, decimalMark, encoding, assume } = READ_OPTIONS;

export const REFERENCE_OPTIONS: OptionDefinitions<ReferenceOptions> = {
  referenceDatum: {
    type: "choice",
    choices: ["site", "sea-level"],
    summary: "What the reference's heights count from; by default what its file says.",
  },
  timeZone: { ...timeZone, summary: "The zone of times that state none, such as UTC+2 or Europe/Berlin." },
  // Copies, since a station file's are about the radar's files.
  dateOrder: { ...dateOrder },
  decimalMark: { ...decimalMark },
  encoding: { ...encoding },
  assume: { ...assume, summary: 'What a table leaves unclear, such as "speed in knots".' },
};

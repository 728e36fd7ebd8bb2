// Files that users may well try, each named as what it is.

import { BraggwindError } from "../../errors.ts";
import { HEAD_LENGTH } from "./decode.ts";
import type { OpenFile } from "./open-file.ts";
import { KNOWN_FORMATS, NO_DOPPLER, refusal } from "./refusal.ts";

const RECOMPRESS = "Decompress it, or compress it with gzip.";
export const TO_CFRADIAL = "Convert it to CfRadial, as xradar, Py-ART or RadxConvert do.";

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are the bytes to look for
const BINARY_KINDS: readonly (readonly [RegExp, string])[] = [
  [/^(?:[\x01\r\n\dA-Z ]{0,60}\n)?BUFR/, `a BUFR message, which holds finished winds. ${NO_DOPPLER}`],
  [/^GRIB/, `a GRIB file. ${NO_DOPPLER}`],
  [/^BZh/, `compressed with bzip2. ${RECOMPRESS}`],
  [/^\xfd7zXZ/, `compressed with xz. ${RECOMPRESS}`],
  [/^\x28\xb5\x2f\xfd/, `compressed with zstd. ${RECOMPRESS}`],
  [/^\xd0\xcf\x11\xe0/, "an Excel workbook or another Office document. Save the sheet as CSV."],
  [/^MATLAB/, "a MATLAB file. Save the data as netCDF or CSV."],
  [/^PAR1|^ARROW1/, "a Parquet or Feather table. Save it as CSV."],
  [/^\x80[\x02-\x05]/, "a Python pickle, which is never loaded. Save the data as netCDF, .npz or CSV."],
  [/^\x0e\x03\x13\x01/, "an HDF4 file. Convert it to netCDF."],
  [/^AR2V|^ARCHIVE2/, `a NEXRAD Level II volume. ${TO_CFRADIAL}`],
  [/^\x1b\x00[\x01-\x20]\x00/, `a weather radar's IRIS (Sigmet) file. ${TO_CFRADIAL}`],
  [/^%PDF/, `a PDF document. ${NO_DOPPLER}`],
  [/^\x89PNG|^\xff\xd8\xff|^GIF8/, `a picture. ${NO_DOPPLER}`],
  [/^[\s\S]{257}ustar/, "a tar archive. Unpack it, and give the files in it."],
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above
const TEXT_KINDS: readonly (readonly [RegExp, string])[] = [
  [/^[ \t]*RASS[ \t]+rev/im, "a RASS file of virtual temperatures. It holds no winds: give the profiler's WINDS file."],
  [/^WND[RHO]OBS/, "a CMA product file of finished winds. Give the RAD or FFT file of the same time."],
  [/^FORMAT-1\b/, `a Scintec sodar's file of finished winds. ${NO_DOPPLER}`],
  [/^%CTF:/, "a CODAR file of ocean currents, which holds no winds."],
  [/^<volume\b/, `a weather radar's Rainbow volume. ${TO_CFRADIAL}`],
  [/^</, `an SVG, HTML or XML document. ${NO_DOPPLER}`],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the data: run `git lfs pull`."],
];

/** Throws unless the content may be a table. */
export function refuseOtherKinds({ content, start: { bytes, text: head } }: OpenFile): void {
  const start = typeof content === "string" ? "" : String.fromCharCode(...bytes.subarray(0, 512));
  const [, kind] =
    BINARY_KINDS.find(([pattern]) => pattern.test(start)) ?? TEXT_KINDS.find(([pattern]) => pattern.test(head)) ?? [];
  if (kind) throw refusal(kind);
  if (head === "") throw new BraggwindError("invalid-data", "The file is empty.");
  if (/\0[^\0]/.test(head) || head[0] === "\0")
    throw refusal(`a binary file in no known format. Expected ${KNOWN_FORMATS}.`);
  if (content.length <= HEAD_LENGTH && /^[^\n\r,;]+$/.test(head)) {
    throw refusal(`one line of text, perhaps a file's name. Expected the content of ${KNOWN_FORMATS}.`);
  }
}

// Tells a file's format from its content. Names and extensions play no part.
import { BraggwindError } from "../../errors.ts";
import { type DecodedText, decodeFile, HEAD_LENGTH } from "./text.ts";

export type BinaryFormat = "netcdf" | "netcdf4" | "cma-fft" | "npy" | "npz";
export type TextFormat = "json" | "psl" | "cma-rad" | "csv";

export type Detected =
  { readonly format: BinaryFormat; readonly bytes: Uint8Array } | ({ readonly format: TextFormat } & DecodedText);

export const FORMAT_NAMES: Record<BinaryFormat | TextFormat, string> = {
  json: "braggwind JSON",
  psl: "NOAA PSL / LAP-XM consensus",
  "cma-rad": "CMA RAD",
  "cma-fft": "CMA FFT",
  csv: "CSV",
  netcdf: "netCDF classic",
  netcdf4: "netCDF-4",
  npy: "NumPy .npy",
  npz: "NumPy .npz",
};

const BINARY_SIGNATURES: readonly (readonly [string, BinaryFormat])[] = [
  ["CDF\x01", "netcdf"],
  ["CDF\x02", "netcdf"],
  ["CDF\x05", "netcdf"],
  ["\x89HDF\r\n\x1a\n", "netcdf4"],
  ["WNDFFT", "cma-fft"],
  ["\x93NUMPY", "npy"],
  ["PK\x03\x04", "npz"],
];

const RECOMPRESS = "Decompress it, or compress it with gzip.";
export const NO_DOPPLER = "Winds are retrieved from IQ, spectra or radial velocities.";

/** Files that users may well try, with what to tell them. */
const REFUSED_SIGNATURES: readonly (readonly [string, string])[] = [
  ["BUFR", `a BUFR message, which holds finished winds. ${NO_DOPPLER}`],
  ["GRIB", `a GRIB file. ${NO_DOPPLER}`],
  ["BZh", `compressed with bzip2. ${RECOMPRESS}`],
  ["\xfd7zXZ", `compressed with xz. ${RECOMPRESS}`],
  ["\x28\xb5\x2f\xfd", `compressed with zstd. ${RECOMPRESS}`],
  ["\xd0\xcf\x11\xe0", "an Excel workbook or another Office document. Save the sheet as CSV."],
  ["MATLAB", "a MATLAB file. Save the data as netCDF or CSV."],
  ["%PDF", `a PDF document. ${NO_DOPPLER}`],
  ["\x89PNG", `a picture. ${NO_DOPPLER}`],
];
const REFUSED_TEXTS: readonly (readonly [RegExp, string])[] = [
  [/^[ \t]*RASS[ \t]+rev/im, "a RASS file of virtual temperatures. It holds no winds: give the profiler's WINDS file."],
  [/^WND[RHO]OBS/, "a CMA product file of finished winds. Give the RAD or FFT file of the same time."],
  [/^</, `an SVG, HTML or XML document. ${NO_DOPPLER}`],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the data: run `git lfs pull`."],
];
const TAR_MARK = 257;

export const KNOWN_FORMATS =
  "braggwind JSON, netCDF, NOAA PSL or LAP-XM, CMA RAD or FFT, NumPy .npy or .npz, or CSV, plain or gzipped";

export function refusal(what: string): BraggwindError {
  return new BraggwindError("unsupported-format", `This is ${what}`);
}

function detectBinary(bytes: Uint8Array): BinaryFormat | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, TAR_MARK + "ustar".length));
  const refused = REFUSED_SIGNATURES.find(([signature]) => head.startsWith(signature));
  if (refused) throw refusal(refused[1]);
  if (head.startsWith("ustar", TAR_MARK)) throw refusal("a tar archive. Unpack it, and give the files in it.");
  return BINARY_SIGNATURES.find(([signature]) => head.startsWith(signature))?.[1];
}

function detectText(text: string): TextFormat {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  if (head === "") throw new BraggwindError("invalid-data", "The file is empty.");
  if (/^(?:\{|\[\s*[[{\]\d"])/.test(head) || /"dwells"\s*:/.test(head)) return "json";
  if (/^[ \t]*WINDS[ \t]+rev/im.test(head)) return "psl";
  if (/^WNDRAD/i.test(head)) return "cma-rad";
  const refused = REFUSED_TEXTS.find(([pattern]) => pattern.test(head));
  if (refused) throw refusal(refused[1]);
  if (head.includes("\0")) throw refusal(`a binary file in no known format. Expected ${KNOWN_FORMATS}.`);
  if (/^[^\n\r,;]+$/.test(text.length > HEAD_LENGTH ? "" : head)) {
    throw refusal(`one line of text, perhaps a file's name. Expected the content of ${KNOWN_FORMATS}.`);
  }
  return "csv";
}

export function detect(content: Uint8Array | string, codePage?: string): Detected {
  if (typeof content !== "string") {
    const format = detectBinary(content);
    if (format) return { format, bytes: content };
  }
  const decoded = decodeFile(content, codePage);
  return { format: detectText(decoded.text), ...decoded };
}

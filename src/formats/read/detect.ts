// Tells a file's format from its content. Names and extensions play no part.
import { BraggwindError } from "../../errors.ts";
import { encodingOf, HEAD_LENGTH } from "./decode.ts";

type BinaryFormat = "netcdf" | "netcdf4" | "cma-fft" | "npy" | "npz";
export type TextFormat = "json" | "psl" | "cma-rad" | "halo" | "metek-sodar" | "mrr" | "meridian" | "csv";
export type Format = BinaryFormat | TextFormat;

export type Detected =
  | { readonly format: BinaryFormat; readonly bytes: Uint8Array }
  | { readonly format: TextFormat; readonly content: Uint8Array | string };

export const FORMAT_NAMES: Record<Format, string> = {
  json: "braggwind JSON",
  psl: "NOAA PSL / LAP-XM consensus",
  "cma-rad": "CMA RAD",
  "cma-fft": "CMA FFT",
  halo: "Halo lidar .hpl",
  "metek-sodar": "Metek sodar .sdr",
  mrr: "Metek MRR-2 .raw",
  meridian: "Meridian Project MST radar, level 1B",
  csv: "CSV",
  netcdf: "netCDF classic",
  netcdf4: "netCDF-4",
  npy: "NumPy .npy",
  npz: "NumPy .npz",
};

// Signatures are patterns. A minifier writes "\x89" in a string as the character itself, which a page with no charset misreads.
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are the bytes to look for
const BINARY_SIGNATURES: readonly (readonly [RegExp, BinaryFormat])[] = [
  [/^CDF[\x01\x02\x05]/, "netcdf"],
  [/^\x89HDF\r\n\x1a\n/, "netcdf4"],
  [/^WNDFFT/, "cma-fft"],
  [/^\x93NUMPY/, "npy"],
  [/^PK\x03\x04/, "npz"],
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above
const TEXT_SIGNATURES: readonly (readonly [RegExp, TextFormat])[] = [
  [/^(?:\{|\[\s*[[{\]\d"])|"dwells"\s*:/, "json"],
  [/^[ \t]*WINDS[ \t]+rev/im, "psl"],
  [/^WNDRAD/i, "cma-rad"],
  [/^Number of gates:[\s\S]*^Range gate length/im, "halo"],
  [/^SDR +\d{12}\b/m, "metek-sodar"],
  [/^MRR +\d{12}\b/m, "mrr"],
  [/^#DataName:[\s\S]*^#Station:/m, "meridian"],
];

export const NO_DOPPLER = "Winds are retrieved from IQ, spectra or radial velocities.";

export const KNOWN_FORMATS =
  "braggwind JSON, netCDF, NOAA PSL or LAP-XM, CMA RAD or FFT, Halo, Metek, Meridian MST, NumPy .npy or .npz, or CSV, plain or gzipped";

export function refusal(what: string): BraggwindError {
  return new BraggwindError("unsupported-format", `This is ${what}`);
}

/** The start of a file as text, whatever its encoding. */
export function headOf(content: Uint8Array | string): string {
  // Room for the blank lines that may come first.
  const start = content.slice(0, 16 * HEAD_LENGTH);
  const text = typeof start === "string" ? start : new TextDecoder(encodingOf(start)).decode(start);
  return text.trimStart().slice(0, HEAD_LENGTH);
}

/** What has no signature is taken for a table, whose reader names the files that are something else. */
export function detect(content: Uint8Array | string): Detected {
  if (typeof content !== "string") {
    const start = String.fromCharCode(...content.subarray(0, 8));
    const format = BINARY_SIGNATURES.find(([signature]) => signature.test(start))?.[1];
    if (format) return { format, bytes: content };
  }
  const head = headOf(content);
  // A tar archive holds the signatures of its members.
  const signed = /\0ustar/.test(head) ? undefined : TEXT_SIGNATURES.find(([signature]) => signature.test(head));
  return { format: signed?.[1] ?? "csv", content };
}

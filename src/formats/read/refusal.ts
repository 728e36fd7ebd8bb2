// The words in which files that hold no observation are refused.
import { BraggwindError } from "../../errors.ts";

export const NO_DOPPLER = "Winds are retrieved from IQ, spectra or radial velocities.";

export const KNOWN_FORMATS =
  "braggwind JSON, netCDF, NOAA PSL or LAP-XM, CMA RAD or FFT, Halo, WindCube, Metek, Meridian MST, NumPy .npy or .npz, or CSV, plain or gzipped";

export function refusal(what: string): BraggwindError {
  return new BraggwindError("unsupported-format", `This is ${what}`);
}

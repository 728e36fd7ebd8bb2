// The only import of h5wasm. It is 4 MB and compiles its own WebAssembly, which Cloudflare Workers do not allow.
import type * as H5 from "h5wasm";
import { BraggwindError } from "../../../errors.ts";

export type Hdf5Library = typeof H5;

export async function loadHdf5Library(): Promise<Hdf5Library> {
  try {
    const library = await import("h5wasm");
    await library.ready;
    return library;
  } catch (cause) {
    const advice = "Convert it with `braggwind convert in.nc --output out.json` or `nccopy -k cdf5 in.nc out.nc`.";
    throw new BraggwindError("unsupported-format", `netCDF-4 (HDF5) cannot be read on this runtime. ${advice}`, {
      cause,
    });
  }
}

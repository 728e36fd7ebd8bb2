// Opens a file in h5wasm, and turns the library's failures into errors.
import type * as H5 from "h5wasm";
import { BraggwindError } from "../../../errors.ts";
import { type Hdf5Library, loadHdf5Library } from "./hdf5-library.ts";

/** Paths in h5wasm's own file system, which lives in memory. */
const INPUT = "/braggwind-input.nc";
const LOG = "/braggwind-errors.txt";
const STANDARD_ERROR = 2;
const SEEK_END = 2;

export interface Hdf5Session {
  readonly library: Hdf5Library;
  /** Runs calls of the library, and throws if any of them failed. `what` is being read. */
  checked<T>(what: string, calls: () => T): T;
}

/**
 * When HDF5 cannot read an array, h5wasm returns uninitialised memory, and only prints a report. Its throwing handler
 * is no cure, since it abandons the C stack with objects still open. So the reports go to a file, which is watched.
 */
async function start(): Promise<Hdf5Session> {
  const library = await loadHdf5Library();
  const { FS } = await library.ready;
  // Emscripten has this call, though its types do not. The next file to be opened takes the freed descriptor.
  const streams = FS as typeof FS & { getStream(descriptor: number): ReturnType<typeof FS.open> };
  FS.close(streams.getStream(STANDARD_ERROR));
  const log = FS.open(LOG, "a");

  const takeReport = (): string => {
    if (FS.llseek(log, 0, SEEK_END) === 0) return "";
    const report = FS.readFile(LOG, { encoding: "utf8" });
    FS.truncate(LOG, 0);
    return report;
  };
  const failure = (what: string, report: string, cause: unknown): BraggwindError =>
    /filter .*not (registered|available)/i.test(report)
      ? new BraggwindError(
          "unsupported-format",
          `${what}: its compression is not zlib. Copy the file with \`nccopy -F none -d 4\`.`,
        )
      : new BraggwindError("invalid-data", `The netCDF-4 file is damaged or cut short: cannot read its ${what}.`, {
          cause,
        });

  function checked<T>(what: string, calls: () => T): T {
    let result: T;
    try {
      result = calls();
    } catch (error) {
      const report = takeReport();
      throw error instanceof BraggwindError && !report ? error : failure(what, report, error);
    }
    const report = takeReport();
    if (report) throw failure(what, report, report);
    return result;
  }
  return { library, checked };
}

let started: Promise<Hdf5Session> | undefined;

/** `use` is synchronous, so files never overlap in the library's memory. */
export async function withHdf5File<T>(bytes: Uint8Array, use: (file: H5.File, session: Hdf5Session) => T): Promise<T> {
  started ??= start().catch((error: unknown) => {
    // A download that failed may succeed the next time.
    started = undefined;
    throw error;
  });
  const session = await started;
  const { FS } = await session.library.ready;
  // Another user of the same library may have left reports of its own.
  FS.truncate(LOG, 0);
  FS.writeFile(INPUT, bytes);
  try {
    const file = session.checked("header", () => new session.library.File(INPUT, "r"));
    try {
      return use(file, session);
    } finally {
      session.checked("header", () => file.close());
    }
  } finally {
    FS.unlink(INPUT);
  }
}

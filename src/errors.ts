/** What kind of fault an error reports. The command and the endpoint choose their status from it. */
export type ErrorCode =
  /** The data are damaged, incomplete or physically impossible. */
  | "invalid-data"
  /** The bytes are not in a format that can be read here, or hold no Doppler data. */
  | "unsupported-format"
  /** An option is unknown, or its value is not allowed. */
  | "invalid-option"
  /** The input is larger than a stated limit. */
  | "limit-exceeded"
  /** The runtime lacks something needed, such as WebAssembly SIMD. */
  | "unsupported-runtime";

/** Where in the input a fault lies. */
export interface ErrorDetails {
  /** Path of the field or name of the option, such as `dwells[3].ranges`. */
  readonly field?: string;
  readonly cause?: unknown;
}

/** The one error type that braggwind throws on purpose. Its message names the cause; `code` is for programs. */
export class BraggwindError extends Error {
  override readonly name = "BraggwindError";
  readonly code: ErrorCode;
  readonly field: string | undefined;

  constructor(code: ErrorCode, message: string, { field, cause }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.field = field;
  }
}

/** An error whose message starts with the field that it is about. */
export function fieldError(code: ErrorCode, field: string, problem: string): BraggwindError {
  return new BraggwindError(code, `${field}: ${problem}`, { field });
}

/** Damaged, incomplete or impossible data in a field. */
export function dataError(field: string, problem: string): BraggwindError {
  return fieldError("invalid-data", field, problem);
}

/** The same error, with the file that it is about in front, if that has a name. */
export function aboutFile(name: string | undefined, error: BraggwindError, note = ""): BraggwindError {
  if (name === undefined) return error;
  return new BraggwindError(error.code, `${name}: ${error.message}${note}`, { field: error.field, cause: error });
}

/** Such as "20 MB" or "512 kB", for a message. */
export function sizeInWords(bytes: number): string {
  const step = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 3);
  return `${Number((bytes / 1000 ** step).toPrecision(step ? 4 : 3))} ${["bytes", "kB", "MB", "GB"][step]}`;
}

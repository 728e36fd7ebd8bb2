import { fieldError, sizeInWords } from "../errors.ts";

/** The largest input that is accepted. A size is checked against these before memory is spent on it. */
export interface Limits {
  /** Bytes of one file, after decompression. */
  readonly bytes: number;
  /** Numbers in all the arrays of one observation. */
  readonly values: number;
  readonly dwells: number;
  /** Gates in one dwell. */
  readonly gates: number;
  /** Bins in one spectrum. */
  readonly bins: number;
  /** IQ samples in one gate of one dwell. */
  readonly samples: number;
}

/** `bytes` stays under the longest string that V8 can hold, since text formats are decoded whole. */
export const DEFAULT_LIMITS: Limits = {
  bytes: 500_000_000,
  values: 250_000_000,
  dwells: 200_000,
  gates: 10_000,
  bins: 16_384,
  samples: 4_194_304,
};

/** Throws if `count`, a declared or actual size of `field`, is past its limit. */
export function checkLimit(limits: Limits, name: keyof Limits, count: number, field: string): void {
  if (!(count <= limits[name])) {
    const [found, most] =
      name === "bytes" ? [count, limits.bytes].map(sizeInWords) : [`${count} ${name}`, limits[name]];
    throw fieldError("limit-exceeded", field, `${found} is more than the limit of ${most}`);
  }
}

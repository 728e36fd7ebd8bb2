// Times to the nanosecond, which a Date cannot hold.
import { parseTime } from "../observation/time.ts";

export const NANOSECONDS = 1_000_000_000n;

/** Since 1970, of an ISO 8601 time. Undefined if it is none. */
export function parseNanoseconds(text: string): bigint | undefined {
  const fraction = /:\d\d[.,](\d+)/.exec(text)?.[1] ?? "";
  const whole = parseTime(text.replace(/(:\d\d)[.,]\d+/, "$1"));
  return Number.isNaN(whole) ? undefined : BigInt(whole) * 1_000_000n + BigInt(fraction.padEnd(9, "0").slice(0, 9));
}

export function afterSamples(time: bigint, count: number, sampleRate: number): bigint {
  return time + BigInt(Math.round((1e9 * count) / sampleRate));
}

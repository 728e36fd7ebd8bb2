// A level's values as text, for the table and for the chosen level.
import { confidenceText } from "../../../src/internal.ts";
import type { WindLevel } from "../../../src/mod.ts";

export interface Column {
  readonly name: string;
  readonly unit: string;
  /** Null where the level has no such value. */
  textOf(level: WindLevel): string | null;
}

function fixed(value: number, digits: number): string {
  // Going through Number turns a rounded "-0.00" into 0.
  return Number(value.toFixed(digits)).toFixed(digits).replace("-", "−");
}

/** An error shows as at least one unit of the last digit, since "± 0" would claim an exact value. */
export function measured(value: number | null, digits: number, error: number | null = null): string | null {
  if (value === null) return null;
  return fixed(value, digits) + (error === null ? "" : ` ± ${fixed(Math.max(error, 10 ** -digits), digits)}`);
}

export function heightOf({ height }: WindLevel): string {
  return fixed(height, 0);
}

/** A north wind must not round to 0, which means calm. */
function directionOf({ direction, directionError }: WindLevel): string | null {
  return direction === 0 ? "calm" : measured(direction && (Math.round(direction) || 360), 0, directionError);
}

function dissipationOf({ dissipationRate, dissipationRateLimit }: WindLevel): string | null {
  return dissipationRateLimit
    ? `< ${dissipationRateLimit.toExponential(1)}`
    : (dissipationRate?.toExponential(1) ?? null);
}

export const WIND_COLUMNS: readonly Column[] = [
  { name: "Speed", unit: "m/s", textOf: (level) => measured(level.speed, 2, level.speedError) },
  { name: "From", unit: "°", textOf: directionOf },
  { name: "u", unit: "m/s", textOf: (level) => measured(level.u, 2, level.uError) },
  { name: "v", unit: "m/s", textOf: (level) => measured(level.v, 2, level.vError) },
  { name: "w", unit: "m/s", textOf: (level) => measured(level.w, 2, level.wError) },
  { name: "SNR", unit: "dB", textOf: (level) => measured(level.snr, 1) },
  { name: "Confidence", unit: "", textOf: confidenceText },
];

export const FURTHER_COLUMNS: readonly Column[] = [
  { name: "Fall speed", unit: "m/s", textOf: (level) => measured(level.fallSpeed, 2) },
  { name: "Precipitation", unit: "", textOf: (level) => level.precipitation ?? null },
  { name: "Shear", unit: "1/s", textOf: (level) => measured(level.shear ?? null, 3, level.shearError) },
  { name: "Width", unit: "m/s", textOf: (level) => measured(level.width, 2) },
  { name: "ε", unit: "m²/s³", textOf: dissipationOf },
  { name: "TKE", unit: "m²/s²", textOf: (level) => measured(level.tke ?? null, 2, level.tkeError) },
  { name: "Cn²", unit: "m⁻²ᐟ³", textOf: (level) => level.cn2?.toExponential(1) ?? null },
];

// Moving targets on the surface. `from` and `to` are ranges in metres, counted from the direct signal on a bistatic
// link. Speeds are radial, in m/s, and an SNR is in dB against the whole noise.
import * as v from "valibot";
import type { Schema } from "../schema.ts";
import { decibels, metres, upTo, velocity } from "./fields.ts";

/** The two Bragg lines of the sea, of which the approaching one is the stronger. */
export interface SeaClutterOptions {
  /** At zero range. It falls evenly, in dB, to 0 dB at `to`. Default: 40. */
  snr?: number;
  /** Default: 1500. */
  to?: number;
  /** The drift of the surface, positive away. Default: -0.5. */
  current?: number;
  /** Of each line. Default: 0.3. */
  width?: number;
}

/** Towers at rest, and blades that approach and recede. */
export interface TurbineOptions {
  /** Default: 850. */
  from?: number;
  /** Default: 1250. */
  to?: number;
  /** Default: 25. */
  snr?: number;
  /** Of the blades' tips. Default: 8. */
  speed?: number;
}

/** Vehicles that drive either way, each in view for a few seconds. */
export interface TrafficOptions {
  /** Default: 350. */
  from?: number;
  /** Default: 650. */
  to?: number;
  /** Of one vehicle at its strongest. Default: 30. */
  snr?: number;
  /** It varies by 10% between vehicles. Default: 8. */
  speed?: number;
  /** The mean number in one gate of one dwell. Default: 3. */
  count?: number;
}

const inOrder = <Span extends { from: number; to: number }>() =>
  v.check<Span, string>(({ from, to }) => from <= to, "`from` must not be beyond `to`");

export const seaClutterSchema: Schema<Required<SeaClutterOptions>> = v.strictObject({
  snr: decibels(40),
  to: metres(1500),
  current: velocity(-0.5),
  width: upTo(10, 0.3),
});
export const turbineSchema: Schema<Required<TurbineOptions>> = v.pipe(
  v.strictObject({ from: metres(850), to: metres(1250), snr: decibels(25), speed: upTo(150, 8) }),
  inOrder(),
);
export const trafficSchema: Schema<Required<TrafficOptions>> = v.pipe(
  v.strictObject({ from: metres(350), to: metres(650), snr: decibels(30), speed: upTo(100, 8), count: upTo(20, 3) }),
  inOrder(),
);

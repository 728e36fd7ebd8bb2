import { UNKNOWN_WIND } from "../../../src/profile/level.ts";
import type { WindLevel } from "../../../src/profile/model.ts";
import { flaggedLevel } from "../../support/levels.ts";

/** A good level with errors of 0.2 m/s, unless `fields` say otherwise. */
export function levelOf(height: number, fields: Partial<WindLevel> = {}): WindLevel {
  const wind = { u: fields.u ?? 5, v: fields.v ?? 0, w: 0, uVariance: 0.04, vVariance: 0.04, uvCovariance: 0 };
  return { ...flaggedLevel(height, { ...UNKNOWN_WIND, ...wind }, 0), ...fields };
}

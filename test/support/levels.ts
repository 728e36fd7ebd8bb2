import { judgeChecked } from "../../src/profile/confidence.ts";
import { windLevel } from "../../src/profile/level.ts";

/** A level that has failed the checks in `flags` and no others, whatever its errors. */
export const flaggedLevel = (height, wind, flags = 0) =>
  windLevel(height, wind, { flags, confidence: judgeChecked(wind, flags, 1.5).confidence });

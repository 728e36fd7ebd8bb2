// Vertical wind shear by finite differences.
import type { WindLevel } from "../../profile/model.ts";

/** A level whose horizontal wind may be used unseen. */
export type GoodLevel = WindLevel & Readonly<Record<"u" | "v" | "speed", number>>;

export function isGood(level: WindLevel | undefined): level is GoodLevel {
  return level?.quality === "good";
}

/** The difference is centred between two good neighbours, and one-sided beside one. */
export function addShear(levels: readonly WindLevel[]): void {
  levels.forEach((level, index) => {
    level.shear = null;
    level.shearError = null;
    if (!isGood(level)) return;
    const [below, above] = [levels[index - 1], levels[index + 1]];
    const low = isGood(below) ? below : level;
    const high = isGood(above) ? above : level;
    const depth = high.height - low.height;
    if (!(depth > 0)) return;
    const [du, dv] = [high.u - low.u, high.v - low.v];
    const squared = du * du + dv * dv;
    const uShare = squared > 0 ? (du * du) / squared : 0.5;
    const varianceAlong = ({ uError, vError }: WindLevel): number =>
      uShare * (uError ?? 0) ** 2 + (1 - uShare) * (vError ?? 0) ** 2;
    level.shear = Math.sqrt(squared) / depth;
    level.shearError = Math.sqrt(varianceAlong(low) + varianceAlong(high)) / depth;
  });
}

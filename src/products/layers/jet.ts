// The low-level jet: a maximum of speed that is 2 m/s and 25% faster than the minimum above it (Baas et al. 2009),
// sought at the heights that Bonner (1968) used.
import type { JetReason } from "../../profile/layer-fields.ts";
import type { WindLevel } from "../../profile/model.ts";
import { heightError, type LayerHeight, localMaxima, vertexOf } from "./search.ts";
import { isGood } from "./shear.ts";

/** Metres. */
const [HIGHEST_CORE, HIGHEST_MINIMUM] = [1500, 3000];
/** Of the core over the minimum: in m/s, as a factor, and in standard errors of their difference. */
const FALL_OFF = { speed: 2, ratio: 1.25, errors: 3 };
/** So many levels in a row must be that slow, since the least of many noisy speeds is always low. */
const SLOW_LEVELS = 2;

export interface Jet extends LayerHeight {
  readonly speed: number;
  readonly speedError: number;
}

/** Of several jets, the fastest. */
export function findJet(levels: readonly WindLevel[]): Jet | JetReason {
  const winds: { height: number; value: number; error: number }[] = [];
  for (const level of levels) {
    if (level.height > HIGHEST_MINIMUM) break;
    if (isGood(level)) winds.push({ height: level.height, value: level.speed, error: level.speedError ?? 0 });
  }
  if (winds.length < 3 || winds[1].height > HIGHEST_CORE) return "too-few-levels";
  let best: Jet | undefined;
  for (const i of localMaxima(winds)) {
    const core = winds[i];
    if (core.height > HIGHEST_CORE || core.value <= (best?.speed ?? 0)) continue;
    let slowLevels = 0;
    for (let above = i + 1; slowLevels < SLOW_LEVELS && winds[above]?.value <= core.value; above++) {
      const { value, error } = winds[above];
      const needed = Math.max(FALL_OFF.speed, FALL_OFF.errors * Math.hypot(core.error, error));
      slowLevels = core.value - value >= needed && core.value >= FALL_OFF.ratio * value ? slowLevels + 1 : 0;
    }
    // A ripple on the upper flank of a faster wind is no core.
    if (slowLevels < SLOW_LEVELS || winds.some(({ value }, other) => other < i && value > core.value)) continue;
    const { height, spacing } = vertexOf(winds[i - 1], core, winds[i + 1]);
    // The core may as well lie at any level nearby whose speed is the same within the errors.
    let [weights, squares] = [0, 0];
    for (const other of winds) {
      if (other.height > 2 * height) break;
      const weight = Math.exp((-0.5 * (core.value - other.value) ** 2) / (core.error ** 2 + other.error ** 2)) || 0;
      weights += weight;
      squares += weight * (other.height - height) ** 2;
    }
    const error = heightError(Math.sqrt(squares / weights) || 0, spacing);
    best = { height, error, speed: core.value, speedError: core.error };
  }
  return best ?? "no-maximum";
}

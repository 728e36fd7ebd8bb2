// The wind changes little from level to level, and a wrong echo brings a jump with it. So a doubted level that joins
// sound ones is likelier sound, and one that breaks from them is likelier wrong. This is a chain of those two states.
import { DIFFERENT_WIND, W_DIFFUSION, WIND_DIFFUSION } from "../../atmosphere.ts";
import { riskOfError } from "../../profile/confidence.ts";
import { hypot, sortedMedian } from "../../statistics.ts";
import type { WindSolution } from "../types.ts";

/** The probability that a level takes its state from the one below, since troubles lie in layers. */
const PERSISTENCE = 0.7;
/** The probability that there is no jump where a trouble begins or ends. */
const SMOOTH_EDGE = 0.15;
/**
 * The weights of a smooth step and of a jump within a trouble. One that shows no signs is soon over, and one that
 * does, as birds do, may go on as smoothly as the wind or jump about. Signs count in full from the risk `shown`.
 */
const WITHIN = { smooth: 0.8, smoothIfShown: 0.95, jump: 0.2, shown: 0.1 };
/** m/s by which a wrong echo moves each horizontal component, and w. */
const JUMP = { horizontal: 2 * DIFFERENT_WIND, vertical: 1 };
/** The share of the usual change that is left once the shear of the levels around is taken out. */
const UNFORESEEN = 0.25;
/** Shear layers give the changes Student's t with so few degrees of freedom. */
const FREEDOM = 3;
/** Steps on each side whose median is the shear. */
const REACH = 2;
/** The shares of the sound steps that are a shear layer, as sharp as any jump, and that are like one step beside them. */
const SHEARED = { alone: 0.004, likeNext: 0.1 };

/** The density of a change in `count` components, but for a factor that depends on `count` alone. */
function density(squared: number, variance: number, count: number): number {
  return Math.exp(-((FREEDOM + count) * Math.log(1 + squared / (FREEDOM * variance)) + count * Math.log(variance)) / 2);
}

/** [level]: the likelihood of a jump from the level below, against that of the wind's own change. */
function jumpRatios(levels: readonly WindSolution[]): number[] {
  const [uShears, vShears] = (["u", "v"] as const).map((part) =>
    levels.map(({ wind, height }, i) =>
      i ? (wind[part] - levels[i - 1].wind[part]) / (height - levels[i - 1].height) : 0,
    ),
  );
  const near = new Float64Array(2 * REACH);
  const usualOf = (shears: readonly number[], index: number): number => {
    let count = 0;
    for (let i = Math.max(index - REACH, 1); i <= index + REACH && i < levels.length; i++)
      if (i !== index) near[count++] = shears[i];
    return count > 1 ? sortedMedian(near, count) : 0;
  };
  return levels.map(({ height, wind, scatterer }, i) => {
    if (i === 0) return 1;
    const below = levels[i - 1];
    const rise = height - below.height;
    const errors = (wind.uVariance + wind.vVariance + below.wind.uVariance + below.wind.vVariance) / 2;
    const variance = errors + UNFORESEEN * WIND_DIFFUSION * rise;
    const given = (u: number, v: number, spread: number): number =>
      density(rise ** 2 * ((uShears[i] - u) ** 2 + (vShears[i] - v) ** 2), variance + spread ** 2, 2);
    // A jet leans into its peak over several steps, each of which is within about half of the next.
    const like = (next: number): number => {
      const [u, v] = [uShears[next] ?? 0, vShears[next] ?? 0];
      return given(u, v, (rise * hypot(u, v)) / 4);
    };
    const [u, v] = [usualOf(uShears, i), usualOf(vShears, i)];
    const jump = given(u, v, JUMP.horizontal);
    const { likeNext } = SHEARED;
    // A shear layer shows itself by the levels that go on beyond it.
    const alone = i > 1 && i < levels.length - 1 ? SHEARED.alone : 0;
    const sound = (1 - 2 * likeNext) * given(u, v, 0) + likeNext * (like(i - 1) + like(i + 1)) + alone * jump;
    const ofW = (wind.w - below.wind.w) ** 2;
    const wVariance = wind.wVariance + below.wind.wVariance + UNFORESEEN * W_DIFFUSION * rise;
    const vertical = density(ofW, wVariance + JUMP.vertical ** 2, 1) / density(ofW, wVariance, 1);
    // Birds fly level, so half of the jumps leave w as it is.
    const hasW = scatterer === "air" && below.scatterer === "air" && !Number.isNaN(vertical);
    return (jump / sound) * (hasW ? (1 + vertical) / 2 : 1) || 1;
  });
}

/** [level]: the risk that each wind is wrong, given each one's own `risks` and the steps between them. */
export function risksAlongHeight(levels: readonly WindSolution[], risks: readonly number[]): number[] {
  const jumps = jumpRatios(levels);
  /** The weights of the ways into a level: from sound to wrong, from wrong to sound and to wrong, against sound to sound. */
  const ways = risks.map((risk, i) => {
    const begins = (1 - PERSISTENCE) * risk;
    const stays = PERSISTENCE + begins;
    const edge = (SMOOTH_EDGE + (1 - SMOOTH_EDGE) * jumps[i]) / (1 - begins);
    const signs = Math.min(risk / WITHIN.shown, 1);
    const within =
      ((1 - signs) * WITHIN.smooth + signs * (WITHIN.smoothIfShown + WITHIN.jump * jumps[i])) / (1 - begins);
    return { begins: begins * edge, ends: (1 - stays) * edge, stays: stays * within };
  });
  // Both passes carry the ratio of wrong to sound.
  const ratios = risks.map((risk) => risk / (1 - risk));
  for (let i = 1; i < levels.length; i++)
    ratios[i] = (ways[i].begins + ratios[i - 1] * ways[i].stays) / (1 + ratios[i - 1] * ways[i].ends);
  for (let i = levels.length - 1, above = 1; i >= 0; i--) {
    ratios[i] *= above;
    above = (ways[i].ends + above * ways[i].stays) / (1 + above * ways[i].begins);
  }
  // A wrong echo may still land near the wind.
  const farOff = riskOfError(2 * JUMP.horizontal ** 2, 1);
  return ratios.map((ratio) => (farOff * ratio) / (1 + ratio));
}

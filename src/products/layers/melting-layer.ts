// The melting layer, where the fall speed drops from rain's to snow's and the echo does not fade (White et al. 2002),
// and the kind of precipitation at each level.
import type { Flag } from "../../profile/flags.ts";
import type { MeltingLayerReason } from "../../profile/layer-fields.ts";
import type { WindLevel } from "../../profile/model.ts";
import {
  type EarlierLayer,
  heightError,
  isContinuous,
  type LayerHeight,
  median,
  type Point,
  rangeCorrected,
} from "./search.ts";

/** Fall speeds at sea level, in m/s. Rimed snow and the lightest rain lie between the two. */
const [FASTEST_SNOW, SLOWEST_RAIN] = [2.5, 3];
/** m/s. A slower echo may be sinking air's. */
const SLOWEST_SNOW = 0.5;
/** m/s, from White et al. */
const LEAST_STEP = 1.5;
/** Metres under the step in which the rain is measured. */
const RAIN_DEPTH = 600;
/** Metres from the middle of a melting layer to its top and its base. */
const MELTING_REACH = 250;
/** Metres between the levels on the two sides of the step. */
const WIDEST_GAP = 1000;
/** dB under the rain's echo. Drops that are slow because they are small, as at the top of warm rain, are far weaker. */
const GREATEST_FADING = 3;
/** Metres. Drizzle falls as slowly as snow, but from shallower clouds. */
const DEEPEST_DRIZZLE = 1500;
/** Fall speed goes as the air's density to the power -0.4 (Foote and du Toit 1969); this is 9.6 km over 0.4. */
const SPEED_SCALE_HEIGHT = 24_000;

/** The value is the fall speed as it would be at sea level. */
export interface FallingLevel extends Point {
  readonly level: WindLevel;
  /** dB */
  readonly reflectivity: number;
}

/** Flags of an echo that may be noise, an alias or a bird. */
const DOUBTFUL: readonly Flag[] = ["weak-echo", "ambiguous", "point-targets"];

/** `altitude` is the site's. */
export function fallingLevelsOf(levels: readonly WindLevel[], altitude: number): FallingLevel[] {
  const falling: FallingLevel[] = [];
  for (const level of levels) {
    const { height, fallSpeed, precipitationSnr, flags } = level;
    if (fallSpeed === null || height <= 0 || flags.some((flag) => DOUBTFUL.includes(flag))) continue;
    const value = fallSpeed * Math.exp(-(altitude + height) / SPEED_SCALE_HEIGHT);
    falling.push({ height, value, level, reflectivity: rangeCorrected(precipitationSnr ?? Number.NaN, height) });
  }
  return falling;
}

const isRain = ({ value }: Point): boolean => value >= SLOWEST_RAIN;
const isSnow = ({ value }: Point): boolean => value >= SLOWEST_SNOW && value <= FASTEST_SNOW;

/** The lowest step from rain to snow. The height is where the fall speed is halfway between the two. */
export function findMeltingLayer(
  falling: readonly FallingLevel[],
  earlier?: EarlierLayer,
): LayerHeight | MeltingLayerReason {
  let reason: MeltingLayerReason = falling.length > 0 ? "no-transition" : "no-precipitation";
  for (let i = 1; i + 2 < falling.length; i++) {
    if (!isRain(falling[i]) || isRain(falling[i + 1]) || isRain(falling[i + 2])) continue;
    const bottom = Math.min(falling[i].height - RAIN_DEPTH, falling[i - 1].height);
    const below = falling.slice(0, i + 1).filter(({ height }) => height >= bottom);
    // Snow has only snow above it, so all those levels count.
    const [rain, snow] = [below, falling.slice(i + 1)].map((side) => median(side.map(({ value }) => value)));
    if (rain < SLOWEST_RAIN || snow > FASTEST_SNOW || snow < SLOWEST_SNOW || rain - snow < LEAST_STEP) continue;
    const half = (rain + snow) / 2;
    let last = i;
    while (falling[last].value < half) last--;
    while (falling[last + 1].value >= half) last++;
    const [low, high] = [falling[last], falling[last + 1]];
    const spacing = high.height - low.height;
    if (spacing > WIDEST_GAP) continue;
    const slope = (low.value - high.value) / spacing;
    const height = low.height + (low.value - half) / slope;
    // Without a power the comparison is false, and the fall speed alone decides.
    const rainEcho = median(below.map(({ reflectivity }) => reflectivity));
    if (Math.max(low.reflectivity, high.reflectivity) < rainEcho - GREATEST_FADING) reason = "no-bright-band";
    else if (!isContinuous(height, earlier)) reason = "discontinuous";
    else {
      // The standard deviation of the Gaussian gradient that has this peak and makes this step.
      const thickness = Math.min((rain - snow) / slope / Math.sqrt(2 * Math.PI), WIDEST_GAP);
      return { height, error: heightError(thickness / 2, spacing) };
    }
  }
  return reason;
}

/** Slow precipitation that reaches down to the lowest echo, and is too deep to be drizzle. */
function isSnowfall(falling: readonly FallingLevel[], levels: readonly WindLevel[]): boolean {
  const snow = falling.filter(isSnow);
  if (snow.length <= falling.length / 2 || falling.some(isRain)) return false;
  const echoesBelow = levels.filter(({ height, quality }) => height < snow[0].height && quality !== "missing");
  return echoesBelow.length <= 2 && snow[snow.length - 1].height - snow[0].height > DEEPEST_DRIZZLE;
}

/** Sets `precipitation` where the fall speed, and the height of a present or recent melting layer, leave no doubt. */
export function classifyPrecipitation(
  levels: readonly WindLevel[],
  falling: readonly FallingLevel[],
  meltingHeight: number | undefined,
): void {
  for (const level of levels) level.precipitation = null;
  const snowLine = meltingHeight ?? (isSnowfall(falling, levels) ? 0 : Number.POSITIVE_INFINITY);
  for (const one of falling) {
    // Within the melting layer the fall speed lies between the two, and the height alone decides.
    const isMelting = meltingHeight !== undefined && Math.abs(one.height - meltingHeight) < MELTING_REACH;
    const [kind, fits] = one.height < snowLine ? (["rain", isRain] as const) : (["snow", isSnow] as const);
    if (isMelting || fits(one)) one.level.precipitation = kind;
  }
}

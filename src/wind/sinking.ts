// A lone echo that sinks is precipitation, even where no echo of the air lies beside it to say so.
import { wavelengthOf } from "../observation/dwell.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import type { InvertedLevel } from "../retrieval/inversion/invert-winds.ts";
import { FASTEST_SINKING } from "../spectra/precipitation.ts";

/** Snow falls at about 1 m/s. Air does not sink so fast, on average, through so many metres. */
const SNOW = { speed: 0.7, depth: 1000 };
/** Metres. At longer wavelengths snow is no match for the air's echo, and mountain waves do sink like that. */
const LONGEST_WAVELENGTH = 1;

const FALLING = FLAG_BITS.rain | FLAG_BITS["precipitation-only"];

/** The air's own echo was identified by the precipitation beside it. */
function isKnownAir({ flags }: InvertedLevel): boolean {
  return (flags & FALLING) === FLAG_BITS.rain;
}

export function flagSinkingEchoes(levels: readonly InvertedLevel[]): void {
  let run: InvertedLevel[] = [];
  const closeRun = (): void => {
    const isDeep = run.length > 1 && run[run.length - 1].height - run[0].height >= SNOW.depth;
    for (const level of run) {
      const canBeSnow = isDeep && wavelengthOf(level.samples[0].profile.beam.dwells[0]) < LONGEST_WAVELENGTH;
      if (canBeSnow || level.wind.w + Math.sqrt(level.wind.wVariance) < -FASTEST_SINKING) level.flags |= FALLING;
    }
    run = [];
  };
  for (const level of levels) {
    // What the path took for precipitation must fall, or some beam followed the air.
    if (level.flags & FLAG_BITS["precipitation-only"] && level.wind.w > -SNOW.speed / 2)
      level.flags |= FLAG_BITS.ambiguous;
    if (level.wind.w < -SNOW.speed && !isKnownAir(level)) run.push(level);
    else if (!Number.isNaN(level.wind.w)) closeRun();
  }
  closeRun();
}

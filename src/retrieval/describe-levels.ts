// Adds to each level what its echoes say besides the wind: their strength, precipitation, and turbulence.
import type { Vector } from "../geometry/vector.ts";
import { durationOf } from "../observation/dwell.ts";
import type { Dwell } from "../observation/model.ts";
import { turbulenceOf } from "../products/turbulence/turbulence.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import { orNull, windLevel } from "../profile/level.ts";
import type { WindLevel } from "../profile/model.ts";
import { toDecibels } from "../statistics.ts";
import type { InvertedLevel } from "./inversion/invert-winds.ts";
import { nearerGate } from "./inversion/sampling.ts";

/** The mean of those of the values added that are finite. */
class Mean {
  #sum = 0;
  #count = 0;

  add(value: number): void {
    if (!Number.isFinite(value)) return;
    this.#sum += value;
    this.#count++;
  }

  get value(): number {
    return this.#sum / this.#count;
  }
}

/** Per second, from the levels on either side that have a wind; zero if there is none. */
function shearAt(levels: readonly InvertedLevel[], index: number): Vector {
  const withWind = (near: number): InvertedLevel =>
    near >= 0 && near < levels.length && !Number.isNaN(levels[near].wind.u + levels[near].wind.v)
      ? levels[near]
      : levels[index];
  const below = withWind(index - 1);
  const above = withWind(index + 1);
  const rise = above.height - below.height;
  return rise > 0 ? [(above.wind.u - below.wind.u) / rise, (above.wind.v - below.wind.v) / rise, 0] : [0, 0, 0];
}

/** The dwell as one spectrum saw it. A block that the instrument averaged does not say how long its spectra took. */
function asOneSpectrum(dwell: Dwell): Dwell {
  const duration = "averaged" in dwell && dwell.averaged ? undefined : durationOf(dwell) || undefined;
  return duration === dwell.duration ? dwell : { ...dwell, duration };
}

function addTurbulence(output: WindLevel, { samples, wind }: InvertedLevel, shear: Vector): void {
  const observed = new Mean();
  const turbulent = new Mean();
  const dissipation = new Mean();
  const cn2 = new Mean();
  const motion: Vector = [wind.u, wind.v, wind.w || 0];
  for (const sample of samples) {
    const { beam, spread, snr } = sample.profile;
    const gate = nearerGate(sample);
    const dwell = asOneSpectrum(beam.dwells[0]);
    const found = turbulenceOf({
      dwell,
      point: beam.points[gate],
      wind: motion,
      shear,
      variance: spread[gate],
      snr: snr[gate],
    });
    observed.add(spread[gate]);
    // Negative remainders are kept until here: dropping them would bias the mean upward.
    turbulent.add(found.turbulentVariance);
    dissipation.add(found.dissipationPerCubedWidth);
    cn2.add(found.cn2);
  }
  const turbulentWidth = Math.sqrt(Math.max(turbulent.value, 0));
  output.width = orNull(Math.sqrt(Math.max(observed.value, 0)));
  output.turbulentWidth = orNull(turbulentWidth);
  output.dissipationRate = orNull(dissipation.value * turbulentWidth ** 3);
  output.cn2 = orNull(cn2.value);
}

export function describeLevels(levels: readonly InvertedLevel[]): WindLevel[] {
  return levels.map((level, index) => {
    const { height, wind, flags, samples } = level;
    const isPrecipitation = flags & FLAG_BITS["precipitation-only"];
    const output = windLevel(height, isPrecipitation ? { ...wind, w: Number.NaN } : wind, flags);
    const snr = new Mean();
    const fallSpeed = new Mean();
    for (const sample of samples) {
      snr.add(sample.profile.snr[nearerGate(sample)]);
      fallSpeed.add(sample.profile.fallSpeed[nearerGate(sample)]);
    }
    output.snr = orNull(toDecibels(snr.value));
    output.fallSpeed = orNull(isPrecipitation ? -wind.w : fallSpeed.value);
    if (!isPrecipitation) addTurbulence(output, level, shearAt(levels, index));
    return output;
  });
}

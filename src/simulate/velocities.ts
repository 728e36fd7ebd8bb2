// What an instrument that keeps only moments reports for a gate: its strongest echo, aliased, with a random error.
import { nearestAlias } from "../statistics.ts";
import type { Random } from "./random.ts";
import { type Diffuse, type GateSignal, integrationGain, type Recording } from "./signal.ts";
import { sweepsOf } from "./spectrum.ts";

/** An echo as reported, with one standard error of its frequency. */
export interface Reported extends Diffuse {
  readonly error: number;
  readonly isAliased: boolean;
}

/** The Hann window's own width in bins, and the factor by which it raises the variance of a sum over bins. */
const HANN_WIDTH = Math.sqrt(1 / 3);
const HANN_VARIANCE = 35 / 18;
/** Moments are taken over this many standard deviations in all. */
const PEAK_SPAN = 6;

/** Riddle's threshold of detection, as a linear SNR. */
function threshold({ bins, averages }: Recording): number {
  return (25 * Math.sqrt(Math.max(0.5, averages - 2.3125 + 170 / bins))) / (bins * averages);
}

/** Undefined where nothing is detected. */
export function drawMoments(gate: GateSignal, recording: Recording, random: Random): Reported | undefined {
  const { bins, averages, coherentIntegrations } = recording;
  const echoes = [...gate.diffuse, ...gate.coherent.flatMap((signal) => sweepsOf(signal, recording))].map((echo) => ({
    power: echo.power * integrationGain(echo.frequency, coherentIntegrations),
    frequency: echo.frequency,
    width: Math.hypot(echo.width, HANN_WIDTH / bins),
  }));
  if (echoes.length === 0) return undefined;
  const { power, frequency, width } = echoes.reduce((best, echo) =>
    echo.power / echo.width > best.power / best.width ? echo : best,
  );
  // The echo's own fading, its beat with the noise, and the noise under the peak (after Doviak and Zrnić).
  const variance =
    width / (4 * Math.sqrt(Math.PI)) +
    (2 * width ** 2) / power +
    Math.min(1, PEAK_SPAN * width) ** 3 / (12 * power ** 2);
  const error = Math.sqrt((HANN_VARIANCE * variance) / (bins * averages));
  const measured = frequency + error * random.normal();
  if (!(power > threshold(recording))) return undefined;
  return { power, frequency: nearestAlias(measured, 1), width, error, isAliased: Math.abs(measured) > 0.5 };
}

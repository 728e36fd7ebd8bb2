// Sorts a period's IQ into recordings that can be pooled, and picks out the usable ones for each gate.
import { BraggwindError } from "../../../errors.ts";
import type { Series } from "../../../kernel/correlation.ts";
import type { Kernels } from "../../../kernel/load.ts";
import { withSpectra } from "../../../kernel/spectra-batch.ts";
import { wavelengthOf } from "../../../observation/dwell.ts";
import type { Dwell, IqDwell } from "../../../observation/model.ts";
import type { WindSettings } from "../../../options/retrieval.ts";
import { FLAG_BITS } from "../../../profile/flags.ts";
import { estimateSpectra } from "../../../spectra/estimate.ts";
import { fromDecibels, median, toDecibels } from "../../../statistics.ts";
import { type GateSeries, gateSeries } from "./series.ts";
import { type Survey, surveyOf } from "./survey.ts";

/** The dwells of one time, one for each receiver. */
export type Recording = readonly IqDwell[];

/** One gate of one recording that has an echo. */
export interface Echo extends Survey {
  /** [receiver] */
  readonly series: readonly Series[];
}

export interface GateEchoes {
  readonly echoes: readonly Echo[];
  readonly flags: number;
  /** dB, of those echoes; NaN without any. */
  readonly snr: number;
}

/** Eight blocks of eight samples: the least from which a correlation and its scatter can be had. */
const FEWEST_SAMPLES = 64;
/** Clear air has a kurtosis of 2, and passes this only if a dwell holds few fading times. */
const TRANSIENT_KURTOSIS = 3.2;
/** Within a dwell the air's power seldom swells by this factor, or by this many deviations of its fading. */
const TRANSIENT_SWELL = { factor: 3.5, deviations: 4 };
/** A wind that was seen in less than this share of a period's recordings may not be the period's. */
const LEAST_SHARE = 0.4;

export function unsuitable(technique: string, lack: string): BraggwindError {
  return new BraggwindError("invalid-data", `The ${technique} technique needs ${lack}.`, { field: "technique" });
}

export function iqDwellsOf(dwells: readonly Dwell[], technique: string): IqDwell[] {
  return dwells.map((dwell) => {
    if (!("iq" in dwell)) {
      const found = "spectra" in dwell ? "spectra" : "velocities";
      throw unsuitable(technique, `time series (iq), but the dwell at ${dwell.time} holds ${found}`);
    }
    if (dwell.iq.shape[1] >= FEWEST_SAMPLES) return dwell;
    throw unsuitable(
      technique,
      `${FEWEST_SAMPLES} samples in a gate, but the dwell at ${dwell.time} has ${dwell.iq.shape[1]}`,
    );
  });
}

/** Equal for dwells whose correlations can be pooled. */
export function setupOf(dwell: IqDwell): string {
  const { transmitter, receiver, beamOrigin, azimuth, elevation, ranges, sampleInterval, fringes } = dwell;
  return JSON.stringify([
    transmitter,
    receiver,
    beamOrigin,
    azimuth,
    elevation,
    ranges,
    sampleInterval,
    wavelengthOf(dwell),
    fringes,
  ]);
}

/** [gate], linear: the power of the spectrum over that of its noise, as the Doppler technique finds it. */
function snrOf(kernels: Kernels, dwell: IqDwell, settings: WindSettings): number[] {
  const estimated = estimateSpectra(kernels, dwell, { ...settings, transientFilter: false }).dwell;
  const { spectra, averages = 1 } = estimated;
  const [gates, bins] = spectra.shape;
  const order = Array.from({ length: gates }, (_, gate) => gate);
  const input = { dwells: [estimated], order, averages, windowVariance: 0, correlationLength: 1 };
  const noises = withSpectra(kernels, input, (batch) => batch.noises);
  return order.map((gate) => {
    let power = 0;
    for (let bin = 0; bin < bins; bin++) power += spectra.data[gate * bins + bin];
    return power / (bins * noises[gate]) - 1;
  });
}

function showsTarget(channels: readonly GateSeries[], powerScatter: number): boolean {
  const greatestSwell = Math.max(TRANSIENT_SWELL.factor, Math.exp(TRANSIENT_SWELL.deviations * powerScatter));
  return (
    median(channels.map(({ kurtosis }) => kurtosis)) > TRANSIENT_KURTOSIS ||
    median(channels.map(({ swell }) => swell)) > greatestSwell
  );
}

/** A function that gives a gate's echoes in recordings of one setup. */
export function echoFinder(
  kernels: Kernels,
  recordings: readonly Recording[],
  settings: WindSettings,
): (gate: number) => GateEchoes {
  const snrs = recordings.map((recording) => recording.map((dwell) => snrOf(kernels, dwell, settings)));
  const leastSnr = settings.minSnr === undefined ? Number.NEGATIVE_INFINITY : fromDecibels(settings.minSnr);
  return (gate) => {
    const valid = recordings.flatMap((recording, index) => {
      const channels = recording.flatMap((dwell) => gateSeries(dwell.iq, gate) ?? []);
      const snr = median(snrs[index].map((ofReceiver) => ofReceiver[gate]));
      return channels.length === recording.length ? [{ channels, snr }] : [];
    });
    const found = valid.flatMap(({ channels, snr }) => {
      const series = channels.map((channel) => channel.series);
      const survey = snr < leastSnr ? undefined : surveyOf(kernels, series);

      return survey ? [{ ...survey, series, snr, channels }] : [];
    });
    if (found.length === 0)
      return { echoes: [], flags: FLAG_BITS[valid.length ? "no-echo" : "no-data"], snr: Number.NaN };

    const powerScatter = median(found.map((echo) => echo.powerScatter));
    const clean = found.filter(({ channels }) => !(settings.transientFilter && showsTarget(channels, powerScatter)));
    const echoes = clean.length > 0 ? clean : found;
    let flags = clean.length < found.length ? FLAG_BITS.transient : 0;
    // Where half the recordings have a strong target, the rest probably have weak ones.
    if (2 * clean.length <= found.length) flags |= FLAG_BITS["point-targets"];
    if (settings.qualityControl && found.length < LEAST_SHARE * recordings.length) flags |= FLAG_BITS.unsteady;
    return { echoes, flags, snr: toDecibels(median(echoes.map((echo) => echo.snr))) };
  };
}

/** The radial velocity in m/s from each block of each echo, as [echo][block][1]. */
export function radialEstimates(echoes: readonly Echo[], dwell: IqDwell): Float64Array[][] {
  const perCycle = -wavelengthOf(dwell) / (2 * dwell.sampleInterval);
  return echoes.map(({ frequencies }) => frequencies.map((frequency) => Float64Array.of(perCycle * frequency)));
}

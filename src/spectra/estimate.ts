// IQ to Doppler spectra.
import { fieldError } from "../errors.ts";
import type { Kernels } from "../kernel/load.ts";
import { averagePeriodograms, FINDINGS, type Periodograms } from "../kernel/periodogram.ts";
import { rememberRecent } from "../kernel/periodogram-cache.ts";
import { wavelengthOf } from "../observation/dwell.ts";
import type { IqDwell, SpectraDwell, WindowName } from "../observation/model.ts";
import type { SpectraSettings } from "../options/retrieval.ts";
import { adoptCleaner, mayHoldBirds, slowTargetBins } from "./slow-targets.ts";
import { independentAverages, windowWeights } from "./window.ts";

/** m/s per bin that a default transform aims at: the width of the narrowest usual clear-air echo. */
const WANTED_RESOLUTION = 0.2;
/** A default transform leaves this many whole segments, for steady noise and for the transient filter... */
const WANTED_SEGMENTS = 8;
/** ...but first has enough bins to tell an echo from the noise beside it. */
const FEWEST_DEFAULT_BINS = 64;
const MOST_DEFAULT_BINS = 2048;
/** Amplitudes within this factor of 1 have powers that float32 holds with 70 dB or more to spare either way. */
const PLAIN_AMPLITUDE = 2 ** 48;

export interface EstimatedSpectra {
  readonly dwell: SpectraDwell;
  /** [gate]: 1 where the filter removed a bird or an aircraft. */
  readonly transients: Uint8Array;
  /** The spectra times this are in the IQ's units, squared. It is 1 unless those would not fit in float32. */
  readonly powerUnit: number;
}

/** m/s from one end of the spectrum to the other. */
function velocitySpan(dwell: IqDwell): number {
  return wavelengthOf(dwell) / (2 * dwell.sampleInterval);
}

function defaultBins(dwell: IqDwell): number {
  const samples = dwell.iq.shape[1];
  const resolving = 2 ** Math.round(Math.log2(velocitySpan(dwell) / WANTED_RESOLUTION));
  const averaging = 2 ** Math.floor(Math.log2(samples / WANTED_SEGMENTS));
  return Math.min(samples, Math.max(FEWEST_DEFAULT_BINS, Math.min(resolving, averaging, MOST_DEFAULT_BINS)));
}

function transformLength(dwell: IqDwell, settings: SpectraSettings): number {
  const samples = dwell.iq.shape[1];
  const bins = settings.bins ?? dwell.bins ?? defaultBins(dwell);
  if (bins <= samples) return bins;
  const problem = `${bins} is more than the ${samples} samples in each gate of the dwell at ${dwell.time}`;
  throw fieldError(settings.bins === undefined ? "invalid-data" : "invalid-option", "bins", problem);
}

const segmentingFor = rememberRecent((samples: number, bins: number, overlap: number, name: WindowName) => {
  const hop = bins - Math.floor(bins * overlap);
  const segments = 1 + Math.floor((samples - bins) / hop);
  const window = windowWeights(name, bins);
  return { window, hop, segments, averages: independentAverages(window, hop, segments) };
});

/**
 * The kernel scales each gate by itself. This brings all to one unit, which it returns.
 * The median gate chooses the unit, so a gate of wild values costs only itself.
 */
function toCommonUnit({ spectra, scales }: Periodograms, bins: number): number {
  if (scales.every((scale) => scale === 1)) return 1;
  const sorted = scales.filter((scale, gate) => scale > 0 && spectra[gate * bins] > 0).sort();
  const typical = sorted[sorted.length >> 1] ?? 1;
  const common = typical > PLAIN_AMPLITUDE || typical < 1 / PLAIN_AMPLITUDE ? typical : 1;
  scales.forEach((scale, gate) => {
    if (scale === common) return;
    const spectrum = spectra.subarray(gate * bins, (gate + 1) * bins);
    const factor = Math.min((common / scale) ** 2, Number.MAX_VALUE);
    for (let bin = 0; bin < bins; bin++) spectrum[bin] *= factor;
    if (spectrum.includes(Number.POSITIVE_INFINITY)) spectrum.fill(Number.NaN);
  });
  return common ** -2;
}

/**
 * Averaged Doppler spectra of a dwell of IQ, in float32 with zero Doppler at floor(bins / 2).
 * White noise of power P gives P in every bin. A gate with a sample that is not finite is all NaN.
 *
 * @throws {BraggwindError} if the transform is longer than the series.
 */
export function estimateSpectra(kernels: Kernels, dwell: IqDwell, settings: SpectraSettings): EstimatedSpectra {
  const { iq, bins: _, ...header } = dwell;
  const [gates, samples] = iq.shape;
  const bins = transformLength(dwell, settings);
  const transform = (length: number): Periodograms & { averages: number } => {
    const { averages, ...segmenting } = segmentingFor(samples, length, settings.overlap, settings.window);
    const cleaning = { removesMean: settings.dcRemoval, removesTransients: settings.transientFilter };
    const velocityStep = velocitySpan(dwell) / length;
    return { ...averagePeriodograms(kernels, iq, { ...segmenting, ...cleaning, velocityStep }), averages };
  };
  const periodograms = transform(bins);
  const finerBins = mayHoldBirds(periodograms) ? slowTargetBins(bins, samples, velocitySpan(dwell)) : bins;
  if (finerBins > bins) adoptCleaner(periodograms, transform(finerBins), settings.window);
  const powerUnit = toCommonUnit(periodograms, bins);
  return {
    dwell: {
      ...header,
      duration: dwell.duration ?? samples * dwell.sampleInterval,
      spectra: { shape: [gates, bins], data: periodograms.spectra },
      averages: periodograms.averages,
      window: settings.window,
    },
    transients: new Uint8Array(periodograms.findings).map((finding) => finding & FINDINGS.filtered),
    powerUnit,
  };
}

import { loadKernels } from "../kernel/load.ts";
import type { Dwell } from "../observation/model.ts";
import { pickOptions } from "../options/definition.ts";
import { WIND_OPTIONS, type WindOptions, windSettings } from "../options/retrieval.ts";
import { estimationOf } from "../spectra/clean.ts";
import { estimateSpectra } from "../spectra/estimate.ts";

/** A function that turns a dwell of IQ into its much smaller spectra, as the retrieval would. Other techniques need the IQ. */
export async function spectraMaker(options: WindOptions): Promise<(dwell: Dwell) => Dwell> {
  const [kernels, settings] = [await loadKernels(), windSettings(pickOptions(WIND_OPTIONS, options))];
  const estimation = estimationOf(settings);
  return (dwell) =>
    "iq" in dwell && settings.technique === "doppler" ? estimateSpectra(kernels, dwell, estimation).dwell : dwell;
}

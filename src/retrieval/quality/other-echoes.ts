// What a level's echoes are, and what else its gates hold.
import { CERTAIN } from "../../spectra/echoes.ts";
import { nearerGate } from "../inversion/sampling.ts";
import { isFixedLine } from "../peaks/fixed-lines.ts";
import type { Peak, Sample, WindSolution } from "../types.ts";

/** The clear peaks in a sample's gate that are neither the air's nor the precipitation's. */
export function untakenPeaks(sample: Sample): Peak[] {
  const { beam, air, precipitation } = sample.profile;
  const gate = nearerGate(sample);
  return beam.peaks[gate].filter(
    (peak) => peak.significance >= CERTAIN && peak !== air[gate]?.echo.peak && peak !== precipitation[gate]?.echo.peak,
  );
}

/** Whether most of a level's echoes have one Doppler shift, as a calm gives them, but clutter too. */
export function restsOnLines({ samples }: WindSolution): boolean {
  return 2 * samples.filter(({ radial }) => isFixedLine(radial.echo.peak)).length > samples.length;
}

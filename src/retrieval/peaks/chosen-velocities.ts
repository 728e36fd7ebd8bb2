// The front end for velocities that were chosen one spectrum at a time, by an instrument or by the classic chain.
import { holdsVelocities, momentsOfSpectra, momentsOfVelocities } from "../../spectra/moments.ts";
import { consensusPeaks } from "./consensus.ts";
import { type FrontEnd, type Search, spectralPeaks } from "./spectral-peaks.ts";

const strongestPeaks: Search = (spectra, beam, velocityOffsets, settings) => {
  const drifts = velocityOffsets?.map((offset) => offset - spectra.velocityOffset);
  return consensusPeaks(beam, momentsOfSpectra(spectra, beam, settings), drifts, settings);
};

/** A beam of spectra among the others is searched as usual, unless the chain is the classic one. */
export const chosenPeaks: FrontEnd = (kernels, beam, velocityOffsets, settings) =>
  holdsVelocities(beam)
    ? consensusPeaks(beam, momentsOfVelocities(beam), velocityOffsets, settings)
    : spectralPeaks(
        kernels,
        beam,
        velocityOffsets,
        settings,
        settings.chain === "classic" ? strongestPeaks : undefined,
      );

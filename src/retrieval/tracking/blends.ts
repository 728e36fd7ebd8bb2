// Where some beams show a second echo beside the one that was taken, it is in the others too. In a beam that shows only
// one peak, and a stronger one, the two have merged, and the peak lies between them.
import { CERTAIN } from "../../spectra/echoes.ts";
import type { Layer } from "../layers.ts";
import type { BeamEchoes, Echo, Scatterer } from "../types.ts";

/** Two echoes merge when they are up to about this many of the merged peak's widths apart. */
const SEPARATION = 2.5;
/** A second echo that is weaker by more than this factor moves the first too little to matter. */
const NEGLIGIBLE = 4;

function withBlends(
  beams: readonly BeamEchoes[],
  layers: readonly Layer[],
  gains: readonly number[],
  scatterer: Scatterer,
): (Echo | undefined)[][] {
  const echoes = beams.map((beam) => beam[scatterer].slice());
  for (const { gates } of layers) {
    const lone: { beam: number; gate: number; echo: Echo; power: number }[] = [];
    let [sum, count] = [0, 0];
    for (const { beam, gate } of gates) {
      const echo = echoes[beam][gate];
      if (!echo || !(echo.peak.significance >= CERTAIN)) continue;
      const power = Math.log(echo.peak.snr) - gains[beam];
      const hasSecond = beams[beam].beam.peaks[gate].some(
        (peak) => peak !== echo.peak && peak.significance >= CERTAIN && NEGLIGIBLE * peak.snr > echo.peak.snr,
      );
      if (!hasSecond || echo.peak.suspicion) lone.push({ beam, gate, echo, power });
      else if (!Number.isNaN(power)) [sum, count] = [sum + power, count + 1];
    }
    for (const { beam, gate, echo, power } of lone) {
      const foreignShare = 1 - Math.exp(sum / count - power);
      const blendVariance = (SEPARATION * foreignShare) ** 2 * Math.max(echo.peak.spectralVariance, 0);
      if (foreignShare > 0) echoes[beam][gate] = { ...echo, blendVariance };
    }
  }
  return echoes;
}

/** Adds to each merged echo's error. `gains` is [beam], as logarithms. */
export function allowForBlends(
  beams: readonly BeamEchoes[],
  layers: readonly Layer[],
  gains: readonly number[],
): BeamEchoes[] {
  const [air, precipitation] = [
    withBlends(beams, layers, gains, "air"),
    withBlends(beams, layers, gains, "precipitation"),
  ];
  return beams.map(({ beam }, i) => ({ beam, air: air[i], precipitation: precipitation[i] }));
}

// The path also picks its way through pure noise. A peak in spectra is kept only where its evidence, and that of the
// gates beside it or of redundant beams, add up to more than noise can muster.

import { alongHeight, ECHO_LAYERS } from "../height-chain.ts";
import type { Layer } from "../layers.ts";
import { isFromSpectra } from "../peaks/gains.ts";
import type { BeamEchoes, Echo, Scatterer } from "../types.ts";

/** The odds that noise gains at a pick, and those lost across a gate without an echo. */
const TOLL = 1;
export const GAP_TOLL = 2;
/** The odds at which a pick is kept. */
const NEEDED = 3;

/** [beam][gate]: what redundant beams add, which is the evidence of all but the two strongest, that any u and v can fit. */
function supportAcross(beams: readonly BeamEchoes[], layers: readonly Layer[], scatterer: Scatterer): number[][] {
  const support = beams.map(({ air }) => air.map(() => 0));
  for (const { gates } of layers) {
    let count = 0;
    let sum = 0;
    let first = 0;
    let second = 0;
    for (const { beam, gate } of gates) {
      const odds = (beams[beam][scatterer][gate]?.evidence ?? Number.NaN) - TOLL;
      if (Number.isNaN(odds)) continue;
      count++;
      sum += odds;
      second = Math.max(second, Math.min(first, odds));
      first = Math.max(first, odds);
    }
    if (count > 3) for (const { beam, gate } of gates) support[beam][gate] = Math.max(sum - first - second, 0);
  }
  return support;
}

function supported(echoes: readonly (Echo | undefined)[], across: readonly number[]): (Echo | undefined)[] {
  const odds = echoes.map((echo) => (echo ? echo.evidence - TOLL : -GAP_TOLL));
  if (echoes.every((echo) => !echo)) return [...echoes];
  const chained = alongHeight(odds, ECHO_LAYERS);
  return echoes.map((echo, gate) =>
    echo && echo.evidence > 0 && chained[gate] + across[gate] > NEEDED ? echo : undefined,
  );
}

/** Precipitation falls through the gates, so it is never in one alone. */
function inLayers(echoes: readonly (Echo | undefined)[]): (Echo | undefined)[] {
  return echoes.map((echo, gate) => (echoes.length === 1 || echoes[gate - 1] || echoes[gate + 1] ? echo : undefined));
}

/** An instrument has weighed its own velocities against noise, so they all stay. */
export function dropUnsupported(beams: readonly BeamEchoes[], layers: readonly Layer[]): readonly BeamEchoes[] {
  const holdsSpectra = ({ beam }: BeamEchoes): boolean => isFromSpectra(beam);
  if (!beams.some(holdsSpectra)) return beams;
  const air = supportAcross(beams, layers, "air");
  const precipitation = supportAcross(beams, layers, "precipitation");
  return beams.map((echoes, i) =>
    holdsSpectra(echoes)
      ? {
          beam: echoes.beam,
          air: supported(echoes.air, air[i]),
          precipitation: inLayers(supported(echoes.precipitation, precipitation[i])),
        }
      : echoes,
  );
}

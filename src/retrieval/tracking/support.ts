// The path also picks its way through pure noise. A peak in spectra is kept only where its evidence, and that of the
// gates beside it or of redundant beams, add up to more than noise can muster.
import type { Layer } from "../layers.ts";
import type { BeamEchoes, Echo, Scatterer } from "../types.ts";

/** The odds at which an echo is beyond doubt. A strong echo vouches for its neighbours by no more. */
export const BEYOND_DOUBT = 8;
/** The odds that noise gains at a pick, and so are not passed on; and those lost across a gate or level without an echo. */
const TOLL = 1;
export const GAP_TOLL = 2;

/** For each of a run of odds, what those before it lend. */
export function lentFromBefore(odds: readonly number[], first = 0): number[] {
  let carried = first;
  return odds.map((own) => {
    const lent = carried;
    carried = Math.min(Math.max(carried + own, 0), BEYOND_DOUBT);
    return lent;
  });
}

/** [beam][gate]: what redundant beams add, which is the evidence of all but the two strongest, that any u and v can fit. */
function supportAcross(beams: readonly BeamEchoes[], layers: readonly Layer[], scatterer: Scatterer): Float64Array[] {
  const support = beams.map(({ air }) => new Float64Array(air.length));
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
      [first, second] = [Math.max(first, odds), Math.max(second, Math.min(first, odds))];
    }
    if (count > 3) for (const { beam, gate } of gates) support[beam][gate] = Math.max(sum - first - second, 0);
  }
  return support;
}

function supported(echoes: readonly (Echo | undefined)[], across: Float64Array): (Echo | undefined)[] {
  const odds = echoes.map((echo) => (echo ? echo.evidence - TOLL : -GAP_TOLL));
  const below = lentFromBefore(odds);
  const above = lentFromBefore(odds.toReversed()).reverse();
  return echoes.map((echo, gate) =>
    echo && echo.evidence > 0 && echo.evidence + below[gate] + above[gate] + across[gate] >= BEYOND_DOUBT
      ? echo
      : undefined,
  );
}

/** An instrument has weighed its own velocities against noise, so they all stay. */
export function dropUnsupported(beams: readonly BeamEchoes[], layers: readonly Layer[]): readonly BeamEchoes[] {
  const holdsSpectra = ({ beam }: BeamEchoes): boolean => beam.series.significance.length > 0;
  if (!beams.some(holdsSpectra)) return beams;
  const air = supportAcross(beams, layers, "air");
  const precipitation = supportAcross(beams, layers, "precipitation");
  return beams.map((echoes, i) =>
    holdsSpectra(echoes)
      ? {
          beam: echoes.beam,
          air: supported(echoes.air, air[i]),
          precipitation: supported(echoes.precipitation, precipitation[i]),
        }
      : echoes,
  );
}

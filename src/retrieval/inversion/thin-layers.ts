// A thin reflective layer draws a gate's echo to its own height, and in shear that gives another height's wind.
import { isVertical } from "../../geometry/beams.ts";
import { gateDepthOf, RANGE_DEVIATION } from "../../observation/dwell.ts";
import { isFaint } from "../averaging/faint-echoes.ts";
import type { WindSolution } from "../types.ts";
import { nearerGate } from "./sampling.ts";

export interface Layering {
  /** Metres by which the echo may be drawn from the level. */
  readonly shift: number;
  /** In 1/m: the gradient of the logarithm of power, as far as a thin layer in or beside the gate makes it. */
  readonly gradient: number;
}

/** Gates on each side within which a thin layer's echo falls to that of the air around it. */
const REACH = 3;

/** [-REACH … REACH]: the tilted beams' geometric mean power about a level, over the level's. 1 where no echo measures it. */
function powersAbout({ samples, scatterer }: WindSolution): number[] {
  const powers: number[] = [];
  for (let offset = -REACH; offset <= REACH; offset++) {
    let product = 1;
    let count = 0;
    // A few beams show a layer as well as the hundreds of a scan.
    for (let i = 0; offset !== 0 && i < samples.length && count < 8; i++) {
      const { profile, radial, bragg } = samples[i];
      const gate = nearerGate(samples[i]) + offset;
      const other = gate < 0 ? undefined : profile[scatterer][gate];
      if (!other || !(other.snr > 0 && radial.snr > 0) || isFaint(other) || isFaint(radial) || isVertical(bragg))
        continue;
      product *= other.snr / radial.snr;
      count++;
    }
    powers.push(count > 0 ? Math.exp(Math.log(product) / count) : 1);
  }
  return powers;
}

/** The share of a gate's echo that stands above the air on both sides of it, and so is a thin layer's. */
function layerShare(powers: readonly number[], gate: number): number {
  let below = powers[gate];
  let above = powers[gate];
  for (let i = 0; i < gate; i++) below = Math.min(below, powers[i]);
  for (let i = gate + 1; i < powers.length; i++) above = Math.min(above, powers[i]);
  return 1 - Math.max(below, above) / powers[gate];
}

/**
 * A Gaussian weighting in range of variance σ² is shifted by σ² d(ln P)/dz. A layer between two gates shows on one side
 * only, so the steeper side counts. An echo that is all a thin layer's may lie anywhere in its gate.
 */
export function layeringAt(level: WindSolution): Layering {
  const { profile, gate } = level.samples.find(({ bragg }) => !isVertical(bragg)) ?? level.samples[0];
  const { points, header } = profile.beam;
  const other = points[gate + 1] ?? points[Math.max(gate - 1, 0)];
  const spacing = Math.abs(other.height - points[gate].height);
  const depth = (gateDepthOf(header) * spacing) / Math.abs(other.range - points[gate].range);
  const powers = powersAbout(level);
  const gradient = Math.max(Math.abs(Math.log(powers[REACH - 1])), Math.abs(Math.log(powers[REACH + 1]))) / spacing;
  const share = layerShare(powers, REACH);
  const shift = Math.max((RANGE_DEVIATION * depth) ** 2 * gradient, (share * share * depth) / 2);
  const nearShare = Math.max(layerShare(powers, REACH - 1), share, layerShare(powers, REACH + 1));
  return { shift: Math.min(shift, depth / 2) || 0, gradient: nearShare * gradient || 0 };
}

// A thin reflective layer draws a gate's echo to its own height, and in shear that gives another height's wind.
import { isVertical } from "../../observation/beams.ts";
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
/** Instruments give whole decibels, so powers are often equal but for rounding, which differs between runtimes. */
const WEAKER = 1 - 1e-6;
const ABOUT = Array.from({ length: 2 * REACH + 1 });

/** [-REACH … REACH]: the tilted beams' geometric mean power about a level, over the level's. 1 where no echo measures it. */
function powersAbout({ samples, scatterer }: WindSolution): number[] {
  const products = ABOUT.map(() => 1);
  const counts = ABOUT.map(() => 0);
  for (const sample of samples) {
    const { profile, radial, bragg } = sample;
    if (!(radial.snr > 0) || isFaint(radial) || isVertical(bragg)) continue;
    const radials = scatterer === "air" ? profile.air : profile.precipitation;
    const first = nearerGate(sample) - REACH;
    for (let i = Math.max(-first, 0); i <= 2 * REACH && first + i < radials.length; i++) {
      const other = radials[first + i];
      // A few beams show a layer as well as the hundreds of a scan.
      if (!other || counts[i] === 8 || !(other.snr > 0) || isFaint(other)) continue;
      products[i] *= other.snr / radial.snr;
      counts[i]++;
    }
  }
  return products.map((product, i) => rootOf(product, counts[i]));
}

/** Square roots serve the usual numbers of beams, and are several times as quick as a power. */
function rootOf(product: number, count: number): number {
  if (count <= 2) return count < 2 ? product : Math.sqrt(product);
  return count === 4 ? Math.sqrt(Math.sqrt(product)) : Math.exp(Math.log(product) / count);
}

/** The share of a gate's echo that is a thin layer's. The air's own falls evenly in dB between the weakest gates on each side. */
function layerShare(powers: readonly number[], gate: number): number {
  let below = gate;
  let above = gate;
  for (let i = gate - 1; i >= 0; i--) if (powers[i] < WEAKER * powers[below]) below = i;
  for (let i = gate + 1; i < powers.length; i++) if (powers[i] < WEAKER * powers[above]) above = i;
  if (below === gate || above === gate) return 0;
  const air = powers[below] * (powers[above] / powers[below]) ** ((gate - below) / (above - below));
  return 1 - air / powers[gate];
}

/**
 * A Gaussian weighting in range of variance σ² is shifted by σ² d(ln P)/dz. A layer between two gates shows on one side
 * only, so the steeper side counts. A thin layer's echo comes from the layer itself, which lies
 * s / 2 + σ² ln(P_next / P) / s from a gate, toward the stronger of the gates that are s away.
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
  const variance = (RANGE_DEVIATION * depth) ** 2;
  const toLayer = Math.abs(
    spacing / 2 + (variance * Math.log(Math.max(powers[REACH - 1], powers[REACH + 1]))) / spacing,
  );
  const shift = Math.max(Math.min(variance * gradient, depth / 2), share * share * Math.min(toLayer, depth));
  const nearShare = Math.max(layerShare(powers, REACH - 1), share, layerShare(powers, REACH + 1));
  return { shift: shift || 0, gradient: nearShare * gradient || 0 };
}

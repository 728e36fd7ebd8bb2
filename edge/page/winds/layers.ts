// The layers of the chosen profile in words: each one's height, or why it has none.

import type { BoundaryLayerReason, JetReason, MeltingLayerReason } from "../../../src/internal.ts";
import type { WindProfile } from "../../../src/mod.ts";
import { create } from "../dom.ts";
import { measured } from "./numbers.ts";

const REASONS: Readonly<Record<BoundaryLayerReason | MeltingLayerReason | JetReason, string>> = {
  "too-few-levels": "too few levels to tell",
  precipitation: "hidden by precipitation",
  "turbulence-unknown": "the data show no turbulence to tell by",
  "no-peak": "no peak of reflectivity",
  "no-convection": "no convection",
  discontinuous: "too far from the last one",
  "no-precipitation": "no precipitation",
  "no-transition": "no change from rain to snow",
  "no-bright-band": "no bright band",
  "no-maximum": "no maximum of speed",
};

const NAMES = { boundaryLayer: "Boundary layer", meltingLayer: "Melting layer", jet: "Low-level jet" } as const;

export function layersOf(profile: WindProfile): HTMLElement[] {
  const speed = measured(profile.jetSpeed ?? null, 1, profile.jetSpeedError);
  return (Object.keys(NAMES) as (keyof typeof NAMES)[]).flatMap((layer) => {
    const height = measured(profile[`${layer}Height`] ?? null, 0, profile[`${layer}HeightError`]);
    const reason = profile[`${layer}Reason`];
    const found = height && `${layer === "jet" ? `${speed} m/s at ` : ""}${height} m`;
    const value = found ? create("dd", {}, found) : reason && create("dd", { className: "missing" }, REASONS[reason]);
    return value ? create("div", {}, create("dt", {}, NAMES[layer]), value) : [];
  });
}

// How the air can differ from an even echo in a wind that is the same across the beams. Heights are in metres.
import * as v from "valibot";
import type { OptionDefinitions } from "../options/definition.ts";
import { between } from "../schema.ts";
import { angle, readSwitch, switchOption, upTo } from "./fields.ts";

/** Thin horizontal layers that reflect more than the air around them. */
export interface LayerOptions {
  /** Their middles. Default: 0.4 of a gate's depth above a quarter, a half and three quarters of the way up the gates. */
  heights?: readonly number[];
  /** Default: 20. */
  depth?: number;
  /** dB by which a layer's reflectivity exceeds the air's. Default: 20. */
  overAir?: number;
}

/** A standing wave: w = amplitude sin(π height / depth) cos(2π distance / wavelength + phase). */
export interface LeeWaveOptions {
  /** m/s. Default: 1.5. */
  amplitude?: number;
  /** Default: 10,000. */
  wavelength?: number;
  /** Default: 6000. */
  depth?: number;
  /** The direction in which the distance from the site grows, in degrees from north. Default: 90. */
  azimuth?: number;
  /** Degrees. At 0 the strongest updraught is over the site. Default: 45. */
  phase?: number;
}

/** A convective boundary layer. */
export interface BoundaryLayerOptions {
  /** Its greatest depth. Default: 1500. */
  top?: number;
  /** dB by which the reflectivity peaks at its top. Default: 12. */
  overAir?: number;
  /** The convective velocity scale w*, in m/s. Default: 1.5. */
  convection?: number;
  /** Whether it grows in the morning and dies at dusk, by local solar time. Default: true. */
  daily?: boolean;
}

/** Each is off by default, and for the Doppler technique only. `true` switches one on with its defaults. */
export interface AirOptions {
  /** Sum each echo over its scatter volume, across which the height and the Bragg vector vary. */
  wideVolume?: boolean;
  layers?: boolean | LayerOptions;
  /** Aspect sensitivity, in degrees: reflectivity falls as exp(-sin² zenith angle / sin² aspectWidth). */
  aspectWidth?: number;
  leeWave?: boolean | LeeWaveOptions;
  /** Of the horizontal wind about the site, in 1/s. The air sinks to make up for it. */
  divergence?: number;
  boundaryLayer?: boolean | BoundaryLayerOptions;
}

/** The options that may be objects, with their defaults. */
export interface AirStructures {
  readonly layers: (Required<Omit<LayerOptions, "heights">> & Pick<LayerOptions, "heights">) | undefined;
  readonly leeWave: Required<LeeWaveOptions> | undefined;
  readonly boundaryLayer: Required<BoundaryLayerOptions> | undefined;
}

export const AIR_OPTIONS: OptionDefinitions<AirOptions> = {
  wideVolume: switchOption("Sum each echo over its scatter volume."),
  layers: switchOption("Add three thin reflective layers."),
  aspectWidth: {
    type: "number",
    least: 2,
    most: 90,
    summary: "Aspect sensitivity: degrees from the zenith at which the reflectivity is 1/e.",
  },
  leeWave: switchOption("Add a standing lee wave."),
  divergence: { type: "number", least: -0.01, most: 0.01, summary: "Divergence of the horizontal wind, in 1/s." },
  boundaryLayer: switchOption("Add a convective boundary layer with a daily cycle."),
};

const MOST_LAYERS = 32;

const layerSchema = v.strictObject({
  heights: v.optional(v.pipe(v.array(between(0, 1e6)), v.minLength(1), v.maxLength(MOST_LAYERS))),
  depth: v.optional(between(0.1, 1e4), 20),
  overAir: upTo(60, 20),
});
const leeWaveSchema = v.strictObject({
  amplitude: upTo(20, 1.5),
  wavelength: v.optional(between(100, 1e5), 10_000),
  depth: v.optional(between(500, 1e5), 6000),
  azimuth: angle(90),
  phase: angle(45),
});
const boundaryLayerSchema = v.strictObject({
  top: v.optional(between(50, 1e4), 1500),
  overAir: upTo(40, 12),
  convection: upTo(10, 1.5),
  daily: v.optional(v.boolean(), true),
});

export function airStructuresOf(options: AirOptions): AirStructures {
  return {
    layers: readSwitch(options, "layers", layerSchema),
    leeWave: readSwitch(options, "leeWave", leeWaveSchema),
    boundaryLayer: readSwitch(options, "boundaryLayer", boundaryLayerSchema),
  };
}

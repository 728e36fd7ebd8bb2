// The results. Velocities are in m/s, heights in metres above the site, and a missing value is null.

import type { DwellHeader, Link, Site } from "../observation/model.ts";
import type { Flag } from "./flags.ts";
import type { LevelLayerFields, ProfileLayerFields } from "./layer-fields.ts";
import type { TechniqueFields } from "./technique-fields.ts";
import type { EchoFields, StressFields } from "./turbulence-fields.ts";

/** Only a good level should be used unseen. A suspect one has values that failed a check; `flags` say which. */
export type Quality = "good" | "suspect" | "missing";

/** The mean wind of one period at one height. Each error is one standard error of that mean. */
export interface WindLevel extends TechniqueFields, LevelLayerFields, StressFields, EchoFields {
  height: number;
  /** Toward the east. */
  u: number | null;
  /** Toward the north. */
  v: number | null;
  /** Of the air, upward. */
  w: number | null;
  speed: number | null;
  /** Where the wind comes from, in degrees: north is 360, and 0 means calm. */
  direction: number | null;
  uError: number | null;
  vError: number | null;
  wError: number | null;
  speedError: number | null;
  /** Degrees. */
  directionError: number | null;
  quality: Quality;
  /**
   * The probability that the wind is within 3 m/s, or within three standard errors where `maxError` is above 1.5.
   * It is null without u and v, and absent from profiles that earlier releases stored.
   */
  confidence?: number | null;
  flags: Flag[];
  /** Mean over the beams used, in dB against the noise of the whole spectrum. */
  snr: number | null;
  /** Of precipitation, downward: through the air where w is known, and otherwise past the ground. */
  fallSpeed: number | null;
  /** The echo's spectral width, one standard deviation, as observed. With `precipitation-only` it is not the air's. */
  width: number | null;
  /** What is left of `width` without beam and shear broadening; 0 where they explain it all. */
  turbulentWidth: number | null;
  /** Of turbulent kinetic energy, in m²/s³. It is null where it is too small to measure. */
  dissipationRate: number | null;
  /** The structure parameter of the refractive index, in m^(-2/3), where the dwells have a calibration. */
  cn2: number | null;
  /** The standard deviation of w between the dwells of a vertical beam, without their noise. */
  wDeviation?: number | null;
  /** Of the precipitation's echo, in dB as `snr`. */
  precipitationSnr?: number | null;
  /** At VHF: the factor by which u and v were raised, since the tilted beams' echo came from nearer the zenith. */
  aspectFactor?: number | null;
  /** Of the horizontal wind, in 1/s, where a low cone of beams gives it. */
  divergence?: number | null;
  divergenceError?: number | null;
}

/** What a remote receiver's clock and oscillator were found to add, and what was therefore taken out. */
export interface ReceiverOffsets extends Link {
  /** The period's mean, in Hz. */
  frequencyOffset: number;
  /** Seconds by which echoes seemed late; null where only the frequency could be measured. */
  timeOffset: number | null;
}

/** A beam that was found faulty. */
export interface BeamFault extends Link {
  fault: "dead" | "stuck" | "reversed" | "mispointed";
  /** That the fault is this beam's and not another's. */
  probability: number;
}

/** The dwells behind a profile, and the radar's settings in them. */
export interface RadarRecord
  extends Pick<DwellHeader, "frequency" | "wavelength" | "pulseWidth" | "beamWidth" | "sampleInterval"> {
  dwellCount: number;
  /** Present if the instrument had already averaged them. */
  averaged?: true;
  /** Metres of height over which a level averages. */
  verticalResolution?: number;
  /** Absent for a scan. */
  beams?: Link[];
  /** Of merged modes, from the finest: each one's resolution, and its lowest and highest level. */
  modes?: { verticalResolution?: number; lowest: number; highest: number }[];
}

/** The winds of one averaging period in one mode. */
export interface WindProfile extends ProfileLayerFields {
  /** The first dwell's start, as ISO 8601 in UTC. */
  start: string;
  /** The last dwell's end. */
  end: string;
  mode: string | null;
  /** From the lowest up. */
  levels: WindLevel[];
  /** Why no level is good, in plain words; null if some level is. */
  note: string | null;
  /** Present where a remote receiver was corrected. */
  receivers?: ReceiverOffsets[];
  /** Present where a remote receiver's offsets were neither measured nor stated, so that any it has are in the wind. */
  uncheckedReceivers?: Link[];
  /** Present where a beam was found faulty. */
  faults?: BeamFault[];
  /** Absent from profiles that earlier releases stored. */
  radar?: RadarRecord;
  /** In a file that several runs have added to: the settings that made this one, where they are not the file's. */
  settings?: Record<string, unknown>;
}

/** The profiles file. */
export interface ProfilesDocument {
  format: "braggwind-profiles";
  version: 1;
  site: Site;
  /** The options that made the profiles, with the corrections of reading and the exclusions. */
  settings: Record<string, unknown>;
  /** Of braggwind. This and the next two are absent from files that earlier releases stored. */
  release?: string;
  /** The names of the radar's files, without their folders. */
  inputs?: string[];
  /** What the station file says under `about`. */
  about?: Record<string, string>;
  profiles: WindProfile[];
}

/** The echo in one gate of one dwell. */
export interface GateMoments {
  range: number;
  height: number;
  /** Mean noise power in one bin, on the scale of the spectra. */
  noise: number | null;
  /** dB against the noise of the whole spectrum. */
  snr: number | null;
  /** Radial, positive away. */
  velocity: number | null;
  velocityError: number | null;
  /** One standard deviation. */
  width: number | null;
  flags: Flag[];
}

export interface DwellMoments extends Link {
  time: string;
  mode: string | null;
  gates: GateMoments[];
}

/** The moments file. */
export interface MomentsDocument {
  format: "braggwind-moments";
  version: 1;
  site: Site;
  dwells: DwellMoments[];
}

/** What was rejected from a bin of a spectrum. The values are bits, so a bin can have several. */
export const BIN_MARKS = { clutter: 1, interference: 2, rain: 4 } as const;

/** One beam's mean spectra over a period, and what the retrieval made of them. */
export interface BeamSpectra extends Link {
  /** [gate], rising. */
  heights: number[];
  /** [bin], radial and rising. Velocities alias every `velocities.length` steps. */
  velocities: number[];
  /** [gate][bin], dB above the noise, before cleaning; NaN in a gate without data. */
  power: Float32Array;
  /** [gate][bin], sums of `BIN_MARKS`. */
  marks: Uint8Array;
  /** [gate], the radial velocity that went into the wind. It is unfolded, so it may lie outside `velocities`. */
  chosen: (number | null)[];
}

/** A profile with the spectra behind it. Dwells of velocities have no spectra, and so give no beams. */
export interface ExplainedProfile {
  profile: WindProfile;
  beams: BeamSpectra[];
}

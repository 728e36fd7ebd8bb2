// What a profile records of the radar behind it.
import { MOST_SWUNG_BEAMS } from "../observation/beams.ts";
import { LIGHT_SPEED, linkOf } from "../observation/dwell.ts";
import type { Dwell } from "../observation/model.ts";
import type { RadarRecord } from "../profile/model.ts";
import type { FinishedPeriod } from "../retrieval/doppler.ts";

const SETTINGS = ["frequency", "wavelength", "pulseWidth", "beamWidth", "sampleInterval"] as const;
/** Radars set their gates at most this many to a pulse's depth. */
const MOST_OVERSAMPLING = 4;

export function recordOf(dwells: readonly Dwell[]): RadarRecord {
  const [first] = dwells;
  const settings = SETTINGS.filter((name) => first[name] && !("detectionHeight" in first)).map((name) => [
    name,
    first[name],
  ]);
  return {
    dwellCount: dwells.length,
    ...("averaged" in first && first.averaged && { averaged: true }),
    ...Object.fromEntries(settings),
  };
}

/** The resolution is the depth of the pulse, or the gates' spacing if that is more, or if the pulse must be coded or acoustic. */
export function withGeometry(record: RadarRecord, { profile, stages }: FinishedPeriod): RadarRecord {
  const beams = stages?.peaks.beams ?? [];
  const gates = beams[0]?.points ?? profile.levels;
  const spacing = gates.length > 1 ? gates[1].height - gates[0].height : 0;
  const pulse = (LIGHT_SPEED * (beams[0]?.header.pulseWidth ?? 0)) / 2;
  const verticalResolution = pulse > MOST_OVERSAMPLING * spacing ? spacing : Math.max(pulse, spacing);
  return {
    ...record,
    ...(verticalResolution > 0 && { verticalResolution }),
    ...(beams.length > 0 && beams.length <= MOST_SWUNG_BEAMS && { beams: beams.map(({ header }) => linkOf(header)) }),
  };
}

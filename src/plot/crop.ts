// Leaves out what lies above a height, for instruments whose gates go on far beyond their echoes.
import { bisectRight } from "d3-array";
import type { BeamSpectra, WindProfile } from "../profile/model.ts";

export function profileBelow(profile: WindProfile, top: number): WindProfile {
  return { ...profile, levels: profile.levels.filter(({ height }) => height <= top) };
}

export function beamBelow(beam: BeamSpectra, top: number): BeamSpectra {
  const gates = bisectRight(beam.heights, top);
  const cells = gates * beam.velocities.length;
  return {
    ...beam,
    heights: beam.heights.slice(0, gates),
    chosen: beam.chosen.slice(0, gates),
    power: beam.power.subarray(0, cells),
    marks: beam.marks.subarray(0, cells),
  };
}

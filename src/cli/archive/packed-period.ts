// An analysed period as it crosses threads and lies in the spool: without what can be rebuilt, and with few objects.
import { placeGates } from "../../observation/beams.ts";
import type { Site } from "../../observation/model.ts";
import type { AnalysedPeriod } from "../../pipeline/processor.ts";
import type { BeamPeaks } from "../../retrieval/types.ts";

type PackedBeam = Omit<BeamPeaks, "points">;

export interface PackedPeriod {
  readonly period: Omit<AnalysedPeriod, "site">;
  readonly beams?: readonly PackedBeam[];
}

export function packPeriod({ site, ...period }: AnalysedPeriod): PackedPeriod {
  if (!("beams" in period)) return { period };
  const { beams, ...rest } = period;
  return { period: rest, beams: beams.map(({ points, ...beam }) => beam) };
}

export function unpackPeriod({ period, beams }: PackedPeriod, site: Site): AnalysedPeriod {
  const placed = beams?.map((beam): BeamPeaks => ({ ...beam, points: placeGates(beam.header, site).points }));
  return { ...period, site, ...(placed && { beams: placed }) } as AnalysedPeriod;
}

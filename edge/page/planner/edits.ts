// Changes to a layout's sites and beams that keep its links in step.
import { group, range } from "d3-array";
import {
  distanceBetween,
  endsOf,
  flatPlaceOf,
  heightsOf,
  movedSite,
  overridesTurns,
  type Position,
  remoteSites,
} from "../../../src/design/internal.ts";
import { LAYOUT_LIMITS, type Layout, type LayoutLink } from "../../../src/design/mod.ts";
import { pointing, wavelengthOf } from "../../../src/internal.ts";
import { BraggwindError } from "../../../src/mod.ts";

/** A narrow beam, and the links that see through it. */
export interface Beam {
  /** The name of the site that steers it. */
  readonly site: string;
  readonly isReceiving: boolean;
  readonly azimuth: number;
  readonly elevation: number;
  /** The sites at the other ends, each with the name of its link if it has one. */
  readonly ends: readonly { readonly site: string; readonly name?: string | undefined }[];
}

/** In wavelengths: a fan beam that is broad in elevation, so that it holds all gates. */
const RECEIVER_APERTURE = [1, 6];
/** The first two are at right angles, so that they measure different components of the wind. */
const BEARINGS = [90, 0, 225, 315, 135, 270, 45, 180];
/** As shares of the middle height: the baselines that are tried, and the least distance from another site. */
const RINGS = [1, 1.5, 0.5, 2];
const LEAST_GAP = 0.3;
/** Azimuth and elevation. The vertical and the usual four at 15° come first. */
const BEAM_CHOICES = [[0, 90], ...range(75, 0, -10).flatMap((up) => [0, 90, 180, 270].map((around) => [around, up]))];

function refuse(message: string): never {
  throw new BraggwindError("invalid-data", message);
}

export function keyOf({ site, isReceiving, azimuth, elevation }: Beam): string {
  return JSON.stringify([site, isReceiving, azimuth, elevation]);
}

export function beamsOf(layout: Layout): Beam[] {
  const singles = layout.links.map((link): Beam => {
    const { azimuth, elevation, name, beamOrigin } = link;
    const isReceiving = beamOrigin === "receiver";
    const ends = endsOf(layout, link);
    const [steering, other] = isReceiving ? ends.toReversed() : ends;
    return { site: steering.name, isReceiving, azimuth, elevation, ends: [{ site: other.name, name }] };
  });
  return [...group(singles, keyOf).values()].map((same) => ({ ...same[0], ends: same.flatMap(({ ends }) => ends) }));
}

export function withBeams(layout: Layout, beams: readonly Beam[]): Layout {
  const links = beams.flatMap(({ site, isReceiving, azimuth, elevation, ends }) =>
    ends.map(({ site: other, name }): LayoutLink => {
      const sites = isReceiving
        ? ({ transmitter: other, receiver: site, beamOrigin: "receiver" } as const)
        : { transmitter: site, receiver: other };
      return { name, ...sites, azimuth, elevation };
    }),
  );
  // A mode of recording that only restates the default would spoil the radar that grows from it.
  const { recording: _recording, ...plain } = layout;
  if (links.length <= LAYOUT_LIMITS.links) return { ...(overridesTurns(layout) ? layout : plain), links };
  return refuse(
    `That makes ${links.length} links, one for each beam and receiver. The limit is ${LAYOUT_LIMITS.links}.`,
  );
}

/** A link's name, such as "north", tells of its direction, so a beam that turns loses its links' names. */
export function withBeamChanged(layout: Layout, index: number, changes: Partial<Beam>): Layout {
  const beams = beamsOf(layout);
  const changed = { ...beams[index], ends: beams[index].ends.map(({ site }) => ({ site })), ...changes };
  if (changed.ends.length === 0) refuse("a beam needs at least one receiver");
  const twin = beams.findIndex((beam, i) => i !== index && keyOf(beam) === keyOf(changed));
  if (twin >= 0) refuse(`beam ${twin + 1} points that way already`);
  return withBeams(layout, beams.with(index, changed));
}

/** The first of the usual directions that is free, heard by the same sites as the first beam. */
export function withNewBeam(layout: Layout): Layout {
  const beams = beamsOf(layout);
  const isFree = ([azimuth, elevation]: number[]): boolean =>
    !beams.some((beam) => beam.elevation === elevation && (elevation === 90 || beam.azimuth === azimuth));
  const [azimuth, elevation] = BEAM_CHOICES.find(isFree) ?? BEAM_CHOICES[0];
  return withBeams(layout, [
    ...beams,
    { ...beams[0], azimuth, elevation, ends: beams[0].ends.map(({ site }) => ({ site })) },
  ]);
}

export function withoutBeam(layout: Layout, index: number): Layout {
  return withBeams(layout, beamsOf(layout).toSpliced(index, 1));
}

/** It hears every beam of the first transmitter, from as far out as the middle height and clear of the other sites. */
export function withNewReceiver(layout: Layout): Layout {
  const { sites } = layout;
  if (sites.length >= LAYOUT_LIMITS.sites) refuse(`A layout may have at most ${LAYOUT_LIMITS.sites} sites.`);
  const [transmitter] = endsOf(layout, layout.links[0]);
  const centre = flatPlaceOf(layout, transmitter);
  const heights = heightsOf(layout);
  const middle = heights[heights.length >> 1];
  const places = RINGS.flatMap((ring) =>
    BEARINGS.map((bearing): Position => {
      const [east, north] = pointing(bearing, 0).map((share) => Math.round(share * ring * middle));
      return { east: centre.east + east, north: centre.north + north };
    }),
  );
  const isFree = (place: Position): boolean =>
    sites.every((site) => distanceBetween(place, flatPlaceOf(layout, site)) > LEAST_GAP * middle);
  const names = range(1, sites.length + 2).map((number) => `receiver ${number}`);
  const name = names.find((one) => !sites.some((site) => site.name === one)) ?? names[0];
  const [along, across] = RECEIVER_APERTURE.map((size) => Number((size * wavelengthOf(layout)).toPrecision(2)));
  const antenna = remoteSites(layout).at(-1)?.antenna ?? { size: [along, across] as const };
  const added = movedSite(layout, { ...transmitter, name, antenna }, places.find(isFree) ?? centre);

  const beams = beamsOf(layout);
  const isHeard = (beam: Beam): boolean => !beam.isReceiving && beam.site === transmitter.name;
  const joined = beams.map((beam) => (isHeard(beam) ? { ...beam, ends: [...beam.ends, { site: name }] } : beam));
  const vertical = { site: transmitter.name, isReceiving: false, azimuth: 0, elevation: 90, ends: [{ site: name }] };
  return withBeams({ ...layout, sites: [...sites, added] }, beams.some(isHeard) ? joined : [...beams, vertical]);
}

/** Removes a site that does not transmit. If it was the last to receive, the transmitter hears its own beams. */
export function withoutSite(layout: Layout, name: string): Layout {
  const [transmitter] = endsOf(layout, layout.links[0]);
  const beams = beamsOf(layout);
  const kept = beams
    .map((beam) => ({ ...beam, ends: beam.ends.filter(({ site }) => site !== name) }))
    .filter(({ site, ends }) => site !== name && ends.length > 0);
  const own = { site: transmitter.name, isReceiving: false, ends: [{ site: transmitter.name }] };
  const sites = layout.sites.filter((site) => site.name !== name);
  return withBeams({ ...layout, sites }, kept.length > 0 ? kept : beams.map((beam) => ({ ...beam, ...own })));
}

export function withSiteRenamed(layout: Layout, index: number, name: string): Layout {
  const old = layout.sites[index].name;
  if (name === "") refuse("a site needs a name");
  if (layout.sites.some((site, i) => i !== index && site.name === name)) refuse("another site has that name");
  const renamed = (given: string | undefined): string | undefined => (given === old ? name : given);
  return {
    ...layout,
    sites: layout.sites.with(index, { ...layout.sites[index], name }),
    links: layout.links.map((link) => ({
      ...link,
      name: renamed(link.name),
      transmitter: renamed(link.transmitter),
      receiver: renamed(link.receiver),
    })),
  };
}

import { fieldError } from "../errors.ts";
import { optionsSchema, resolveOptions } from "../options/definition.ts";
import { clip } from "../schema.ts";
import { planOf } from "./best-period.ts";
import type { Reach } from "./evaluation.ts";
import { distanceBetween, flatPlaceOf, movedSite, remoteSites, transmittersHeardAt } from "./ground.ts";
import type { Layout } from "./layout.ts";
import { MAP_OPTIONS, type MapOptions } from "./options.ts";
import { reachOf } from "./reach.ts";
import { exactJudge, hasWind, heightsWithin, movableSites, thinned } from "./score.ts";
import { validateLayout } from "./validate.ts";

/** The reach that each place would give to one receiver, while the others stay. */
export interface ReceiverErrorMap {
  readonly receiver: string;
  /** The grid's lines, in metres from the origin. */
  readonly east: readonly number[];
  readonly north: readonly number[];
  /** [north][east]: the reach's score, which is the rms error in m/s if all heights are in reach; null without a wind. */
  readonly error: readonly (readonly (number | null)[])[];
  /** [north][east]. A layout with over 400 gates is tried at fewer heights, evenly spread. */
  readonly reach?: readonly (readonly Reach[])[];
}

const schema = optionsSchema(MAP_OPTIONS);
/** The default map reaches this many times as far as the farthest site, or as the top height if that is more. */
const MARGIN = 1.5;
/** Links times heights at each point, which bounds the work. */
const MOST_GATES = 400;

/** The names of the sites that receive and do not transmit: those that can be optimized and mapped. */
export function remoteReceivers(layout: Layout): string[] {
  return remoteSites(validateLayout(layout)).map((site) => site.name);
}

/**
 * Tries one remote receiver at every point of a square grid about its transmitter.
 *
 * @throws {BraggwindError} if the layout has no such receiver.
 */
export function mapReceiverError(layout: Layout, options?: MapOptions): ReceiverErrorMap {
  const settings = resolveOptions(schema, options) as MapOptions & { points: number; target: number };
  const given = validateLayout(layout);
  const top = Math.max(...planOf(given, settings.target).heights);
  const movable = movableSites(given);
  const { receiver = movable[0].name, points } = settings;
  const mover = movable.find((site) => site.name === receiver);
  if (!mover) throw fieldError("invalid-option", "receiver", `"${clip(receiver)}" is not a site that only receives`);

  const centre = flatPlaceOf(given, transmittersHeardAt(given, mover)[0]);
  const distances = given.sites.map((site) => distanceBetween(centre, flatPlaceOf(given, site)));
  const { extent = MARGIN * Math.max(top, ...distances) } = settings;
  const [east, north] = [centre.east, centre.north].map((middle) =>
    Array.from({ length: points }, (_, i) => middle + extent * ((2 * i) / (points - 1) - 1)),
  );
  const judge = exactJudge(
    given,
    thinned(heightsWithin(given, settings), Math.floor(MOST_GATES / given.links.length)),
    settings.target,
  );
  const tryAt = (x: number, y: number): { reach: Reach; error: number | null } => {
    const moved = movedSite(given, mover, { east: x, north: y });
    const levels = judge(given.sites.map((site) => (site === mover ? moved : site)));
    const reach = reachOf(levels, settings.target);
    return { reach, error: hasWind(levels) ? reach.score : null };
  };
  const rows = north.map((y) => east.map((x) => tryAt(x, y)));
  const grid = <Name extends "reach" | "error">(name: Name) => rows.map((row) => row.map((place) => place[name]));
  return { receiver, east, north, error: grid("error"), reach: grid("reach") };
}

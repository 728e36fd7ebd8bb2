import { BraggwindError } from "../errors.ts";
import { planOf } from "./best-period.ts";
import { evaluateLayout } from "./evaluate.ts";
import type { Evaluation } from "./evaluation.ts";
import type { Layout } from "./layout.ts";
import { endsOf, originOf } from "./placement.ts";
import { validateLayout } from "./validate.ts";

/** Degrees: the usual 15° from the vertical. */
const OBLIQUE_ELEVATION = 75;
const AZIMUTHS = { north: 0, east: 90, south: 180, west: 270 };

/**
 * The five-beam profiler that a layout's first transmitter and its narrow-beam antenna would make on their own, in the
 * same air: the yardstick for what the remote receivers bring.
 */
export function monostaticReference(layout: Layout): Layout {
  const given = validateLayout(layout);
  const [transmitter, receiver] = endsOf(given, given.links[0]);
  const { antenna } = given.links[0].beamOrigin === "receiver" ? receiver : transmitter;
  const oblique = Object.entries(AZIMUTHS).map(([name, azimuth]) => ({ name, azimuth, elevation: OBLIQUE_ELEVATION }));
  const links = [{ name: "vertical", azimuth: 0, elevation: 90 }, ...oblique];
  const { dwell, average } = planOf(given).sampling;
  const { recording: _recording, ...parts } = given;
  return {
    ...parts,
    name: "Five-beam monostatic profiler",
    origin: originOf(given),
    sites: [{ ...transmitter, antenna }],
    links,
    // The period must hold a whole cycle, also where the layout's links recorded together.
    sampling: { dwell: Math.min(dwell, (60 * average) / links.length), average },
  };
}

/** The evaluation of the monostatic reference. There is none where the layout's parts cannot make such a radar. */
export function monostaticTwin(layout: Layout, target: number): Evaluation | undefined {
  const reference = monostaticReference(layout);
  try {
    return evaluateLayout(reference, { target });
  } catch (error) {
    if (error instanceof BraggwindError) return undefined;
    throw error;
  }
}

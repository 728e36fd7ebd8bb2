// Dwells in, and profiles out as their periods close.
import { dataError } from "../errors.ts";
import type { Dwell, Observation, Site } from "../observation/model.ts";
import { joinSites } from "../observation/site.ts";
import { validateObservation } from "../observation/validate.ts";
import type { WindProfile } from "../profile/model.ts";
import { between, parseWith } from "../schema.ts";
import { Processor } from "./processor.ts";
import { processorSettings, type RetrievalOptions } from "./settings.ts";

export type StreamInput = AsyncIterable<Dwell | Observation> | Iterable<Dwell | Observation>;

export interface StreamOptions extends RetrievalOptions {
  /** The site of dwells that come without an observation. */
  site?: Site;
  /** Minutes for which a period stays open after its end, for dwells that come out of order. Default: 0. */
  lateness?: number;
  /** Is given each dwell that is left out of a period which has closed. By default such a dwell is an error. */
  onLate?: (dwell: Dwell) => void;
}

const MINUTE = 60_000;
const latenessSchema = between(0, 10_080);

interface OpenPeriod {
  end: number;
  /** By the item of the input that they came in. */
  readonly parts: Dwell[][];
}

function refuseLate({ time }: Dwell): never {
  const advice = "Raise `lateness`, or pass `onLate` to leave such dwells out";
  throw dataError("dwells", `the dwell at ${time} came after its period had closed. ${advice}`);
}

function isIterable(input: unknown): boolean {
  const isList = typeof input === "object" && input !== null && !ArrayBuffer.isView(input);
  return isList && (Symbol.asyncIterator in input || Symbol.iterator in input);
}

/** See `streamWinds`. */
export async function* streamProfiles(input: StreamInput, options?: StreamOptions): AsyncGenerator<WindProfile, void> {
  const { site: stated = {}, lateness = 0, onLate = refuseLate, ...others } = options ?? {};
  const wait = MINUTE * parseWith(latenessSchema, lateness, "invalid-option", "lateness");
  if (!isIterable(input)) throw dataError("input", "expected an iterable of dwells or observations");
  const processor = await Processor.open(processorSettings(others));
  const { schedule } = processor;
  const open = new Map<number, OpenPeriod>();
  let site = stated;
  /** Periods that end by this time have closed. So have those that start by `lastClosed`, to keep the order of time. */
  let closedUntil = Number.NEGATIVE_INFINITY;
  let lastClosed = Number.NEGATIVE_INFINITY;

  function add(dwells: readonly Dwell[]): void {
    const late = new Set<Dwell>();
    for (const [clock, own] of schedule.sort(dwells)) {
      const end = own.reduce((latest, dwell) => Math.max(latest, schedule.endOf(clock, dwell)), clock);
      const period = open.get(clock);
      if (period) Object.assign(period, { end: Math.max(period.end, end) }).parts.push(own);
      else if (end > closedUntil && clock > lastClosed) open.set(clock, { end, parts: [own] });
      else for (const dwell of own) late.add(dwell);
    }
    for (const dwell of late) onLate(dwell);
  }

  async function* close(until: number): AsyncGenerator<WindProfile> {
    closedUntil = Math.max(closedUntil, until);
    for (const [clock, { end, parts }] of [...open].sort(([a], [b]) => a - b)) {
      if (end > closedUntil) return;
      open.delete(clock);
      lastClosed = clock;
      const modes = await processor.analyseModes(clock, parts.flat(), site);
      for (const { profile } of processor.finishModes(modes)) yield profile;
    }
  }

  for await (const item of input) {
    const isObservation = typeof item === "object" && item !== null && "dwells" in item;
    const observation = validateObservation(isObservation ? item : { site, dwells: [item] });
    site = joinSites(site, observation.site);
    add(observation.dwells);
    const newest = observation.dwells.reduce((latest, { time }) => Math.max(latest, Date.parse(time)), closedUntil);
    yield* close(newest - wait);
  }
  yield* close(Number.POSITIVE_INFINITY);
}

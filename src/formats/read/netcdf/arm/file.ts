// The variables of ARM's radar wind profiler files. Their names and axes differ between datastreams and years, so a
// value is looked up by the names of its axes.
import { dataError } from "../../../../errors.ts";
import { radians } from "../../../../geometry/vector.ts";
import { sizeOf } from "../../../../observation/array.ts";
import { LIGHT_SPEED } from "../../../../observation/dwell.ts";
import { type Data, fieldColumn, measured, scalarOf } from "../../dataset/cf.ts";
import { type Catalogue, textAttribute, type Variable } from "../../dataset/model.ts";
import { statementsOn } from "../../dataset/statements.ts";
import { type Fields, ifPositive, isVertical } from "../../draft.ts";
import { conventionOf } from "../../meaning/phrases.ts";
import { ModeNames } from "../../modes.ts";
import type { ReadContext } from "../../notes.ts";
import { factorOf, type Quantity } from "../../units.ts";
import { timeIn } from "../time.ts";

/** One value's place along each kind of axis. */
export interface Place {
  readonly time: number;
  readonly mode: number;
  readonly beam: number;
  readonly gate?: number;
}

export type Lookup = (place: Place) => number;

const AXES: Readonly<Record<string, keyof Place>> = {
  time: "time",
  power: "mode",
  mode: "mode",
  modes: "mode",
  beam: "beam",
  beams: "beam",
  range_gate: "gate",
  height: "gate",
  level: "gate",
  range: "gate",
};
/** Files that name no missing value use these. */
const BLANKS = [-9999, 9999, 999_999];
const NOTHING: Lookup = () => Number.NaN;

export function lengthOf(variable: Variable, axis: keyof Place): number {
  return variable.shape[variable.dimensions?.findIndex((name) => AXES[name] === axis) ?? -1] ?? 1;
}

/** The datastream's name, such as 915rwpwindmom, tells the frequency in MHz and the mode. */
export function streamOf(catalogue: Catalogue): string {
  return ["dod_version", "datastream", "zeb_platform"].map((name) => textAttribute(catalogue, name)).join(" ");
}

export class ArmFile {
  readonly catalogue: Catalogue;
  readonly context: ReadContext;
  readonly times: readonly unknown[];
  readonly #lookups = new Map<string, Lookup>();
  readonly #frequency: number | undefined;

  constructor(catalogue: Catalogue, context: ReadContext) {
    this.catalogue = catalogue;
    this.context = context;
    const time = timeIn(catalogue);
    this.context.budget.spendValues(sizeOf(time.shape), time.name);
    this.times = fieldColumn(time, "time").read();
    context.notes.aboutTime.push(...statementsOn("time", time, catalogue));
    const stated = scalarOf(catalogue.find("frequency", "radar_frequency", "operating_frequency"), "frequency");
    const megahertz = stated !== undefined && stated < 1e5 ? stated : Number(/(\d+)rwp/.exec(streamOf(catalogue))?.[1]);
    this.#frequency =
      stated !== undefined && stated >= 1e5 ? stated : (ifPositive(1e6 * megahertz) ?? context.frequency);
  }

  values(variable: Variable, quantity?: Quantity): Data {
    this.context.budget.spendValues(sizeOf(variable.shape), variable.name);
    return measured(variable, quantity).read();
  }

  /** `data` are the variable's values. */
  lookupIn({ name, shape, dimensions = [] }: Variable, data: ArrayLike<number>): Lookup {
    const axes = dimensions.map((dimension) => AXES[dimension]);
    if (axes.length !== shape.length || axes.some((axis, i) => !axis && shape[i] > 1)) {
      throw dataError(name, `has the axes [${dimensions}], which are not those of an ARM profiler's file`);
    }
    return (place) => {
      let at = 0;
      for (let i = 0; i < axes.length; i++) {
        const index = place[axes[i]] ?? 0;
        if (!(index < shape[i])) return Number.NaN;
        at = at * shape[i] + index;
      }
      return BLANKS.includes(data[at]) ? Number.NaN : data[at];
    };
  }

  /** The value of the first of `names` that the file has, in our units, or NaN. */
  at(place: Place, quantity: Quantity | undefined, ...names: string[]): number {
    let lookup = this.#lookups.get(names[0]);
    if (!lookup) {
      const variable = this.catalogue.find(...names);
      lookup = variable ? this.lookupIn(variable, this.values(variable, quantity)) : NOTHING;
      this.#lookups.set(names[0], lookup);
    }
    return lookup(place);
  }

  /** The stated Nyquist velocity, which older files call the bandwidth of the vertical or the oblique beams. */
  nyquistAt(place: Place, elevation: number): number | undefined {
    const bands = isVertical(elevation) ? ["vband", "oband"] : ["oband", "vband"];
    const full = /full.scale/i.test(
      textAttribute(this.catalogue.find("doppler_velocity") ?? this.catalogue, "long_name") ?? "",
    );
    return ifPositive(this.at(place, "speed", ...bands, "nyquist_velocity", ...(full ? ["doppler_velocity"] : [])));
  }

  /** The fields of a dwell, but for its gates, or undefined if its time or its beam is missing. `suffix` numbers the beam. */
  headerAt(place: Place, suffix = ""): (Fields & { elevation: number }) | undefined {
    const angle = (name: string): number =>
      this.at(place, "angle", name + suffix, `${name}_angle`, `beam_${name}`, `beam_${name}_angle`, `${name}_beam`);
    const hasAngles = this.catalogue.variables.some(({ name }) => /elevation|zenith|azimuth/.test(name));
    if (!hasAngles) this.#assumeVertical();
    const elevation = hasAngles ? Number((angle("elevation") || 90 - angle("zenith")).toPrecision(7)) : 90;
    const azimuth = Number(angle("azimuth").toPrecision(7)) || (isVertical(elevation) ? 0 : angle("azimuth"));
    const time = this.times[place.time];
    if (!time || !(elevation > 0) || Number.isNaN(azimuth)) return undefined;
    const pulseWidth = ifPositive(this.at(place, "seconds", "plen", "pulse_width", "pulse_length"));
    const period = this.at(place, "seconds", "ipp", "interpulse_period");
    const coherentIntegrations = ifPositive(this.at(place, undefined, "ncoh", "num_time_domain_integrations"));
    const sampleInterval =
      ifPositive(period * Number(coherentIntegrations)) ?? ifPositive(this.at(place, "seconds", "tditime"));
    const named = new ModeNames().next("", 1e9 * Number(pulseWidth), 1e6 * period);
    const mode = named === "mode" ? `mode-${place.mode + 1}` : named;
    return {
      time,
      mode,
      azimuth,
      elevation,
      frequency: this.#frequency,
      pulseWidth,
      coherentIntegrations,
      sampleInterval,
    };
  }

  /** Only the precipitation mode keeps its beam vertical. Oblique beams taken for vertical would pass for updrafts. */
  #assumeVertical(): void {
    if (/rwp\w*wind/.test(streamOf(this.catalogue)))
      throw dataError("elevation", "is missing, and the beams of a wind mode are not all vertical");
    this.context.notes.take("beams", "vertical", "the file has no angles, as in the precipitation mode");
  }

  /** From the stated Nyquist velocity, or else from the sampling. */
  foldingOf(place: Place, header: Fields & { elevation: number }): number | undefined {
    const sampled = LIGHT_SPEED / Number(header.frequency) / (4 * Number(header.sampleInterval));
    return this.nyquistAt(place, header.elevation) ?? ifPositive(sampled);
  }

  /** The gates in use, among `count`, with their ranges. The files give heights. */
  gatesAt(place: Place, count: number, elevation: number): { gates: number[]; ranges: number[] } {
    const names = ["height_t", "height_p", "height", "heights"];
    const stated = this.catalogue.find(...names);
    const hasHeights = stated !== undefined && factorOf(textAttribute(stated, "units") ?? "", "length") !== undefined;
    const hasRanges = !hasHeights && this.catalogue.find("range") !== undefined;
    const described = stated && `${textAttribute(stated, "units")} ${textAttribute(stated, "long_name")}`;
    const isFromSea = hasHeights && conventionOf(described ?? "", "height", "length").datum === "sea-level";
    const ground = isFromSea ? (this.context.altitude ?? this.at(place, "length", "alt")) : 0;
    const sine = hasRanges ? 1 : Math.sin(radians(elevation));
    const used = Math.min(count, ifPositive(this.at(place, undefined, "nheight", "valid_height")) ?? count);
    const [first, spacing] = [this.at(place, "length", "rgf"), this.at(place, "length", "rgs")];
    const all = Array.from({ length: used }, (_, gate) => {
      const at = { ...place, gate };
      if (hasRanges) return this.at(at, "length", "range");
      return (hasHeights ? this.at(at, "length", ...names) - ground : first + gate * spacing) / sine;
    });
    const gates = [...all.keys()].filter((gate) => all[gate] > 0);
    return { gates, ranges: gates.map((gate) => all[gate]) };
  }
}

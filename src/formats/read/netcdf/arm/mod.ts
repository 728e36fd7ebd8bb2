// ARM's radar wind profilers: spectra, moments and consensus files, from the headers that ARM publishes.
import { dataError } from "../../../../errors.ts";
import { radians } from "../../../../geometry/vector.ts";
import { checkLimit } from "../../../../observation/limits.ts";
import { siteIn } from "../../dataset/cf.ts";
import { type Catalogue, textAttribute, type Variable } from "../../dataset/model.ts";
import { statementsOn } from "../../dataset/statements.ts";
import { type Draft, type Fields, ifPositive } from "../../draft.ts";
import { type Sense, velocitySign } from "../../meaning/sign.ts";
import type { ReadContext } from "../../notes.ts";
import { refusal } from "../../refusal.ts";
import { ArmFile, type Lookup, lengthOf, type Place, streamOf } from "./file.ts";

/** The profiler's own programs count velocities toward the radar, as in NOAA's files. */
const VENDOR_SIGN = ["toward", "the profiler's own convention, as the file does not say"] as const;
/** A moment "as 100 times a percentage of the Nyquist velocity" reaches this. */
const FULL_SCALE = 10_000;
/** Of the correlation between the radials and those that the file's own winds imply. */
const LEAST_AGREEMENT = 0.8;

function readSpectra(file: ArmFile, variable: Variable): Fields[] {
  const [times, count, bins] = variable.shape;
  if (variable.shape.length !== 3 || variable.dimensions?.[0] !== "time") {
    throw dataError(variable.name, "expected the axes [time, gate, bin]");
  }
  checkLimit(file.context.limits, "bins", bins, variable.name);
  file.context.budget.spendDwells(times, count, variable.name);
  const all = file.values(variable);
  file.context.notes.take("sign", "higher bins approach, from zero in the middle", "the profiler's own convention");
  return file.times.slice(0, times).flatMap((_, time) => {
    const place = { time, mode: 0, beam: 0 };
    const header = file.headerAt(place);
    const { gates = [], ranges = [] } = header ? file.gatesAt(place, count, header.elevation) : {};
    if (gates.length === 0) return [];
    const data = new Float32Array(gates.length * bins);
    for (const [i, gate] of gates.entries()) {
      const start = (time * count + gate) * bins;
      data.set(all.subarray(start, start + bins), i * bins);
    }
    const averages = ifPositive(file.at(place, undefined, "nspc"));
    const duration = ifPositive(file.at(place, "seconds", "spcavetime"));
    // A mode with fewer bins than the file has room for is padded at the end.
    let used = bins;
    while (used > 0 && gates.every((_, i) => Number.isNaN(data[i * bins + used - 1]))) used--;
    if (used === 0) return [];
    const spectra = {
      shape: [gates.length, used],
      data: used === bins ? data : data.filter((_, i) => i % bins < used),
    };
    return [{ ...header, ranges, averages, duration, spectra }];
  });
}

/** The values of a moment, and whether they are scaled to whole numbers. The unit of `mdf` allows both. */
function momentIn(file: ArmFile, variable: Variable): { lookup: Lookup; isScaled: boolean } {
  const unit = textAttribute(variable, "units") ?? "";
  const mayBeScaled = /100|%/.test(unit);
  const data = file.values(variable, mayBeScaled || /snr|noise/.test(variable.name) ? undefined : "speed");
  const isScaled = mayBeScaled && data.some((value) => Math.abs(value) > 100);
  if (mayBeScaled) {
    const taken = `${variable.name} ${isScaled ? "in hundredths" : "unscaled"}`;
    file.context.notes.take("unit", taken, `its units "${unit}", and ${isScaled ? "" : "no "}values above 100`);
  }
  return { lookup: file.lookupIn(variable, data), isScaled };
}

/** A function from a time to its mode or beam, in files that flag them. Flags may count from 0 or from 1. */
function flagged(file: ArmFile, axis: "mode" | "beam"): ((time: number) => number) | undefined {
  const flag = file.catalogue.find(`${axis}_flag`);
  if (!flag) return undefined;
  const flags = file.values(flag);
  const count = file.catalogue.variables.reduce((most, variable) => Math.max(most, lengthOf(variable, axis)), 1);
  if (!flags.includes(0) && !flags.includes(count)) {
    throw dataError(flag.name, `may count the ${count} ${axis}s from 0 or from 1: it has neither end`);
  }
  const first = flags.includes(0) ? 0 : 1;
  return (time) => flags[time] - first;
}

/** The dwells in one variable of radial velocity, with the sign that it is stored in. `suffix` numbers its beam. */
function readRadials(
  file: ArmFile,
  variable: Variable,
  suffix: string,
  isAveraged: boolean,
): (Fields & { implied: number[] })[] {
  const [modes, beams, count] = (["mode", "beam", "gate"] as const).map((axis) => lengthOf(variable, axis));
  file.context.budget.spendDwells(file.times.length * modes * beams, count, variable.name);
  const velocity = momentIn(file, variable);
  const [snr, width] = [
    file.catalogue.find(`snr${suffix}`, "signal_to_noise_ratio", "average_snr"),
    // The files do not say whether `specw` is one standard deviation or two, so it is left out.
    file.catalogue.find("spectral_width"),
  ].map((beside) => beside && momentIn(file, beside));
  const [modeAt, beamAt] = [flagged(file, "mode"), flagged(file, "beam")];
  const places = Array.from({ length: file.times.length * modes * beams }, (_, i): Place => {
    const time = Math.floor(i / (modes * beams));
    return { time, mode: modeAt?.(time) ?? Math.floor(i / beams) % modes, beam: beamAt?.(time) ?? i % beams };
  });
  return places.flatMap((place) => {
    const header = file.headerAt(place, suffix);
    if (!header) return [];
    const { gates, ranges } = file.gatesAt(place, count, header.elevation);
    const nyquistVelocity = file.foldingOf(place, header);
    if (velocity.isScaled && !nyquistVelocity) {
      throw dataError(variable.name, "is a share of the Nyquist velocity, which the file does not give");
    }
    const column = (lookup: Lookup, factor = 1): number[] => gates.map((gate) => factor * lookup({ ...place, gate }));
    const [counted, needed] = [`ncns${suffix}`, file.at(place, undefined, `nrcns${suffix}`)];
    const velocities = column(velocity.lookup, velocity.isScaled ? Number(nyquistVelocity) / FULL_SCALE : 1).map(
      (value, i) =>
        file.at({ ...place, gate: gates[i] }, undefined, counted) < Math.max(needed || 1, 1) ? Number.NaN : value,
    );
    if (!velocities.some(Number.isFinite)) return [];
    const [azimuth, along] = [radians(Number(header.azimuth)), Math.cos(radians(header.elevation))];
    const wind = (at: Place): number =>
      Math.sin(azimuth) * file.at(at, "speed", "u_wind", "u") + Math.cos(azimuth) * file.at(at, "speed", "v_wind", "v");
    return {
      ...header,
      duration: ifPositive(file.at(place, "seconds", "avgint", "spcavetime")),
      averaged: isAveraged || undefined,
      nyquistVelocity,
      ranges,
      velocities,
      snr: snr && column(snr.lookup, snr.isScaled ? 0.01 : 1),
      width: width && column(width.lookup).map((value) => (value < 0 ? Number.NaN : value)),
      implied: along > 0.1 ? column(wind, along) : [],
    };
  });
}

/** A consensus file has the vendor's winds beside its radials, and they show which way those point. */
function signShown(dwells: readonly (Fields & { implied: number[] })[]): readonly [Sense, string] | undefined {
  let [product, stored, implied] = [0, 0, 0];
  for (const dwell of dwells) {
    for (const [gate, away] of dwell.implied.entries()) {
      const radial = (dwell.velocities as number[])[gate];
      if (Number.isFinite(away * radial))
        [product, stored, implied] = [product + away * radial, stored + radial ** 2, implied + away ** 2];
    }
  }
  const correlation = product / Math.sqrt(stored * implied);
  return Math.abs(correlation) > LEAST_AGREEMENT
    ? [correlation > 0 ? "away" : "toward", "the file's own winds"]
    : undefined;
}

/** Where a consensus is stamped with its end, the bounds of its time give its start. */
function withBounds(dwells: Fields[], catalogue: Catalogue): Fields[] {
  const [before, after] = Array.from(catalogue.find("time_bounds")?.attributes.get("bound_offsets") ?? [], Number);
  if (!(after > before && after - before <= 86_400 && Math.abs(before) <= 86_400)) return dwells;
  return dwells.map((dwell) => {
    const time = String(dwell.time);
    const start = new Date(Date.parse(time.replace(/Z?$/, "Z")) + 1000 * before).toISOString();
    return { ...dwell, time: time.endsWith("Z") ? start : start.slice(0, -1), duration: after - before };
  });
}

export function readArmProfiler(catalogue: Catalogue, context: ReadContext): Draft {
  if (/rwp\w*temp/.test(streamOf(catalogue)))
    throw refusal("an ARM profiler's RASS file of virtual temperatures. Give its wind or precip file.");
  const file = new ArmFile(catalogue, context);
  const site = siteIn(catalogue);
  const spectra = catalogue.find("spc_amp");
  const numbered = catalogue.variables.filter(({ name }) => /^vel\d$/.test(name));
  const radials =
    numbered.length > 0 ? numbered : [catalogue.find("mdf", "mean_radial_velocity", "radial_velocity") ?? []].flat();
  const isAveraged = numbered.length > 0 || radials.some((variable) => lengthOf(variable, "beam") > 1);
  const layout = `ARM profiler ${spectra ? "spectra" : isAveraged ? "consensus" : "moments"}`;
  const stored = spectra
    ? []
    : radials.flatMap((variable) => readRadials(file, variable, /\d*$/.exec(variable.name)?.[0] ?? "", isAveraged));
  const dwells = spectra ? readSpectra(file, spectra) : withBounds(stored, catalogue);
  if (dwells.length === 0) {
    throw dataError((spectra ?? radials[0]).name, "has no record with a time, a beam's angles, heights and data");
  }
  const statements = radials.flatMap((variable) => statementsOn("sign", variable, catalogue));
  return {
    site,
    dwells,
    layout,
    isToward: !spectra && velocitySign(statements, context, signShown(stored) ?? VENDOR_SIGN) < 0,
  };
}

// The units that files state, as factors to SI and degrees.
import { dataError } from "../../errors.ts";
import { clip } from "../../schema.ts";

export type Quantity = "length" | "angle" | "speed" | "seconds" | "frequency" | "wavenumber";

/** Spellings are matched in lower case, without spaces and punctuation: "m s-1" is "ms1". */
const UNITS: Record<Quantity, readonly (readonly [RegExp, number])[]> = {
  length: [
    [/^(m|gpm|met(er|re)s?)(agl|[am]sl|amsl|above.*)?$/, 1],
    [/^(km|kilomet(er|re)s?)(agl|[am]sl|amsl|above.*)?$/, 1e3],
    [/^cm$/, 1e-2],
    [/^mm$/, 1e-3],
    [/^([u\u03bc]m|microns?|micromet(er|re)s?)$/, 1e-6],
    [/^(nm|nanomet(er|re)s?)$/, 1e-9],
    [/^(ft|feet)(agl|[am]sl|amsl|above.*)?$/, 0.3048],
  ],
  angle: [
    [
      /^(deg(ree)?s?|\u00b0|\u00ba)([ne]|north|east|t|true|(cw|clockwise)?from(true)?n(orth)?|(above|from)(the)?horizon(tal)?)?$/,
      1,
    ],
    [/^(deg(ree)?s?|\u00b0|\u00ba)([ws]|west|south)$/, -1],
    [/^rad(ians?)?$/, 180 / Math.PI],
  ],
  speed: [
    [/^(m|met(er|re)s?)(p|per)?s(ec(ond)?)?1?$/, 1],
    [/^(cm|centimet(er|re)s?)(p|per)?s(ec(ond)?)?1?$/, 1e-2],
    [/^(mm|millimet(er|re)s?)(p|per)?s(ec(ond)?)?1?$/, 1e-3],
    [/^dms1?$/, 0.1],
    [/^(ft|feet)(p|per)?s(ec(ond)?)?1?$|^fps$/, 0.3048],
    [/^(km|kilomet(er|re)s?)(p|per)?h(r|our)?1?$|^kph$/, 1 / 3.6],
    [/^(mph|milesperhour)$/, 0.44704],
    [/^(kts?|kn|knots?)$/, 1852 / 3600],
  ],
  seconds: [
    [/^(s|secs?|seconds?)$/, 1],
    [/^(ms|msecs?|milliseconds?)$/, 1e-3],
    [/^([u\u03bc]s|[u\u03bc]secs?|microseconds?)$/, 1e-6],
    [/^(ns|nsecs?|nanoseconds?)$/, 1e-9],
    [/^(mins?|minutes?)$/, 60],
    [/^(h|hrs?|hours?)$/, 3600],
    [/^(d|days?)$/, 86_400],
  ],
  frequency: [
    [/^(hz|hertz|s1|1s)$/, 1],
    [/^khz$/, 1e3],
    [/^mhz$/, 1e6],
    [/^ghz$/, 1e9],
  ],
  wavenumber: [
    [/^rad(ians?)?(per)?m(et(er|re))?1?$/, 1],
    [/^rad(ians?)?(per)?km1?$/, 1e-3],
    [/^cyc(les?)?(per)?m(et(er|re))?1?$/, 2 * Math.PI],
    [/^cyc(les?)?(per)?km1?$/, 2e-3 * Math.PI],
  ],
};

const EXAMPLES: Record<Quantity, string> = {
  length: "m or km",
  angle: "degrees",
  speed: "m/s",
  seconds: "s",
  frequency: "Hz or MHz",
  wavenumber: "rad/m, rad/km or cycles/m",
};

/** The factor that turns a value in `unit` into ours, or undefined if that is no unit of the quantity. */
export function factorOf(unit: string, quantity: Quantity): number | undefined {
  // UDUNITS allows a leading factor, as in "1e-6 s" or "0.01 m/s".
  const [, power = "1", name] = /^(?:(1e[+-]?\d+|0\.0*1|10+)\s+)?(.*)$/is.exec(unit.trim()) ?? [];
  const spelt = name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\d\u00b0]/gu, "");
  const factor = UNITS[quantity].find(([pattern]) => pattern.test(spelt) || pattern.test(name))?.[1];
  return factor && factor * Number(power);
}

/** As `factorOf`, but no unit means ours, and an unknown one is an error about `field`. */
export function requireFactor(unit: string | undefined, quantity: Quantity, field: string): number {
  const factor = /^(1|-|unitless|none)?$/i.test(unit?.trim() ?? "") ? 1 : factorOf(unit ?? "", quantity);
  if (factor) return factor;
  throw dataError(field, `expected a unit such as ${EXAMPLES[quantity]}, found "${clip(unit ?? "")}"`);
}

export function isDecibels(unit: string): boolean {
  return /(?<![a-z])db(?:m|z|w|fs|u|v|c|r|ze|mw)?(?![a-z])|decibel|\b10 ?[*x\u00d7.]? ?log/i.test(unit);
}

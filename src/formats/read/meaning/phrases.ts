// The closed vocabulary of what may follow a quantity's name: a unit, a datum, a sign, or where an angle starts.
import { type FieldKind, isQuantity } from "../fields.ts";
import { factorOf, isDecibels } from "../units.ts";
import { isZoneWord } from "./zone.ts";

/** How a file counts a quantity. */
export interface Convention {
  readonly unit?: string;
  readonly datum?: "site" | "sea-level";
  /** Our value is `zero + sense * value`, as for an azimuth from the south. */
  readonly frame?: readonly [zero: number, sense: number];
}

const INSTRUMENT = "(?:the )?(?:radar|instrument|antenna|lidar|sodar|profiler|receiver|sensor)";
const NOT_COMPASS = "(?! (?:the )?(?:true )?(?:east|west|north|south|left|right|zenith|sky))";
const TOWARD = `towards?${NOT_COMPASS}|approach(?:ing|es)?|inbound|incoming|inwards?|closing|(?<!relative |respect )to ${INSTRUMENT}`;
const AWAY = `away|reced(?:ing|es?)|recession|outbound|outgoing|outwards?|(?<=tive )from ${INSTRUMENT}`;
/** All our instruments look up, so down is toward them. */
const DOWN = "down(?:wards?)?(?! to)|fall(?:ing)?|descending";
const UP = "up(?:wards?)?(?! to)|rising|ascending|(?:towards? (?:the )?)zenith";
/** As the sources of patterns. */
export const WAYS: Readonly<Record<"toward" | "alongBeam" | "any" | "sign" | "between", string>> = {
  toward: `(?:${TOWARD}|${DOWN})`,
  alongBeam: `(?:${TOWARD}|${AWAY})\\b`,
  any: `(?:${TOWARD}|${AWAY}|${DOWN}|${UP})\\b`,
  sign: "\\b(?:positive(?:ly)?|negative(?:ly)?|pos|neg|plus|minus)\\b|[+-]ve\\b|[<>] ?0(?![.\\d])|\\([+-]\\)",
  between: "\\b(?:is|are|for|when|means?|indicates?|values?|sign|velocit\\w+|motion|moving|targets?|scatterers)\\b",
};
const SIGN_WORDS = new RegExp(`${WAYS.sign}|\\b${WAYS.any}(?: from)?(?: ${INSTRUMENT})?|${WAYS.between}`, "gi");
const HAS_WAY = new RegExp(`\\b${WAYS.any}`, "i");
const SIGNED = ["velocity", "dopplerFrequency", "doppler"];

const words = (source: string): RegExp => new RegExp(`\\b(?:${source})(?!\\w)`, "i");
const COUNTER = "(?:(?:counter|anti)\\W?clockwise|ccw)";
const CLOCKWISE = "(?:(?:positive )?(?:clockwise|cw) )?";
const BLOWS = "(?:(?:where|which|direction|wind|blow(?:s|ing)|go(?:es|ing)|com(?:es|ing)) ?)*";

/** By the meanings that a phrase can follow. */
const PHRASES: readonly (readonly [meanings: string, phrase: RegExp, convention: Convention])[] = [
  [
    "height altitude",
    words("(?:above )?(?:mean )?sea.?level|above sea|a?\\.?[am]\\.?s\\.?l\\.?"),
    { datum: "sea-level" },
  ],
  [
    "height altitude",
    words("above (?:ground|surface|site|radar|instrument|station)(?: level)?|a\\.?g\\.?l\\.?"),
    { datum: "site" },
  ],
  ["azimuth", words(`${COUNTER} from east`), { frame: [90, -1] }],
  ["azimuth", words(`${COUNTER} from (?:true )?north`), { frame: [360, -1] }],
  ["azimuth", words(`${CLOCKWISE}from south`), { frame: [180, 1] }],
  ["azimuth direction", words(`${CLOCKWISE}from (?:true )?n(?:orth)?|(?:positive )?clockwise|true`), {}],
  ["elevation", words("(?:angle )?(?:from|off) (?:zenith|vertical)"), { frame: [90, -1] }],
  ["elevation", words("(?:angle )?(?:above|from) horizon(?:tal)?"), { frame: [0, 1] }],
  ["direction", words(`${BLOWS}\\b(?:to|towards?|oceanographic)\\b ?${BLOWS}`), { frame: [180, 1] }],
  ["direction", words(`${BLOWS}\\b(?:meteorological(?: from)?|from)\\b ?${BLOWS}`), { frame: [0, 1] }],
  ["u", words("positive (?:to(?:wards?)? )?east(?:ward)?"), { frame: [0, 1] }],
  ["u", words("positive (?:to(?:wards?)? )?west(?:ward)?"), { frame: [0, -1] }],
  ["v", words("positive (?:to(?:wards?)? )?north(?:ward)?"), { frame: [0, 1] }],
  ["v", words("positive (?:to(?:wards?)? )?south(?:ward)?"), { frame: [0, -1] }],
];

/** The words of "HeightMSL", "dir_to" and "(m, AGL)", with one space between them. */
export function spaced(text: string): string {
  return text.replace(/(?<=[a-z]{2})(?=[A-Z])|(?:[\s_()[\],;:="']|\bthe\b)+/g, " ").trim();
}

/** What the words after a name say. All that no phrase explains is left as the `unit`. */
export function conventionOf(text: string, meaning: string, kind: FieldKind): Convention {
  const bare = text.replace(/^[\s_/.,([-]+(?:in )?|[\s)\]]+$/g, "");
  if (!isQuantity(kind)) return bare ? { unit: bare } : {};
  let rest = spaced(text).replace(/^(k?m|ft)(?=agl$|a?[am]sl$)/i, "$1 ");
  let convention: Convention = {};
  for (const [meanings, phrase, said] of PHRASES) {
    const isSaidTwice = Object.keys(said).some((key) => key in convention);
    if (isSaidTwice || !meanings.split(" ").includes(meaning) || !phrase.test(rest)) continue;
    [rest, convention] = [rest.replace(phrase, ""), { ...convention, ...said }];
  }
  if (SIGNED.includes(meaning) && HAS_WAY.test(rest)) rest = rest.replace(SIGN_WORDS, "");
  const unit = rest.replace(/^[\s/.+\u2212\u2013-]+(?!\d)|[\s/+\u2212\u2013-]+$/g, "").replace(/^in /, "");
  return unit ? { ...convention, unit } : convention;
}

/** A velocity may be given as its Doppler shift. */
export function isUnitOf({ meaning, kind }: { meaning: string; kind: FieldKind }, unit: string): boolean {
  if (kind === "time") return /^(iso|[mun]?s)$/i.test(unit) || isZoneWord(unit);
  if (isQuantity(kind)) return Boolean(factorOf(unit, kind) ?? (meaning === "velocity" && factorOf(unit, "frequency")));
  const isScale = isDecibels(unit) && /^(arbitrary )?(db\w*|decibels?|10\W*log\W*10)$/i.test(unit);
  return kind === "number" && (isScale || /^lin(ear)?$/i.test(unit));
}

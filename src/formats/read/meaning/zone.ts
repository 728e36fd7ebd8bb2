// The zone of a file's times: from its name, and from all that the file says of it.
import { minutesEast } from "../calendar.ts";
import type { Statement } from "../notes.ts";
import { type Claim, claimsOf } from "./settle.ts";

/** Hours ahead of UTC, for the abbreviations that have one meaning. */
const HOURS_AHEAD = new Map(
  (
    "UTC 0,UT 0,GMT 0,Z 0,ZULU 0,WET 0,WEST 1,CET 1,MEZ 1,WAT 1,CEST 2,MESZ 2,EET 2,CAT 2,SAST 2,EEST 3,EAT 3,MSK 3," +
    "PKT 5,WIB 7,ICT 7,AWST 8,BJT 8,HKT 8,SGT 8,PHT 8,JST 9,KST 9,ACST 9.5,AEST 10,ACDT 10.5,AEDT 11,NZST 12,NZDT 13," +
    "BRT -3,ART -3,EDT -4,EST -5,MDT -6,MST -7,PDT -7,AKDT -8,AKST -9,HST -10"
  )
    .split(",")
    .map((entry) => [entry.split(" ")[0], Number(entry.split(" ")[1])]),
);
/** CST is in China, Cuba and America, PST also in the Philippines, BST also in Bangladesh, and so on. */
const AMBIGUOUS = ["CST", "CDT", "PST", "BST", "IST", "AST", "ADT", "GST", "SST", "LT", "LST", "LOCAL"];
const OFFSET = /^(?:(?:UTC?|GMT) ?)?([+-]) ?(\d\d?(?::?\d\d|\.\d+)?) ?(?:h|hrs?|hours?)?$/i;
const MOST_MINUTES = 14 * 60;

/** These are plain words too, and "MST" is a kind of radar. */
const WORDS = "(?:Z|WEST|WET|CAT|EAT|ART|WAT|SST|LOCAL)\\b|M?ST[ -]R(?:adar|ADAR)";
const NAMED = new RegExp(`\\b(?!${WORDS})(?:${[...HOURS_AHEAD.keys(), ...AMBIGUOUS].join("|")})\\b`, "g");
const OFFSETS = /\b(?:UTC?|GMT) ?[+-] ?\d\d?(?::?\d\d|\.\d+)?(?!\d)/gi;
const PLACES =
  /\b(?:Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)(?:\/[\w-]+){1,2}/g;
const LOCAL =
  /\blocal\b(?=.{0,12}time)|time.{0,12}\blocal\b|\b(?:daylight|summer|standard|beijing|eastern|central|mountain|pacific) time|ortszeit/i;
const TIME_WORDS = /\b(?:times?(?:tamps?|zone)?|zone|tz|clock|dates?|offset)\b/gi;

function spelt(minutes: number): string {
  const [hours, rest] = [Math.floor(Math.abs(minutes) / 60), Math.abs(minutes) % 60];
  return minutes === 0 ? "UTC" : `UTC${minutes < 0 ? "-" : "+"}${hours}${rest ? `:${`${rest}`.padStart(2, "0")}` : ""}`;
}

/** Minutes ahead of UTC of an offset or an abbreviation, or undefined if it is neither, or has several meanings. */
export function minutesAhead(zone: string): number | undefined {
  const text = zone.trim().replace(/[\u2212\u2013]/, "-");
  const [, sign, size] = OFFSET.exec(text) ?? [];
  const minutes = size?.includes(".")
    ? Math.round(60 * Number(sign + size))
    : sign
      ? minutesEast(sign + size)
      : 60 * (HOURS_AHEAD.get(text.toUpperCase()) ?? Number.NaN);
  return Math.abs(minutes) <= MOST_MINUTES ? minutes : undefined;
}

/** One spelling for a zone, such as "UTC+2" or "Europe/Berlin", or undefined if the text names no single one. */
export function zoneNamed(text: string): string | undefined {
  const minutes = minutesAhead(text);
  if (minutes !== undefined) return spelt(minutes);
  try {
    // Runtimes also accept abbreviations, and guess at their meaning.
    return text.includes("/")
      ? new Intl.DateTimeFormat("en", { timeZone: text.trim() }).resolvedOptions().timeZone
      : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a word is meant as a zone, even if it does not say which. */
export function isZoneWord(text: string): boolean {
  return AMBIGUOUS.includes(text.trim().toUpperCase()) || zoneNamed(text) !== undefined;
}

/** Zones that a sentence gives as a number: "time zone: -03:00", "UTC offset = 2", "2 hours ahead of UTC". */
function spelledOut(sentence: string): string {
  return sentence
    .replace(
      /(?:zone|\btz|(?:utc|gmt).offset)\b[ :=(]{1,4}([+-]?)(?=\d\d?(?:[:.]?\d\d?)?(?!\d))/gi,
      (_, sign) => `zone UTC${sign || "+"}`,
    )
    .replace(
      /([\d.]{1,4}) ?h(?:ours?|rs?)? (ahead of|behind) (?:utc|gmt)/gi,
      (_, hours, way) => `UTC${/^b/i.test(way) ? "-" : "+"}${hours}`,
    );
}

/** The zones in a sentence, and the rest of it. An undefined entry is a zone that is not UTC, but is not clear either. */
function zonesIn(given: string): { zones: (string | undefined)[]; rest: string } {
  const named: string[] = [];
  const take = (name: string): string => {
    named.push(name);
    return "";
  };
  const sentence = spelledOut(given.replace(/[\u2212\u2013]/g, "-"));
  const words = sentence.replace(OFFSETS, take).replace(PLACES, take).replaceAll("_", " ");
  // "est" is also French, and short for "estimated".
  const rest = words.replace(/(?:utc|gmt).offset|\bnot (?:in )?\w+|\best\b/gi, (word) => (word === "EST" ? word : "?"));
  const isLocal = LOCAL.test(words) || /\bnot (?:in )?(?:utc|gmt)/i.test(words);
  const left = rest.toUpperCase().replace(NAMED, take);
  return { zones: [...named.map(zoneNamed), ...(isLocal ? [undefined] : [])], rest: left };
}

/** Whether a clause names a zone and says nothing else, as "All times are in CET" does. "MST" alone is a radar. */
export function isZoneStatement(clause: string): boolean {
  const { zones, rest } = zonesIn(clause);
  const others = rest.replace(TIME_WORDS, "").replace(/\b(?:all|the|is|are|in|given|local|standard)\b|[ :=(),"]/gi, "");
  return zones.length > 0 && others === "" && clause.trim() !== "MST";
}

export function mayNameZone(remark: string): boolean {
  const isOfTime = remark.search(TIME_WORDS) >= 0;
  const isMeant = isOfTime || remark.search(OFFSETS) >= 0 || remark.replaceAll("MST", "").search(NAMED) >= 0;
  return (
    isMeant && (zonesIn(remark).zones.some((zone) => zone !== "UTC") || /time ?zone(?!\W*(?:utc|gmt))/i.test(remark))
  );
}

export function zoneClaims(statements: readonly Statement[]): Claim<string>[] {
  const claims = claimsOf(statements, (sentence, role) => {
    const whole = role === "value" ? zoneNamed(sentence) : undefined;
    return whole ? [whole] : zonesIn(sentence).zones;
  });
  // In "local time (UTC+8)" or "CST, UTC+8" the offset explains the name.
  return claims.some(({ value }) => value && value !== "UTC") ? claims.filter(({ value }) => value) : claims;
}

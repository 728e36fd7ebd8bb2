// Remarks that are not plain change nothing. Those that may bear on a quantity are quoted in a warning.
import { kebabCase } from "../../../options/definition.ts";
import type { ReadContext, Statement } from "../notes.ts";
import { plainStatements } from "./remarks.ts";
import { DOPPLER_COLUMNS } from "./vocabulary.ts";
import { mayNameZone } from "./zone.ts";

type Option = "positiveVelocity" | "powerScale" | "timeZone" | "assume";
type Doubt = readonly [meanings: string, words: Pick<RegExp, "test">, option: Option, example?: string];

/** In "25 km" the unit is that of a figure, but not in "units of 10 km". */
const unit = (names: string): RegExp =>
  new RegExp(`(?<!(?<!(?:in|of|=) )\\b[\\d.]+ ?)(?<![a-z])(?:${names})(?![a-z])`, "i");
const SCALED = "(?:ten|hundred)(?:th)?s of|multipl\\w+|divided|scaled|scale.factor|(?:in|units of) (?:0\\.0*1|10+)";
const SIGN =
  /\b(?:posi|n[e\u00e9]ga)ti[vf]|\bsign\b|[+-]ve\b|(?:veloc|doppler|radial).*\b(?:toward|away|approach|reced)/i;

const DOUBTS: readonly Doubt[] = [
  ["velocity dopplerFrequency doppler", SIGN, "positiveVelocity"],
  ["power", unit("db[a-z]{0,2}|decibels?|log(?:10|arithm\\w*)?"), "powerScale"],
  ["time", { test: mayNameZone }, "timeZone"],
  ["snr", /\b[sc]nr\b.*\b(?:lin|ratio)/i, "assume", "linear"],
  ["range height altitude", unit(`(?:km|kilomet\\w+|ft|feet)(?![ /]?(?:per )?h)|${SCALED}`), "assume", "in km"],
  ["velocity speed u", unit(`knots?|kts?|[kcm]m ?(?:/|per )?[hs]\\w*|[km]ph|${SCALED}`), "assume", "in knots"],
  ["velocity", unit("k?hz|hertz"), "assume", "in Hz"],
  ["doppler", unit("khz|rad/s|m/s"), "assume", "in kHz"],
  ["braggEast", unit("cycles?|rad/km"), "assume", "in cycles/m"],
  ["azimuth direction", unit("rad(?:ians?)?(?!/)"), "assume", "in radians"],
  [
    "azimuth",
    /(?:azimuth|bearing|angle).*(?:south|east|west|magnetic|relative|heading)|(?:counter|anti)\W?clock/i,
    "assume",
    "from south",
  ],
  ["elevation", /(?:elev|angle|tilt).*(?:zenith|vertical|nadir)|zenith.angle/i, "assume", "from the zenith"],
  [
    "direction",
    /(?:direction|wind).*\bto(?:wards?)?\b|oceanograph|mathematic|magnetic|(?:counter|anti)\W?clock/i,
    "assume",
    "toward",
  ],
  ["u", /positive.*(?:west|south)|\bsign\b|revers/i, "assume", "positive toward west"],
  [
    "height altitude",
    unit("(?<!\\d ?m )(?:a?[am]sl|agl|datum|above (?:\\w+ )?(?:sea|ground))"),
    "assume",
    "above sea level",
  ],
  ["missing", /^(?=.*\d).*(?:missing|\bfill|no.?data|invalid|\bbad\b|undefined)/i, "assume", "value -888"],
];
const LONGEST_QUOTE = 200;

/** `meanings` are the quantities that are read, and that the assume option has not settled. */
export function warnOfDoubts(remarks: readonly Statement[], meanings: readonly string[], context: ReadContext): void {
  for (const { source, text } of remarks) {
    const start = text.slice(0, 10 * LONGEST_QUOTE).replaceAll("_", " ");
    const advice = DOUBTS.flatMap(([concerned, words, option, example]) => {
      const meaning = concerned.split(" ").find((each) => meanings.includes(each));
      if (!meaning || !words.test(start) || (option !== "assume" && context[option] !== undefined)) return [];
      return `the ${kebabCase(option)} option${example ? `, as to "${kebabCase(meaning).replace(/-east/, "")} ${example}"` : ""}`;
    });
    if (advice.length === 0) continue;
    const quote = text.replace(/^[\s#]+/, "").slice(0, LONGEST_QUOTE);
    context.notes.warn(
      `${source} "${quote}" is no plain statement about the data, and changed nothing. If it bears on them, set ${advice.join(", or ")}.`,
    );
  }
}

/** The statements on one quantity that count: its own, and what remarks say of it plainly. */
export function heeded(statements: readonly Statement[], meaning: string, context: ReadContext): Statement[] {
  return statements.flatMap((statement) => {
    if (statement.role !== "remark") return statement;
    const said = plainStatements(statement, { vocabulary: DOPPLER_COLUMNS, present: DOPPLER_COLUMNS.terms });
    if (!said) warnOfDoubts([statement], [meaning], context);
    return (said ?? []).flatMap((each) => (each.meaning === meaning ? each.statement : []));
  });
}

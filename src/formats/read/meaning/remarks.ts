// A remark may be about anything, so it changes a number only if all of it is plain statements about the table's
// quantities, such as "Wind speed in knots".
import type { Statement } from "../notes.ts";
import { factorOf } from "../units.ts";
import { type Convention, conventionOf, isUnitOf, spaced } from "./phrases.ts";
import { cutsOf, LONGEST_NAME, type Term, type Vocabulary } from "./vocabulary.ts";
import { isZoneStatement } from "./zone.ts";

/** One plain statement. The meaning "missing" has fills as its `figures`. */
export interface Said extends Convention {
  readonly meaning: string;
  readonly figures?: readonly number[];
  readonly statement: Statement;
}

/** What remarks can be about. `others` are the names of the columns that are not read. */
export interface Subjects {
  readonly vocabulary: Vocabulary;
  readonly present: readonly Term[];
  readonly others?: readonly string[];
}

const FILLERS =
  /\b(?:all|the|an?|is|are|in|of|as|values?|(?<!no )data|given|measured|stored|expressed|reported|counted|units?|scale|convention)\b/gi;
const MISSING = /\b(?:missing|fill|no.?data|invalid|bad|undefined)\b/i;
const FILL_WORDS = /\b(?:code|flag|by|marked|written|coded|set to|means|marks|indicates|denotes|for|or|and)\b/gi;
const NUMBER = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const FOLDING = /^(?:nyquist|unambiguous)(?: velocity| speed)?(?: m\/s)? (?:\u00b1|\+\/?-)? ?(\d+(?:\.\d+)?) ?(\D*)$/i;
/** These say nothing, and leave the rest of their line plain: the name of the file, and a span of values. */
const INERT =
  /^(?:(?:\S+ )?(?:wind )?(?:profiler|radar|lidar|sodar)(?: export)?|[a-z ]+(?:\u00b1|\+\/-) ?[\d.]+ ?m\/s)$/iu;
const LONGEST_REMARK = 4 * LONGEST_NAME;

/** "Missing: 0" is more likely a count than a fill. */
function fillsIn(clause: string, words: string): number[] | undefined {
  const numbers = words.replace(MISSING, "").replace(FILL_WORDS, "").replace(/\.$/, "").trim().split(/ +/);
  if (!MISSING.test(words) || !numbers.every((word) => NUMBER.test(word))) return undefined;
  const isCount = /^\D+\d\d?$/.test(words) && !/-|value\b|code|flag|fill|mark/i.test(clause);
  return isCount ? undefined : numbers.map(Number);
}

/** Undefined if the clause is not plain. */
function saidIn(clause: string, { vocabulary, present, others = [] }: Subjects): Omit<Said, "statement">[] | undefined {
  if (isZoneStatement(clause)) return [{ meaning: "time" }];
  const words = spaced(spaced(clause.replace(/(?<=\d),(?=\d\d?\b)/, ".")).replace(FILLERS, ""));
  const fills = fillsIn(clause, words);
  if (fills) return [{ meaning: "missing", figures: fills }];
  const [, speed, unit] = FOLDING.exec(words) ?? [];
  const nyquist = Number(speed) * (factorOf(unit || "m/s", "speed") ?? Number.NaN);
  if (nyquist > 0) return [{ meaning: "nyquistVelocity", figures: [nyquist] }];
  for (const [name, rest] of cutsOf(words).filter(([, rest]) => /\p{L}/u.test(rest))) {
    const said = vocabulary.subjects(name, present).flatMap((term) => {
      const convention = conventionOf(rest, term.meaning, term.kind);
      return convention.unit === undefined || isUnitOf(term, convention.unit) ? { ...term, ...convention } : [];
    });
    if (said.length > 0) return said;
    if (others.some((other) => spaced(other).toLowerCase() === name.toLowerCase()) && /^ \S+$/.test(rest)) return [];
  }
  return INERT.test(words) ? [] : undefined;
}

/** What a remark states, or undefined if any part of it is not plain. */
export function plainStatements({ source, text }: Statement, subjects: Subjects): Said[] | undefined {
  const line = text.replace(/^[\s#]+|\.\s*$/g, "").replace(/\b(\w+) and (\w+) ((?:are )?in [^,;]+)/, "$1 $3, $2 $3");
  if (line.length > LONGEST_REMARK) return undefined;
  const readAll = (clauses: readonly string[]): Said[] | undefined => {
    const parts = clauses.map((clause) =>
      saidIn(clause, subjects)?.map((said): Said => ({ ...said, statement: { source, text: clause, role: "name" } })),
    );
    return parts.every((part) => part !== undefined) && parts.flat().length > 0 ? parts.flat() : undefined;
  };
  return readAll([line]) ?? readAll(line.split(/\s*(?:[,;](?![^(]*\))|\. )\s*(?:and )?| and /).filter(Boolean));
}

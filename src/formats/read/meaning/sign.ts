// Which way positive velocities point, where a file says so in words. Missing that turns the wind by 180°.
import type { ReadContext, Statement } from "../notes.ts";
import { type Claim, sentencesOf, settle } from "./settle.ts";

export type Sense = "toward" | "away";
/** A Doppler frequency has the opposite sign to the velocity, so a sentence on one says nothing of the other. */
export type Signed = "velocity" | "frequency";

const COMPASS = "(?! (?:the )?(?:true )?(?:east|west|north|south|left|right|zenith|sky))";
const INSTRUMENT = "(?:the )?(?:radar|instrument|antenna|lidar|sodar|profiler|receiver|sensor)";
const TOWARD = `towards?${COMPASS}|approach(?:ing|es)?|inbound|incoming|inwards?|closing|(?<!relative |respect )to ${INSTRUMENT}`;
const AWAY = `away|reced(?:ing|es?)|recession|outbound|outgoing|outwards?|(?<=tive )from ${INSTRUMENT}`;
/** All our instruments look up, so down is toward them. */
const DOWN = "down(?:wards?)?(?! to)|fall(?:ing)?|descending";
const UP = "up(?:wards?)?(?! to)|rising|ascending|zenith(?<=towards? (?:the )?zenith)";
const DIRECTION = `(?:${TOWARD}|${AWAY}|${DOWN}|${UP})\\b`;
const IS_TOWARD = new RegExp(`^(?:towards?|to |${TOWARD}|${DOWN})`);
const ALONG_BEAM = new RegExp(`\\b(?:${TOWARD}|${AWAY})\\b`, "g");
const ANY_DIRECTION = new RegExp(`\\b${DIRECTION}`, "g");
const FILLER = "(?:[ =:'\")]|\\b(?:is|are|for|means?|indicates?|values?|sign|velocit\\w+|motion|moving)\\b){0,12}";
/** A symbol is a sign only beside a direction: `+ toward`, `away = -`. */
const SYMBOL = new RegExp(
  `[+-](?=(?:/[+-])?${FILLER}${DIRECTION})|(?<=${DIRECTION}[^,+-]{0,24}[ =:(])[+-](?= ?(?:$|[,)\\]]))`,
  "g",
);
const SIGN_WORD = /\b(?:positive(?:ly)?|negative(?:ly)?|pos|neg|plus|minus)\b|[+-]ve\b|[<>] ?0(?![.\d])|\([+-]\)/g;
/** These speak of the sign, even where the direction is in words that are not understood. */
const NAMES_A_SIGN =
  /\b(?:posi|nega)tive\b|\bsign\b.*(?:convention|revers|invert|flip|opposite)|(?:revers|invert|flipp|opposite)\w* sign/;
const FOREIGN_SIGN = /\b(?:posi|n[e\u00e9]ga)ti(?:v|f|v[oa]|ve[nr])s?\b.*(?:radar|lidar|sodar|antenn)/;
const OF_OTHER_AXES = /vertical|horizontal|east|north|clockwise|\b[uvw]\b|missing|invalid|fill|fold|alias|nyquist/;
/** A hyphen after a word, or at the start of a line, may as well be a dash or a bullet. */
const BEFORE_DASH = /(?:^[# ]*|[a-z)\]] ?)$/;

/** The words about a sign that may be part of a column's name. */
export const SIGN_PHRASES: RegExp = new RegExp(
  `${SYMBOL.source}|${SIGN_WORD.source}|\\b${DIRECTION}(?: from)?(?: ${INSTRUMENT})?|\\b(?:is|for)\\b|=`,
  "gi",
);

interface Word {
  readonly at: number;
  readonly text: string;
}

function wordsIn(sentence: string, pattern: RegExp): Word[] {
  return Array.from(sentence.matchAll(pattern), (match) => ({ at: match.index, text: match[0] }));
}

function senseOf(sign: Word | undefined, direction: Word): Sense {
  return IS_TOWARD.test(direction.text) === !/neg|minus|[-<]/.test(sign?.text ?? "") ? "toward" : "away";
}

/** Equal numbers of signs and directions pair in turn, as in "positive/negative is away/toward". Others by nearness. */
function pairUp(sentence: string, signs: readonly Word[], directions: readonly Word[]): Sense[] {
  if (signs.length === directions.length) return signs.map((sign, i) => senseOf(sign, directions[i]));
  const distance = (a: Word, b: Word): number => {
    const between = sentence.slice(Math.min(a.at, b.at), Math.max(a.at, b.at));
    return between.length + (/[,:]/.test(between) ? sentence.length : 0);
  };
  const nearest = (word: Word, others: readonly Word[]): Word =>
    others.reduce((a, b) => (distance(word, b) < distance(word, a) ? b : a));
  return signs.length < directions.length
    ? signs.map((sign) => senseOf(sign, nearest(sign, directions)))
    : directions.map((direction) => senseOf(nearest(direction, signs), direction));
}

/** What positive means by one sentence. An undefined entry is a doubt. */
function sensesIn(sentence: string, role: Statement["role"], signed: Signed): (Sense | undefined)[] {
  const [ofVelocity, ofFrequency] = [/velocit|\bvel\b|radial/.test(sentence), /frequenc|shift/.test(sentence)];
  const isOfOther = signed === "velocity" ? ofFrequency && !ofVelocity : ofVelocity && !ofFrequency;
  const isOnTopic = role !== "remark" || (signed === "velocity" ? ofVelocity : ofFrequency);
  if (isOfOther || (!isOnTopic && signed === "frequency")) return [];
  // In a remark, "positive up" may be said of w or of the heights.
  const countsVertical = role !== "remark" || (isOnTopic && !/vertical|height|\bw\b/.test(sentence));
  const directions = wordsIn(sentence, countsVertical ? ANY_DIRECTION : ALONG_BEAM);
  if (directions.length === 0) {
    const isAboutSign =
      (isOnTopic && NAMES_A_SIGN.test(sentence) && !OF_OTHER_AXES.test(sentence)) || FOREIGN_SIGN.test(sentence);
    return isAboutSign ? [undefined] : [];
  }
  const [words, symbols] = [wordsIn(sentence, SIGN_WORD), wordsIn(sentence, SYMBOL)];
  const sure = symbols.filter(
    ({ at, text }) => text === "+" || symbols.length > 1 || !BEFORE_DASH.test(sentence.slice(0, at)),
  );
  const extra = sure.filter(({ at }) => !words.some((word) => at >= word.at && at < word.at + word.text.length));
  const signs = [...words, ...extra].sort((a, b) => a.at - b.at);
  if (signs.length > 0) return /\bnot\b|n't\b/.test(sentence) ? [undefined] : pairUp(sentence, signs, directions);
  if (!isOnTopic) return [];
  if (symbols.length > 0) return [undefined];
  // "Velocity toward the radar" needs no "positive", but "toward/away" says nothing, nor does "an upward beam".
  const telling =
    role === "value"
      ? directions
      : wordsIn(sentence, role === "name" ? /\bfall\b/g : /$^/g).concat(wordsIn(sentence, ALONG_BEAM));
  const senses = new Set(telling.map((direction) => senseOf(undefined, direction)));
  return senses.size === 1 ? [...senses] : [];
}

export function signClaims(statement: Statement, signed: Signed = "velocity"): Claim<Sense>[] {
  const senses = sentencesOf(statement).flatMap((sentence) => {
    const plain = sentence
      .toLowerCase()
      .replaceAll("_", " ")
      .replace(/[\u2212\u2013]/g, "-");
    return sensesIn(plain, statement.role, signed);
  });
  const isUnread = senses.length === 0 && statement.role === "value" && statement.text.trim() !== "";
  return (isUnread ? [undefined] : senses).map((value) => ({ value, statement }));
}

const BY_DEFAULT = "the default, as the file does not say";

/**
 * The factor, 1 or -1, that makes a file's velocities positive away. `defined` is the sign that its format prescribes,
 * with the evidence.
 */
export function velocitySign(
  statements: readonly Statement[],
  { positiveVelocity, notes }: ReadContext,
  defined: readonly [Sense, string] = ["away", BY_DEFAULT],
): number {
  const question = {
    about: "sign",
    subject: "the sign of the velocities",
    option: ["positive-velocity", "away or toward"],
    given: positiveVelocity,
    fallback: defined,
    inWords: (sense: Sense) => `positive ${sense === "away" ? "away from" : "toward"} the radar`,
  } as const;
  const claims = statements.flatMap((statement) => signClaims(statement));
  return settle(question, claims, notes) === "away" ? 1 : -1;
}

/** The factor that makes a file's Doppler frequencies positive for approach. */
export function frequencySign(statements: readonly Statement[], { positiveVelocity, notes }: ReadContext): number {
  const question = {
    about: "sign",
    subject: "the sign of the Doppler frequencies",
    option: ["positive-velocity", "away or toward"],
    given: positiveVelocity,
    fallback: ["toward", BY_DEFAULT],
    inWords: (sense: Sense) => `positive frequencies ${sense === "away" ? "recede" : "approach"}`,
  } as const;
  const claims = statements.flatMap((statement) => signClaims(statement, "frequency"));
  return settle<Sense>(question, claims, notes) === "toward" ? 1 : -1;
}

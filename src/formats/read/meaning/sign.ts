// Which way positive velocities point, where a file says so in words. Missing that turns the wind by 180°.
import type { ReadContext, Statement } from "../notes.ts";
import { heeded } from "./doubts.ts";
import { WAYS } from "./phrases.ts";
import { claimsOf, settle } from "./settle.ts";

export type Sense = "toward" | "away";
/** A Doppler frequency has the opposite sign to the velocity, so a sentence on one says nothing of the other. */
type Signed = "velocity" | "dopplerFrequency";

const IS_TOWARD = new RegExp(`^${WAYS.toward}`);
const ALONG_BEAM = new RegExp(`\\b${WAYS.alongBeam}`, "g");
const ANY_WAY = new RegExp(`\\b${WAYS.any}`, "g");
const SIGN_WORD = new RegExp(WAYS.sign, "g");
/** A symbol is a sign only beside a direction: `+ toward`, `away = -`. */
const SYMBOL = new RegExp(
  `[+-](?=(?:/[+-])?(?:[ =:'")]|${WAYS.between}){0,12}${WAYS.any})|(?<=${WAYS.any}[^,+-]{0,24}[ =:(])[+-](?= ?(?:$|[,)\\]]))`,
  "g",
);
/** These speak of the sign, even where the direction is in words that are not understood. */
const NAMES_A_SIGN =
  /\b(?:posi|n[e\u00e9]ga)ti[vf]|\bsign\b.*(?:convention|revers|invert|flip|opposite)|(?:revers|invert|flipp|opposite)\w* sign/;
const OF_OTHER_AXES = /vertical|horizontal|east|north|clockwise|\b[uvw]\b|missing|invalid|fill|fold|alias|nyquist/;
/** A hyphen after a word, or at the start of a line, may as well be a dash or a bullet. */
const BEFORE_DASH = /(?:^[# ]*|[a-z)\]] ?)$/;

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
  if (ofVelocity !== ofFrequency && ofVelocity !== (signed === "velocity")) return [];
  const directions = wordsIn(sentence, ANY_WAY);
  if (directions.length === 0) return NAMES_A_SIGN.test(sentence) && !OF_OTHER_AXES.test(sentence) ? [undefined] : [];
  const [words, symbols] = [wordsIn(sentence, SIGN_WORD), wordsIn(sentence, SYMBOL)];
  const sure = symbols.filter(
    ({ at, text }) => text === "+" || symbols.length > 1 || !BEFORE_DASH.test(sentence.slice(0, at)),
  );
  const extra = sure.filter(({ at }) => !words.some((word) => at >= word.at && at < word.at + word.text.length));
  const signs = [...words, ...extra].sort((a, b) => a.at - b.at);
  if (signs.length > 0) return /\bnot\b|n't\b/.test(sentence) ? [undefined] : pairUp(sentence, signs, directions);
  if (symbols.length > 0) return [undefined];
  // "Velocity toward the radar" needs no "positive", but "toward/away" says nothing, nor does "an upward beam".
  const falls = role === "name" ? wordsIn(sentence, /\bfall\b/g) : [];
  const telling = role === "value" ? directions : [...falls, ...wordsIn(sentence, ALONG_BEAM)];
  const senses = new Set(telling.map((direction) => senseOf(undefined, direction)));
  return senses.size === 1 ? [...senses] : [];
}

const BY_DEFAULT = "the default, as the file does not say";

function settleSign(
  statements: readonly Statement[],
  signed: Signed,
  context: ReadContext,
  fallback: readonly [Sense, string],
): Sense {
  const question = {
    about: "sign",
    subject: `the sign of the ${signed === "velocity" ? "velocities" : "Doppler frequencies"}`,
    option: ["positive-velocity", "away or toward"],
    given: context.positiveVelocity,
    fallback,
    inWords: (sense: Sense) =>
      signed === "velocity"
        ? `positive ${sense === "away" ? "away from" : "toward"} the radar`
        : `positive frequencies ${sense === "away" ? "recede" : "approach"}`,
  } as const;
  const plain = (sentence: string): string => sentence.toLowerCase().replaceAll("_", " ");
  const claims = claimsOf(heeded(statements, signed, context), (sentence, role) =>
    sensesIn(plain(sentence), role, signed),
  );
  return settle(question, claims, context.notes);
}

/** The factor, 1 or -1, that makes velocities positive away. `defined` is the format's own sign, with the evidence. */
export function velocitySign(
  statements: readonly Statement[],
  context: ReadContext,
  defined: readonly [Sense, string] = ["away", BY_DEFAULT],
): number {
  return settleSign(statements, "velocity", context, defined) === "away" ? 1 : -1;
}

/** The factor that makes a file's Doppler frequencies positive for approach. */
export function frequencySign(statements: readonly Statement[], context: ReadContext): number {
  return settleSign(statements, "dopplerFrequency", context, ["toward", BY_DEFAULT]) === "toward" ? 1 : -1;
}

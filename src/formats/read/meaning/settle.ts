// Weighs all that a file says on one matter. Each statement is honoured, or the file is refused.
import { BraggwindError } from "../../../errors.ts";
import { clip } from "../../../schema.ts";
import type { Decision, Notes, Statement } from "../notes.ts";

/** What one statement says. Without a `value`, it speaks of the matter but can be read in more than one way. */
export interface Claim<Value extends string> {
  readonly value: Value | undefined;
  readonly statement: Statement;
}

export interface Question<Value extends string> {
  readonly about: Decision["about"];
  /** For messages: "the sign of VEL". */
  readonly subject: string;
  /** The name of the option that settles it, and the values to suggest. */
  readonly option: readonly [name: string, values: string];
  /** That option's value, if it is set. */
  readonly given: Value | undefined;
  /** What holds where nothing is said, and why. */
  readonly fallback: readonly [value: Value, evidence: string];
  inWords(value: Value): string;
}

/** Longer text is cut: it is searched for a remark, not parsed. */
const LONGEST_REMARK = 32_768;
const LONGEST_SENTENCE = 400;

/** An attribute may be wrapped in the middle of a sentence. */
export function sentencesOf(text: string): string[] {
  const whole = text.slice(0, LONGEST_REMARK).replace(/[\u2212\u2013]/g, "-");
  return whole.split(/;|\.\s/).map((sentence) => sentence.replace(/\s+/g, " ").trim().slice(0, LONGEST_SENTENCE));
}

/** What `valuesIn` finds in each sentence. A statement that is there to settle the matter must say something. */
export function claimsOf<Value extends string>(
  statements: readonly Statement[],
  valuesIn: (sentence: string, role: Statement["role"]) => readonly (Value | undefined)[],
): Claim<Value>[] {
  return statements.flatMap((statement) => {
    const values = sentencesOf(statement.text).flatMap((sentence) => valuesIn(sentence, statement.role));
    const isUnread = values.length === 0 && statement.role === "value" && statement.text.trim() !== "";
    return (isUnread ? [undefined] : values).map((value) => ({ value, statement }));
  });
}

export function cited({ source, text }: Statement): string {
  return `${source} "${clip(text.trim().replace(/\s+/g, " "))}"`;
}

export function settle<Value extends string>(
  { about, subject, option: [option, values], given, fallback, inWords }: Question<Value>,
  claims: readonly Claim<Value>[],
  notes: Notes,
): Value {
  const decide = (value: Value, evidence: string): Value => {
    notes.take(about, inWords(value), evidence);
    return value;
  };
  if (given !== undefined) return decide(given, `the ${option} option`);
  if (claims.length === 0) return decide(...fallback);
  const refuse = (problem: string): never => {
    throw new BraggwindError("invalid-data", `${problem}. Set the ${option} option to ${values}.`);
  };
  const clear = claims.map(
    ({ value, statement }) => [value ?? refuse(`${cited(statement)} leaves ${subject} in doubt`), statement] as const,
  );
  const [value, statement] = clear[0];
  const rival = clear.find(([other]) => other !== value);
  if (!rival) return decide(value, cited(statement));
  return refuse(
    `The file disagrees on ${subject}: ${cited(statement)} says ${inWords(value)}, but ${cited(rival[1])} says ${inWords(rival[0])}`,
  );
}

// Whether powers and signal-to-noise ratios are linear or in decibels.
import { dataError } from "../../../errors.ts";
import { clip } from "../../../schema.ts";
import type { ReadContext, Statement } from "../notes.ts";
import { isDecibels } from "../units.ts";
import { heeded } from "./doubts.ts";
import { type Claim, cited, sentencesOf, settle } from "./settle.ts";

type Scale = "linear" | "db";

const LOGARITHMIC = /\b(?:log(?:10|2|e|arithm\w*|counts)?|ln|lg|bels?|nepers?)\b/i;
const LINEAR = /\blin(?:ear)?\b/i;
/** "Take 10 log10 to get dB" is about values that the file does not hold. */
const INSTRUCTION = /\b(?:multiply|apply|take|use|get|obtain|convert|plot)\b/i;
const MULTIPLE = /^(?!1 )[\d.e/-]+ ?[*x]? ?db|db\w* ?[*x/] ?\d/i;
/** Units that no logarithm has. */
const LINEAR_UNIT = /^(?:[munpk]?W|[mu]?V|watts?|mm6)(?![a-z])/i;

function scaleClaims(statement: Statement): Claim<Scale>[] {
  const { role } = statement;
  return sentencesOf(statement.text).flatMap((sentence): Claim<Scale>[] => {
    if (role !== "value" && INSTRUCTION.test(sentence)) return [];
    if (role === "value" && MULTIPLE.test(sentence)) {
      throw dataError(statement.source, `"${clip(sentence)}" is a multiple of dB: state it as dB, with a scale_factor`);
    }
    // A level such as "3 dB" is a figure, not the scale.
    const words = (role === "value" ? sentence : sentence.replace(/(?<=\d ?)db\w*/gi, "")).replaceAll("_", " ");
    const said = (value: Scale | undefined): Claim<Scale>[] => [{ value, statement }];
    // "Converted from dB" and "not in dB" name the scale that the values do not have.
    const rest = words.replace(/\b(?:from|not(?: in)?) \S+/gi, "");
    if (isDecibels(rest)) return said(LINEAR.test(rest) ? undefined : "db");
    if (LINEAR.test(rest) || (role === "value" && LINEAR_UNIT.test(rest))) return said("linear");
    return LOGARITHMIC.test(rest) && role !== "comment" ? said(undefined) : [];
  });
}

/** Whether spectra are in dB. The first of `statements` is usually their unit. */
export function isPowerInDecibels(statements: readonly Statement[], context: ReadContext): boolean {
  const claims = heeded(statements, "power", context).flatMap(scaleClaims);
  // "Logarithmic power" is explained by a unit of dB.
  const explained = claims.some(({ value }) => value === "db") ? claims.filter(({ value }) => value) : claims;
  const question = {
    about: "scale",
    subject: "the scale of the spectra",
    option: ["power-scale", "linear or db"],
    given: context.powerScale,
    fallback: ["linear", "the default, as the file does not say"],
    inWords: (scale: Scale) => (scale === "db" ? "spectra in dB" : "spectra in linear power"),
  } as const;
  return settle<Scale>(question, explained, context.notes) === "db";
}

/** Whether signal-to-noise ratios are linear. The most direct statement counts, which is the first. */
export function isSnrLinear(statements: readonly Statement[], context: ReadContext): boolean {
  const isRatio = ({ role, text }: Statement): boolean => role === "value" && /^(1|ratio)$/i.test(text.trim());
  const claims = heeded(statements, "snr", context).flatMap(scaleClaims);
  const claim = claims.find(({ value }) => value) ?? { value: "linear", statement: statements.find(isRatio) };
  if (claim.value !== "linear" || !claim.statement) return false;
  context.notes.take("scale", "SNR as a linear ratio", cited(claim.statement));
  return true;
}

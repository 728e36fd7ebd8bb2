// Whether powers and signal-to-noise ratios are linear or in decibels.
import { fieldError } from "../../../errors.ts";
import { clip } from "../../../schema.ts";
import type { ReadContext, Statement } from "../notes.ts";
import { type Claim, cited, sentencesOf, settle } from "./settle.ts";

type Scale = "linear" | "db";

const DECIBELS = /(?<![a-z])db(?:m|z|w|fs|u|v|c|r|ze|mw)?(?![a-z])|decibel|\b10 ?[*x\u00d7.]? ?log/i;
const LOGARITHMIC = /\b(?:log(?:10|2|e|arithm\w*|counts)?|ln|lg|bels?|nepers?)\b/i;
const LINEAR = /\blin(?:ear)?\b/i;
/** "Take 10 log10 to get dB" is about values that the file does not hold. */
const INSTRUCTION = /\b(?:multiply|apply|take|use|get|obtain|convert|plot)\b/i;
const MULTIPLE = /^(?!1 )[\d.e/-]+ ?[*x]? ?db|db\w* ?[*x/] ?\d/i;
/** Units that no logarithm has. */
const LINEAR_UNIT = /^(?:[munpk]?W|[mu]?V|watts?|mm6)(?![a-z])/i;
const OF_POWER =
  /\b(?:spectra|spectrum|powers?|psd)\b(?: (?:values?|density|data|units?|scale|is|are|given|stored|in))*\W*(\S+(?: \S+)?)/i;
const OF_SNR =
  /\b(?:[sc]nr|signal.to.noise(?: ratios?)?)\b(?: (?:values?|units?|scale|is|are|given|stored|in))*\W*(\S+(?: \S+)?)/i;

export function isDecibels(unit: string | undefined): boolean {
  return DECIBELS.test(unit ?? "");
}

function scaleClaims(statement: Statement, topic: RegExp): Claim<Scale>[] {
  const { role } = statement;
  return sentencesOf(statement).flatMap((sentence): Claim<Scale>[] => {
    if (role !== "value" && INSTRUCTION.test(sentence)) return [];
    if (role === "value" && MULTIPLE.test(sentence)) {
      throw fieldError(
        "invalid-data",
        statement.source,
        `"${clip(sentence)}" is a multiple of dB: state it as dB, with a scale_factor`,
      );
    }
    const spaced = sentence.replaceAll("_", " ");
    // A level such as "3 dB" is a figure, not the scale.
    const words = (role === "remark" ? (topic.exec(spaced)?.[1] ?? "") : spaced).replace(/(?<=\d ?)db\w*/gi, (unit) =>
      role === "value" ? unit : "",
    );
    const said = (value: Scale | undefined): Claim<Scale>[] => [{ value, statement }];
    // "Converted from dB" and "not in dB" name the scale that the values do not have.
    const rest = words.replace(/\b(?:from|not(?: in)?) \S+/gi, "");
    if (isDecibels(rest)) return said(LINEAR.test(rest) ? undefined : "db");
    if (LINEAR.test(rest) || (role === "value" && LINEAR_UNIT.test(rest))) return said("linear");
    return LOGARITHMIC.test(rest) && role !== "comment" ? said(undefined) : [];
  });
}

/** Whether spectra are in dB. The first of `statements` is usually their unit. */
export function isPowerInDecibels(statements: readonly Statement[], { powerScale, notes }: ReadContext): boolean {
  const claims = statements.flatMap((statement) => scaleClaims(statement, OF_POWER));
  // "Logarithmic power" is explained by a unit of dB.
  const explained = claims.some(({ value }) => value === "db") ? claims.filter(({ value }) => value) : claims;
  const question = {
    about: "scale",
    subject: "the scale of the spectra",
    option: ["power-scale", "linear or db"],
    given: powerScale,
    fallback: ["linear", "the default, as the file does not say"],
    inWords: (scale: Scale) => (scale === "db" ? "spectra in dB" : "spectra in linear power"),
  } as const;
  return settle<Scale>(question, explained, notes) === "db";
}

/** Whether signal-to-noise ratios are linear. The most direct statement counts, which is the first. */
export function isSnrLinear(statements: readonly Statement[], { notes }: ReadContext): boolean {
  const isRatio = ({ role, text }: Statement): boolean => role === "value" && /^(1|ratio)$/i.test(text.trim());
  const claims = statements.flatMap((statement): Claim<Scale>[] => scaleClaims(statement, OF_SNR));
  const claim = claims.find(({ value }) => value) ?? { value: "linear", statement: statements.find(isRatio) };
  if (claim.value !== "linear" || !claim.statement) return false;
  notes.take("scale", "SNR as a linear ratio", cited(claim.statement));
  return true;
}

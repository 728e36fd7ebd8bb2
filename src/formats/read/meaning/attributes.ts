// Which attributes of a variable, a file or a description may speak on a matter, told by their names.
import { plainName } from "../fields.ts";
import type { Statement } from "../notes.ts";
import { sentencesOf } from "./settle.ts";

export type Matter = "sign" | "time" | "scale";

/** Attributes that are there to settle a matter, as `plainName` spells them: of a variable, and of a whole file. */
const SETTLING: Record<Matter, readonly [own: RegExp, ofFile: RegExp]> = {
  sign: [
    /^(positive|sign)(convention|direction|velocit(y|ies)|is)?$/,
    /^(radial|doppler)?(vel|velocity|velocities|doppler)(sign|positive)(convention|direction)?$|^positive(radial|doppler)?velocit(y|ies)$|^sign(convention)?$/,
  ],
  time: [/^(time)?zone$|^tz$|^(utc|gmt)offset$/, /^(time)?zone$|^tz$|^(utc|gmt)offset$/],
  scale: [/^(units?|scale)$/, /^(spectra|spectrum|power)(units?|scale)$/],
};
const NAMES = /^(standard|long)name$/;
const PROSE =
  /comment|descri|note|remark|summary|title|readme|convention|info|positive|direction|standard$|basis|reference$/;
/** An attribute of the file whose name has these is about the matter, as `velocity_convention` is. */
const TOPICS: Record<Matter, RegExp> = { sign: /veloc|doppler/, time: /^time(?!coverage)/, scale: /^(spectr|power)/ };
/** A file may have thousands of attributes, but only a few hold prose. */
const MOST_STATEMENTS = 200;

/** `owner` is the variable's name, and is absent for the attributes of a whole file. */
export function namedStatements(
  attributes: ReadonlyMap<string, unknown> | readonly (readonly [string, unknown])[],
  matter: Matter,
  owner?: string,
): Statement[] {
  const statements: Statement[] = [];
  const isWanted = (plain: string): boolean =>
    SETTLING[matter][Number(owner === undefined)].test(plain) || NAMES.test(plain) || PROSE.test(plain);
  // A value may cost a call of the HDF5 library, so the names are sifted first.
  const wanted =
    "get" in attributes
      ? [...attributes.keys()]
          .filter((name) => isWanted(plainName(name)))
          .map((name) => [name, attributes.get(name) ?? ""] as const)
      : attributes;
  for (const [name, value] of wanted) {
    const [plain, source] = [plainName(name), owner === undefined ? name : `${owner}:${name}`];
    if (SETTLING[matter][Number(owner === undefined)].test(plain)) {
      // A bare number of hours is an offset.
      const text = String(value).replace(/^(?=\d\d?(\.\d+)?$)/, matter === "time" ? "+" : "");
      statements.push({ source, text, role: "value" });
    } else if (typeof value === "string" && (NAMES.test(plain) || PROSE.test(plain))) {
      const isGeneral = owner === undefined && !TOPICS[matter].test(plain);
      // In a paragraph, each sentence is a remark.
      if (isGeneral) statements.push(...sentencesOf(value).map((text) => ({ source, text, role: "remark" as const })));
      else statements.push({ source, text: value, role: NAMES.test(plain) ? "name" : "comment" });
    }
  }
  const isDirect = ({ role }: Statement): number => Number(role === "value");
  return statements.sort((a, b) => isDirect(b) - isDirect(a)).slice(0, MOST_STATEMENTS);
}

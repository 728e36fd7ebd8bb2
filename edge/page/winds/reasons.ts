// The chosen level: its values, and why it got its quality.
import { FLAG_MEANINGS, type Quality, type WindLevel } from "../../../src/mod.ts";
import { create } from "../dom.ts";
import { FURTHER_COLUMNS, heightOf, WIND_COLUMNS } from "./numbers.ts";

const VERDICTS: Readonly<Record<Quality, string>> = {
  good: "It passed every check that was run.",
  suspect: "Look at it before you use it.",
  missing: "No wind was found here.",
};

export function reasonsOf(level: WindLevel): Node[] {
  const quality = create("span", { className: level.quality }, level.quality);
  const values = [...WIND_COLUMNS, ...FURTHER_COLUMNS].flatMap(({ name, unit, textOf }) => {
    const text = textOf(level);
    return text === null ? [] : create("div", {}, create("dt", {}, `${name} (${unit})`), create("dd", {}, text));
  });
  const flags = level.flags.map((flag) => create("li", {}, create("code", {}, flag), `: ${FLAG_MEANINGS[flag]}`));
  return [
    create("h2", {}, `The level at ${heightOf(level)} m is `, quality),
    create("dl", {}, ...values),
    create("p", {}, VERDICTS[level.quality]),
    create("ul", {}, ...flags),
  ];
}

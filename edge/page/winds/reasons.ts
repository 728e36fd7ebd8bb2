// The chosen level: its values, and why it got its quality.
import { FLAG_MEANINGS, type Quality, type WindLevel, type WindProfile } from "../../../src/mod.ts";
import { describeTimes } from "../../../src/plot/internal.ts";
import { create } from "../dom.ts";
import { FURTHER_COLUMNS, heightOf, WIND_COLUMNS } from "./numbers.ts";

const VERDICTS: Readonly<Record<Quality, string>> = {
  good: "It passed every check that was run.",
  suspect: "Look at it before you use it.",
  missing: "No wind was found here.",
};

function qualityOf({ quality }: WindLevel): HTMLElement {
  return create("span", { className: quality }, quality);
}

function valuesOf(level: WindLevel): HTMLElement {
  const values = [...WIND_COLUMNS, ...FURTHER_COLUMNS].flatMap(({ name, unit, textOf }) => {
    const text = textOf(level);
    const term = unit ? `${name} (${unit})` : name;
    return text === null ? [] : create("div", {}, create("dt", {}, term), create("dd", {}, text));
  });
  return create("dl", {}, ...values);
}

/** For the bar that stays in sight while the figures scroll. */
export function readoutOf(profile: WindProfile, level: WindLevel): Node[] {
  const place = create("strong", {}, `${heightOf(level)} m, `, qualityOf(level));
  const where = create("p", {}, place, create("small", {}, describeTimes([profile])));
  return [where, valuesOf(level)];
}

export function reasonsOf(level: WindLevel): Node[] {
  const flags = level.flags.map((flag) => create("li", {}, create("code", {}, flag), `: ${FLAG_MEANINGS[flag]}`));
  return [
    create("h2", {}, `The level at ${heightOf(level)} m is `, qualityOf(level)),
    create("p", {}, VERDICTS[level.quality]),
    create("ul", {}, ...flags),
  ];
}

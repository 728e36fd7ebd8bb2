// A profile in numbers, highest level first as in the figures.
import type { WindLevel, WindProfile } from "../../../src/mod.ts";
import { button, byId, create } from "../dom.ts";
import { heightOf, WIND_COLUMNS } from "./numbers.ts";

const HEADINGS = ["Height (m)", ...WIND_COLUMNS.map(({ name, unit }) => `${name} (${unit})`), "Quality", "Flags"];

export class LevelTable {
  readonly #card = byId("table-card", HTMLDetailsElement);
  readonly #holder = byId("table", HTMLElement);
  readonly #pick: (level: WindLevel) => void;
  #wanted: { profile: WindProfile; level: WindLevel | undefined } | undefined;
  #built: { profile: WindProfile; rows: Map<WindLevel, HTMLElement> } | undefined;

  constructor(pick: (level: WindLevel) => void) {
    this.#pick = pick;
    this.#card.addEventListener("toggle", () => this.#update());
  }

  show(profile: WindProfile, level: WindLevel | undefined): void {
    this.#wanted = { profile, level };
    this.#update();
  }

  /** Rows are built only while they can be seen, and are kept within a profile so that the focus stays on them. */
  #update(): void {
    if (!this.#wanted || !this.#card.open) return;
    const { profile, level: chosen } = this.#wanted;
    if (this.#built?.profile !== profile) {
      const rows = new Map(profile.levels.toReversed().map((level) => [level, this.#rowOf(level)]));
      const head = create(
        "thead",
        {},
        create("tr", {}, ...HEADINGS.map((text) => create("th", { scope: "col" }, text))),
      );
      this.#holder.replaceChildren(create("table", {}, head, create("tbody", {}, ...rows.values())));
      this.#built = { profile, rows };
    }
    for (const [level, row] of this.#built.rows) row.setAttribute("aria-current", String(level === chosen));
  }

  #rowOf(level: WindLevel): HTMLElement {
    return create(
      "tr",
      {},
      create(
        "th",
        { scope: "row" },
        button(heightOf(level), () => this.#pick(level)),
      ),
      ...WIND_COLUMNS.map(({ textOf }) => create("td", {}, textOf(level) ?? "–")),
      create("td", { className: level.quality }, level.quality),
      create("td", {}, level.flags.join(", ")),
    );
  }
}

// A profile in numbers, highest level first as in the figures.
import type { WindLevel } from "../../../src/mod.ts";
import { button, byId, create } from "../dom.ts";
import { heightOf, WIND_COLUMNS } from "./numbers.ts";
import type { Selection } from "./selection.ts";

const HEADINGS = ["Height (m)", ...WIND_COLUMNS.map(({ name, unit }) => `${name} (${unit})`), "Quality", "Flags"];

/** A lidar has thousands of levels, whose rows would take seconds to lay out. */
const MOST_ROWS = 250;

export class LevelTable {
  readonly #card = byId("table-card", HTMLDetailsElement);
  readonly #holder = byId("table", HTMLElement);
  readonly #pick: (level: WindLevel) => void;
  #wanted: Selection | undefined;
  #rows = new Map<WindLevel, HTMLElement>();

  constructor(pick: (level: WindLevel) => void) {
    this.#pick = pick;
    this.#card.addEventListener("toggle", () => this.#update());
  }

  show(selection: Selection): void {
    this.#wanted = selection;
    this.#update();
  }

  /** Rows are built only while they can be seen, and are kept while they stay the same, so that the focus stays. */
  #update(): void {
    if (!this.#wanted || !this.#card.open) return;
    const { levels, level: chosen } = this.#wanted;
    const first = MOST_ROWS * Math.floor((chosen ? levels.indexOf(chosen) : 0) / MOST_ROWS);
    const listed = levels.slice(first, first + MOST_ROWS);
    if (listed.length !== this.#rows.size || !listed.every((level) => this.#rows.has(level))) {
      this.#rows = new Map(listed.toReversed().map((level) => [level, this.#rowOf(level)]));
      const head = create("tr", {}, ...HEADINGS.map((text) => create("th", { scope: "col" }, text)));
      const body = create("tbody", {}, ...this.#rows.values());
      this.#holder.replaceChildren(create("table", {}, create("thead", {}, head), body));
    }
    const part = `Levels ${first + 1} to ${first + listed.length} of ${levels.length}. Choose a level to see those near it.`;
    byId("table-part", HTMLElement).textContent = listed.length < levels.length ? part : "";
    for (const [level, row] of this.#rows) row.setAttribute("aria-current", String(level === chosen));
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

// Levels that read their values from a file's columns, in a twentieth of the memory of plain ones.
// They serve the commands that only look at a long series: a view has no fields of its own to copy or to write out.
import type { WindLevel } from "../../profile/model.ts";

/** A field's value in a cell of the file's grid. */
export type Column = (cell: number) => unknown;
/** By the fields' names. */
export type Columns = ReadonlyMap<string, Column>;

/** Cells that stand for all in a check: a column's values are of one type, so one of each is enough. */
export function exampleCells(columns: Columns, rows: readonly (readonly number[])[]): Set<number> {
  const examples = new Set<number>();
  for (const [name, valueAt] of columns) {
    const isListed = name === "quality" || name === "flags";
    const seen = new Set<unknown>([null, undefined]);
    rows.some((cells) =>
      cells.some((cell) => {
        const value = valueAt(cell);
        if (seen.has(value)) return false;
        seen.add(value);
        examples.add(cell);
        return !isListed;
      }),
    );
  }
  return examples;
}

/** A field without a column is that of `defaults`. */
export function viewMaker(columns: Columns, defaults: object): (cell: number) => WindLevel {
  class LevelView {
    readonly #cell: number;
    constructor(cell: number) {
      this.#cell = cell;
    }
    static {
      Object.assign(LevelView.prototype, defaults);
      for (const [name, valueAt] of columns) {
        Object.defineProperty(LevelView.prototype, name, {
          get(this: LevelView): unknown {
            return valueAt(this.#cell);
          },
        });
      }
    }
  }
  return (cell) => new LevelView(cell) as unknown as WindLevel;
}

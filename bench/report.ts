// The results as Markdown.

/** One line of the table, on one runtime. */
export interface Row {
  readonly work: string;
  readonly against: string;
  readonly target: string;
  /** The figure reached, or why there is none. */
  readonly result: string;
}

export interface Column {
  readonly runtime: string;
  readonly rows: readonly Row[];
}

export const figure = (value: number): string =>
  value >= 100 ? value.toFixed(0) : value.toPrecision(value < 1 ? 2 : 3);

export const judged = (text: string, isMet: boolean): string => (isMet ? text : `${text}, **missed**`);

export const skipped = (missing: string): string => `skipped: no ${missing}`;

/** For a target of being `factor` times as fast, from two times in milliseconds. */
export function speedUp(ours: number, theirs: number, factor: number): string {
  return judged(
    `${(theirs / ours).toFixed(1)}× (${figure(ours)} against ${figure(theirs)} ms)`,
    theirs / ours >= factor,
  );
}

export function markdownTable(columns: readonly Column[]): string {
  const head = ["work", "against", "target", ...columns.map(({ runtime }) => runtime)];
  const body = columns[0].rows.map(({ work, against, target }) => [
    work,
    against,
    target,
    ...columns.map(({ rows }) => rows.find((row) => row.work === work && row.against === against)?.result ?? ""),
  ]);
  return [head, head.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

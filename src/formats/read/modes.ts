/** Names the modes of files that do not. A name made of the settings is the same in every file of an archive. */
export class ModeNames {
  readonly #counts = new Map<string, number>();

  /** Such as `700ns-50us`. Modes of one `cycle` that have the same pulses are numbered. */
  next(cycle: string, pulseNanoseconds: number, periodMicroseconds: number): string {
    const parts = [`${Math.round(pulseNanoseconds)}ns`, `${Math.round(periodMicroseconds)}us`];
    const name = parts.filter((part) => /^\d/.test(part)).join("-") || "mode";
    const count = (this.#counts.get(cycle + name) ?? 0) + 1;
    this.#counts.set(cycle + name, count);
    return count > 1 ? `${name}-${count}` : name;
  }
}

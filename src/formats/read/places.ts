// Finds the gates and bins of a dwell by their ranges and labels, with little memory for each.

/** The places of distinct numbers, in the order in which they came. */
export class Places {
  count = 0;
  /** The first `count` of these. Other dwells use the same list for as long as their numbers agree. */
  #values: number[] = [];
  readonly #lists: Map<number, number[]>;
  #least = Number.POSITIVE_INFINITY;
  #most = Number.NEGATIVE_INFINITY;
  #latest = -1;
  /** Built only if the numbers neither rise, nor fall, nor come round again in the same order. */
  #index: Map<number, number> | undefined;

  /** `lists` are those of other dwells, by their first numbers. */
  constructor(lists: Map<number, number[]>) {
    this.#lists = lists;
  }

  get values(): number[] {
    return this.#values.slice(0, this.count);
  }

  /** -1 for a new number. */
  find(value: number): number {
    const values = this.#values;
    if (value > this.#most || value < this.#least) return -1;
    if (values[this.#latest] === value) return this.#latest;
    const next = (this.#latest + 1) % this.count;
    if (values[next] !== value) this.#index ??= new Map(this.values.map((each, place) => [each, place]));
    this.#latest = values[next] === value ? next : (this.#index?.get(value) ?? -1);
    return this.#latest;
  }

  add(value: number): number {
    const place = this.count;
    if (place === 0) this.#values = this.#lists.get(value) ?? this.#values;
    if (place < this.#values.length && this.#values[place] !== value) this.#values = this.values;
    if (place === this.#values.length) this.#lists.set(this.#values[0] ?? value, this.#values);
    this.#values[place] = value;
    this.#least = Math.min(this.#least, value);
    this.#most = Math.max(this.#most, value);
    this.#index?.set(value, place);
    this.#latest = this.count++;
    return place;
  }
}

/** The places of numbers from the least up, or undefined if they are in that order. */
export function ascending(values: readonly number[]): number[] | undefined {
  const isRising = values.every((value, i) => i === 0 || value > values[i - 1]);
  return isRising ? undefined : values.map((_, place) => place).sort((a, b) => values[a] - values[b]);
}

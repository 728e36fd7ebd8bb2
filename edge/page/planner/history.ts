// Undo and redo.

const MOST_STEPS = 200;

export class UndoHistory<State> {
  #past: State[] = [];
  #future: State[] = [];
  #present: State;
  #gesture: string | undefined;

  constructor(first: State) {
    this.#present = first;
  }

  get present(): State {
    return this.#present;
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Changes in a row with the same `gesture`, such as those of one drag, are one step until `endGesture`. */
  record(state: State, gesture?: string): void {
    if (gesture === undefined || gesture !== this.#gesture)
      this.#past = [...this.#past, this.#present].slice(-MOST_STEPS);
    [this.#present, this.#future, this.#gesture] = [state, [], gesture];
  }

  /** Takes back the changes of `gesture`, if it is under way, and leaves no trace of them. */
  abandon(gesture: string): boolean {
    if (gesture !== this.#gesture) return false;
    this.#step(this.#past, []);
    return true;
  }

  endGesture(): void {
    this.#gesture = undefined;
  }

  undo(): void {
    this.#step(this.#past, this.#future);
  }

  redo(): void {
    this.#step(this.#future, this.#past);
  }

  #step(from: State[], to: State[]): void {
    const state = from.pop();
    if (state === undefined) return;
    to.push(this.#present);
    this.#present = state;
    this.endGesture();
  }
}

// What is wrong at a station now. Each problem is told once, and stays until it is over, or for a day after it was last met.
import { formatTime } from "../../observation/time.ts";

export const DAY = 86_400_000;
const MOST_PROBLEMS = 200;

export interface Problem {
  /** An `output` or a `station` problem loses winds for as long as it lasts. */
  readonly kind: "file" | "period" | "prior" | "notice" | "output" | "station";
  /** The path or the period that it is about. */
  readonly subject: string;
  /** When it was first met. */
  readonly time: string;
  readonly message: string;
}

export class Problems {
  /** Whether they have changed since they were last saved. */
  hasChanged = false;
  readonly #all = new Map<string, { problem: Problem; met: number }>();
  readonly #say: (message: string) => void;

  constructor(say: (message: string) => void) {
    this.#say = say;
  }

  /** Those of an earlier run, which are not told again. */
  restore(saved: readonly Problem[]): void {
    for (const problem of saved)
      this.#all.set(`${problem.kind} ${problem.subject}`, { problem, met: Date.parse(problem.time) });
  }

  set(kind: Problem["kind"], subject: string, message: string): void {
    const [key, met] = [`${kind} ${subject}`, Date.now()];
    const known = this.#all.get(key)?.problem;
    const problem = known?.message === message ? known : { kind, subject, time: formatTime(met), message };
    this.#all.set(key, { problem, met });
    if (problem === known) return;
    this.hasChanged = true;
    this.#say(message);
    const [oldest] = this.#all.keys();
    if (this.#all.size > MOST_PROBLEMS) this.#all.delete(oldest);
  }

  has(kind: Problem["kind"], subject: string): boolean {
    return this.#all.has(`${kind} ${subject}`);
  }

  clear(kind: Problem["kind"], subject: string): void {
    if (this.#all.delete(`${kind} ${subject}`)) this.hasChanged = true;
  }

  /** The newest first. */
  list(now: number = Date.now()): Problem[] {
    return [...this.#all.values()].flatMap(({ problem, met }) => (met > now - DAY ? problem : [])).reverse();
  }
}

// The line that says what the page is doing.
import { byId } from "../dom.ts";
import { showProblem } from "../problem.ts";
import type { Progress } from "../worker/protocol.ts";

type State = "working" | "done" | "cancelled" | "failed";

export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export class Status {
  readonly #line = byId("status", HTMLElement);
  readonly #progress = byId("progress", HTMLProgressElement);
  readonly #cancel = byId("cancel", HTMLButtonElement);
  readonly #retry = byId("retry", HTMLButtonElement);

  constructor(cancel: () => void, retry: () => void) {
    this.#cancel.onclick = cancel;
    this.#retry.onclick = retry;
  }

  show(state: State, text: string, problem?: string): void {
    const hadFocus = [this.#cancel, this.#retry].some((one) => one === document.activeElement);
    this.#line.textContent = text;
    this.#line.dataset.state = state;
    this.#progress.removeAttribute("value");
    this.#progress.hidden = this.#cancel.hidden = state !== "working";
    this.#retry.hidden = state !== "cancelled";
    showProblem(byId("problem", HTMLElement), problem);
    // The button that was pressed has just been hidden, and the keyboard's place would be lost with it.
    if (hadFocus) (state === "working" ? this.#cancel : this.#retry).focus();
  }

  showProgress({ done, total }: Progress): void {
    this.#progress.max = total;
    this.#progress.value = done;
  }
}
